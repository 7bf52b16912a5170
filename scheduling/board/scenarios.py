"""What-ifs: named drafts beside the plan. Each function gives the next draft of the journal.

The present draft notes where the latest draft of each other scenario is, so Undo covers them all.
"""

from dataclasses import replace

from core_search.errors import Fault, InputError
from scheduling.board.draft import THE_PLAN, Draft
from scheduling.board.journal import Journal

MOST_SCENARIOS = 12


def all_scenarios(journal: Journal, present: Draft) -> dict[str, Draft]:
    """The plan comes first. All share the present input."""
    drafts = {name: journal.draft(number) for name, number in present.others}
    drafts[present.scenario] = present
    return {name: replace(drafts[name], input=present.input) for name in sorted(drafts)}


def begun(journal: Journal, present: Draft, name: str) -> Draft:
    """A what-if sets out from the plan."""
    if name == THE_PLAN or name in dict(present.others) or name == present.scenario:
        problem = "there is one of this name already" if name else "it has no name"
        raise InputError(Fault(f"what-if {name}".strip(), problem, "Give it a name of its own"))
    if len(present.others) >= MOST_SCENARIOS:
        problem = f"there are {MOST_SCENARIOS} already"
        raise InputError(Fault("what-ifs", problem, "Delete one first"))
    start = _draft_of(journal, present, THE_PLAN)
    return _in_place_of(present, start, name, journal.position, f"Began the what-if {name}")


def opened(journal: Journal, present: Draft, name: str) -> Draft:
    label = f"Opened the what-if {name}" if name else "Went back to the plan"
    return _in_place_of(present, _draft_of(journal, present, name), name, journal.position, label)


def chosen(journal: Journal, present: Draft, name: str) -> Draft:
    """It takes the place of the plan."""
    draft = opened(journal, present, name).followed_by(f"Made {name} the plan")
    return replace(draft, scenario=THE_PLAN, others=_without(draft, THE_PLAN))


def deleted(journal: Journal, present: Draft, name: str) -> Draft:
    _draft_of(journal, present, name or "?")
    draft = opened(journal, present, THE_PLAN) if name == present.scenario else present
    return replace(draft.followed_by(f"Deleted the what-if {name}"), others=_without(draft, name))


def _draft_of(journal: Journal, present: Draft, name: str) -> Draft:
    if name == present.scenario:
        return present
    if (number := dict(present.others).get(name)) is None:
        raise InputError(Fault(f"what-if {name}", "it is gone", "Reload the page"))
    return replace(journal.draft(number), input=present.input)


def _in_place_of(present: Draft, draft: Draft, name: str, number: int, label: str) -> Draft:
    others = dict(present.others) | {present.scenario: number}
    others.pop(name, None)
    return replace(draft.followed_by(label), scenario=name, others=tuple(others.items()))


def _without(draft: Draft, name: str) -> tuple[tuple[str, int], ...]:
    return tuple(other for other in draft.others if other[0] != name)
