"""What a plan's files say of it at the top."""

from scheduling.shop.explaining.verdict import Verdict
from scheduling.shop.model.phrases import objective_amount, objective_title, some_of, span
from scheduling.shop.model.result import ShopResult
from scheduling.wording import counted


def headline(verdict: Verdict, result: ShopResult | None) -> str:
    """What the plan achieves, and how sure that is."""
    shop, first = verdict.shop, verdict.shop.objectives[0]
    value = (dict(result.objectives) if result else {}).get(first, verdict.objectives[first])
    text = f"{objective_title(shop, first)} {objective_amount(shop, first, value)}"
    if result is not None and result.status == "optimal":
        text += ", proved optimal"
    elif result is not None and result.plan is not None and result.lower_bound:
        text += f", lower bound {objective_amount(shop, first, result.lower_bound)}"
    parts = [text]
    if verdict.has_due_dates:
        late = len(verdict.late_jobs)
        parts.insert(0, counted(late, "late job") if late else "No job is late")
    if first != "makespan":
        parts.append(f"makespan {span(shop, verdict.plan.makespan)}")
    return " · ".join(parts)


def stamp(verdict: Verdict, result: ShopResult | None) -> str:
    """The words that head every page of a plan that breaks rules."""
    if result is not None:
        return "FALLBACK" if result.plan is None else ""
    return "BREAKS RULES" if verdict.violations else ""


def alarm(verdict: Verdict, result: ShopResult | None) -> str:
    if not (words := stamp(verdict, result)):
        return ""
    at_risk = f". At risk: {some_of(verdict.jobs_at_risk)}" if verdict.jobs_at_risk else ""
    return f"{words}: this plan does not keep every rule{at_risk}"
