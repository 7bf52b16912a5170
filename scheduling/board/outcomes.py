"""The draft that a search leaves, with a few words on how it went."""

from dataclasses import replace

from scheduling.board.draft import Draft
from scheduling.shop.explaining.differences import change_counts
from scheduling.shop.model import Shop
from scheduling.shop.model.phrases import objective_amount
from scheduling.shop.model.result import ShopResult
from scheduling.wording import counted


def draft_after(before: Draft, shop: Shop, result: ShopResult) -> Draft:
    """Where no plan keeps every rule it has the fallback or, failing that, the earlier plan."""
    plan = result.plan or (result.fallback.plan if result.fallback else None)
    if plan is None:
        return replace(before.followed_by("Found no plan"), notes=_why_none(result))
    label = "Planned"
    if before.plan is not None:
        counts = change_counts(before.plan, plan)
        label = f"Re-planned: {counted(counts['moved'], 'step')} moved"
        label += f", {counts['resequenced']:,} resequenced" * bool(counts["moved"])
    if result.plan is None:
        fallback = "The board shows the fallback: the plan that breaks the rules least."
        notes = (*_why_none(result), fallback)
        return replace(before.followed_by(f"{label}, as a fallback"), plan=plan, notes=notes)
    first = shop.objectives[0]
    if result.status == "optimal":
        label += f". No plan is better for {first}"
    elif result.lower_bound:
        label += f". No plan has {first} below {objective_amount(shop, first, result.lower_bound)}"
    return replace(before.followed_by(label), plan=plan, searched=(shop, result))


def _why_none(result: ShopResult) -> tuple[str, ...]:
    if result.clash:
        return "No plan keeps every rule. These can't all hold:", *map(str, result.clash)
    return ("No plan that keeps every rule was found in the time. There may still be one.",)
