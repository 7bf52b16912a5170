"""What a job must do, whichever rules are lifted."""

from scheduling.shop.explaining.rules.wording import MOST_LISTED, cells, length, listed
from scheduling.shop.model import Job, Operation, Shop
from scheduling.shop.model.jobs import Way
from scheduling.shop.model.phrases import moment
from scheduling.shop.model.resources import needs_text
from scheduling.shop.model.result import Rule
from scheduling.shop.model.steps import Step


def route_rule(shop: Shop, job: Job) -> Rule:
    def described(step: Step) -> str:
        op, fact = step.operation, step.fact
        if fact is not None:
            begun = f"begun at {moment(shop, fact.start)}"
            return (
                f"{length(shop, fact.end - fact.start)} on {fact.machine or 'no machine'}, {begun}"
            )
        text = ways_text(shop, op)
        text += "" if op.begun is None else f", begun at {moment(shop, op.begun)}"
        if job.is_chain:
            return text
        after = f" after {' and '.join(map(str, op.after))}" if op.after else ""
        return f"{text} (step {step.number}{after})"

    steps = listed(list(map(described, shop.steps_of(job))), ", then " if job.is_chain else "; ")
    places = (cell for op in job.operations[:MOST_LISTED] for cell in cells(op.cells, "duration"))
    held = f", holding {needs_text(job.needs)} throughout" if job.needs else ""
    return Rule(f"{job.name} needs {steps}{held}", tuple(places))


def ways_text(shop: Shop, op: Operation) -> str:
    def described(way: Way) -> str:
        text = length(shop, way.duration) + ("" if way.machine is None else f" on {way.machine}")
        text += f" with {needs_text(way.needs)}" if way.needs else ""
        if way.setup_needs:
            text += f" ({needs_text(way.setup_needs)} for the first {length(shop, way.setup)})"
        return text

    return " or ".join(map(described, op.ways))
