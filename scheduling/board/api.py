"""The requests that the page makes. Each is one call on the board, and a view of what follows."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, Request, Response
from fastapi.responses import FileResponse

from core_search.errors import Fault, InputError
from core_search.options import refuse
from scheduling.board import scenarios
from scheduling.board.board import Board
from scheduling.board.draft import Situation
from scheduling.board.edits import Edit, Move
from scheduling.board.offers import Offer, promise_for, remedies_for
from scheduling.board.saving import MAPPING_FILE
from scheduling.board.searching import Steadiness
from scheduling.board.shop_edits import ChangeOrder
from scheduling.board.source import Choice, query_headings
from scheduling.board.views import details, handouts
from scheduling.board.views.sheets import reading_of
from scheduling.board.views.state import state_of
from scheduling.board.views.what_ifs import scenario_row
from scheduling.shop.reading import ShopMapping, draft_text

MOST_SECONDS = 86_400

router = APIRouter(prefix="/api")


async def _board_of(request: Request) -> Board:
    board: Board = request.app.state.board
    return board


TheBoard = Annotated[Board, Depends(_board_of)]
Text = Annotated[str, Body(embed=True)]
Frozen = Annotated[float | None, Body(ge=0, lt=1e12)]
_SCENARIO_CHANGES = {
    "begin": scenarios.begun,
    "open": scenarios.opened,
    "choose": scenarios.chosen,
    "delete": scenarios.deleted,
}


def _json(data: object) -> Response:
    """The views are plain data already, and FastAPI's own walk through a large plan is slow."""
    text = json.dumps(data, separators=(",", ":"), check_circular=False)
    return Response(text, media_type="application/json")


@router.get("/state")
def state(board: TheBoard, seen: str = "") -> Response:
    with board.lock:
        return _json(state_of(board, seen))


@router.put("/uploads")
async def upload(board: TheBoard, name: str, request: Request) -> None:
    board.inbox.put(name, await request.body())


@router.post("/open")
def open_shop(board: TheBoard, names: Annotated[list[str], Body(embed=True)]) -> Response:
    with board.lock:
        board.open_uploads(names)
        return state(board)


@router.post("/open-plan")
def open_plan(board: TheBoard, name: Text) -> Response:
    with board.lock:
        try:
            board.open_plan(board.inbox.file(name))
        finally:
            board.inbox.empty()
        return state(board)


@router.get("/reading")
def reading(board: TheBoard) -> Response:
    with board.lock:
        source = board.present_source()
        return _json(reading_of(source, board.survey, source.path.is_relative_to(board.folder)))


@router.post("/reading/again")
def read_again(board: TheBoard) -> Response:
    with board.lock:
        board.read(board.present_source())
        return state(board)


@router.post("/reading/choice")
def choose(board: TheBoard, choice: Choice) -> Response:
    with board.lock:
        return _remap(board, choice.applied_to(board.present_source().mapping))


@router.post("/reading/mapping")
def set_mapping(board: TheBoard, mapping: Annotated[dict[str, Any], Body(embed=True)]) -> Response:
    with board.lock:
        return _remap(board, ShopMapping.from_data(mapping))


@router.post("/reading/query")
def try_query(board: TheBoard, table: Annotated[dict[str, Any], Body(embed=True)]) -> Response:
    """It changes nothing. The lock lets only one query at a time take up memory."""
    with board.lock:
        return _json({"headings": query_headings(table, board.survey)})


@router.post("/reading/guess")
def take_guess(board: TheBoard) -> Response:
    with board.lock:
        return _remap(board, board.present_source().mapping | (board.survey.guess or ShopMapping()))


@router.post("/reading/setting")
def set_setting(board: TheBoard, name: Text, value: Text) -> Response:
    with board.lock:
        source = board.present_source()
        if name == "case":
            board.read(replace(source, case=value))
            return state(board)
        if name == "encoding":
            return _remap(board, replace(source.mapping, encoding=value))
        return _remap(board, source.mapping | ShopMapping(settings={name: value}))


@router.post("/reading/reset")
def forget_choices(board: TheBoard) -> Response:
    with board.lock:
        return _remap(board, ShopMapping())


def _remap(board: Board, mapping: ShopMapping) -> Response:
    board.read(board.present_source().with_mapping(mapping))
    return state(board)


@router.get("/mapping")
def mapping_file(board: TheBoard) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{MAPPING_FILE}"'}
    with board.lock:
        board.present_source()
        return Response(draft_text(board.survey), 200, headers, "application/toml")


@router.post("/search")
def start_search(
    board: TheBoard,
    seconds: Annotated[float, Body(gt=0, le=MOST_SECONDS)],
    steady: Annotated[bool, Body()] = False,
    frozen: Frozen = None,
    repair: Annotated[bool, Body()] = False,
) -> Response:
    with board.lock:
        board.start_search(seconds, steady, Steadiness(frozen, repair))
        return state(board)


@router.post("/search/stop")
def stop_search(board: TheBoard) -> Response:
    with board.lock:
        if board.search is not None:
            board.search.stop()
        return state(board)


@router.post("/edit")
def make_edit(board: TheBoard, edit: Annotated[Edit, Body(discriminator="kind")]) -> Response:
    with board.lock:
        board.edit(edit)
        return state(board)


@router.post("/history")
def go_to(board: TheBoard, number: Annotated[int, Body(embed=True, ge=0, lt=2**63)]) -> Response:
    with board.lock:
        board.go_to(number)
        return state(board)


@router.get("/step")
def step_details(board: TheBoard, job: str, step: int) -> Response:
    return _json(details.step_details(board.situation, job, step))


@router.get("/windows")
def windows(board: TheBoard, job: str, step: int, whole_job: bool = False) -> Response:
    return _json(details.windows(board.situation, job, step, whole_job))


@router.post("/trial")
def trial(board: TheBoard, move: Move) -> Response:
    return _json(details.trial(board.situation, move))


@router.post("/remedies")
def remedies(board: TheBoard, job: Text) -> Response:
    offers = board.make_offers(lambda situation: remedies_for(situation, job))
    return _json([offer.lines[0] for offer in offers])


@router.post("/promise")
def promise(
    board: TheBoard,
    order: ChangeOrder,
    frozen: Frozen = None,
    repair: Annotated[bool, Body()] = False,
) -> Response:
    """For a new order, or for one of the input that the plan lacks."""

    def find(situation: Situation) -> list[Offer]:
        asked = situation.with_draft(order.applied_to(situation))
        refuse(asked.faults)
        return [promise_for(asked, order.job.strip(), Steadiness(frozen, repair))]

    [offer] = board.make_offers(find)
    return _json({"lines": offer.lines, "canAccept": offer.draft is not None})


@router.post("/accept")
def accept(board: TheBoard, index: Annotated[int, Body(embed=True, ge=0)]) -> Response:
    """One of the remedies or the promise that were found last."""
    with board.lock:
        board.accept(index)
        return state(board)


@router.get("/scenarios")
def compare_scenarios(board: TheBoard) -> Response:
    with board.lock:
        drafts = scenarios.all_scenarios(board.journal, board.situation.draft)
        return _json([scenario_row(name, board.in_scenario(d)) for name, d in drafts.items()])


@router.post("/scenarios")
def change_scenario(
    board: TheBoard,
    action: Annotated[Literal["begin", "open", "choose", "delete"], Body()],
    name: Annotated[str, Body(max_length=80)],
) -> Response:
    with board.lock:
        board.change_scenario(_SCENARIO_CHANGES[action], name)
        return state(board)


@router.get("/work-lists")
def work_lists(board: TheBoard) -> Response:
    return _json(handouts.work_lists(board.situation))


@router.get("/plan.csv")
def plan_file(board: TheBoard) -> Response:
    headers = {"Content-Disposition": 'attachment; filename="plan.csv"'}
    return Response(handouts.plan_csv(board.situation, board.folder), 200, headers, "text/csv")


@router.get("/comparison")
def comparison(board: TheBoard, number: int) -> Response:
    with board.lock:
        situation, earlier = board.situation, board.journal.draft(number)
    return _json(details.comparison(situation, earlier))


@router.post("/save")
def save(board: TheBoard) -> Response:
    return _json(board.save())


@router.get("/saved/{name}")
def saved_file(board: TheBoard, name: str) -> Response:
    with board.lock:
        saved = board.journal.recall("saved")
    if saved and name in saved["files"]:
        path = board.folder / Path(saved["folder"]).name / name
        if path.is_file():
            return FileResponse(path, filename=name)
    raise InputError(Fault(name, "it is not among the files last saved", "Save again"))
