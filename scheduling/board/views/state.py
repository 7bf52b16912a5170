"""All that the page shows at rest."""

from dataclasses import replace
from typing import Any

from core_search.limits import MOST_FILE_BYTES
from scheduling.board.board import Board
from scheduling.board.searching import Search
from scheduling.board.views.scene import scene_of
from scheduling.shop.explaining.answers import number
from scheduling.shop.model.phrases import first_warnings, objective_title, objective_unit


def state_of(board: Board, seen: str = "") -> dict[str, Any]:
    """If the page has `seen` this version, it is told only how the search stands."""
    search = board.search
    version = f"{board.revision}.{search.plans_seen if search else 0}"
    state = {"version": version, "search": search and _progress(search)}
    if seen == version:
        return state
    scene, notes = None, [board.trouble] * bool(board.trouble)
    if board.has_shop:
        situation = board.situation
        notes += (*map(str, situation.faults), *(() if search else situation.draft.notes))
        if situation.draft.plan is not None and not search:
            notes += first_warnings(situation.verdict.warnings)
        if search and search.latest.plan:
            situation = situation.with_draft(replace(situation.draft, plan=search.latest.plan))
        scene = scene_of(situation, board.lane_order)
    return state | {
        "source": board.source and board.source.path.name,
        "warnings": len(board.survey.warnings),
        "faults": len(board.survey.faults),
        "history": [{"number": n, "label": label} for n, label in board.journal.labels().items()],
        "position": board.journal.position,
        "notes": notes,
        "mostFileBytes": MOST_FILE_BYTES,
        "scene": scene,
    }


def _progress(search: Search) -> dict[str, Any]:
    shop, latest, first = search.shop, search.latest, search.shop.objectives[0]
    return {
        "seconds": latest.seconds,
        "limit": search.seconds,
        "isStopping": search.is_stopping,
        "title": objective_title(shop, first),
        "isTime": bool(objective_unit(shop, first)),
        "best": number(latest.objective),
        "bound": number(latest.lower_bound),
    }
