"""`lagshop solve`: a CSP or a weighted CSP."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from scheduling.cli import options
from scheduling.cli.exits import exit_for
from scheduling.cli.option_groups import with_option_groups
from scheduling.cli.search_options import SearchOptions
from scheduling.cli.terminal import print_json, say, wrote
from scheduling.wording import counted

if TYPE_CHECKING:
    from core_search.csp.result import CspResult

SOLUTION_FORMAT = "lagshop-solution/1"
_FILE_NAME = "solution.json"


@with_option_groups
def solve(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="XCSP3 (.xml, .xml.lzma) or a weighted CSP (.wcsp, .wcsp.xz)."
        ),
    ],
    count: Annotated[bool, typer.Option("--count", help="Count all solutions.")] = False,
    as_max_csp: Annotated[
        bool, typer.Option("--max-csp", help="Break as few of a CSP's constraints as can be.")
    ] = False,
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME[:OPTIONS]",
            help="auto; for a CSP backtracking, fc, fc-cbj, mac, yields, ng-yields or bp; for a "
            "weighted one dfbb, lds, lrgls, min-conflicts or random-walk. Options go as in "
            "mac:variable-order=dom/wvar,traversal=lds.",
        ),
    ] = "auto",
    *,
    search: SearchOptions,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FOLDER", help="Write solution.json here."),
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Solve a constraint satisfaction problem, or a weighted one."""
    from core_search.csp.model import Csp
    from core_search.csp.solver import solve_csp
    from core_search.errors import Fault, InputError
    from core_search.formats.models import read_model
    from core_search.wcsp.max_csp import broken_constraints, max_csp
    from core_search.wcsp.solver import solve_wcsp
    from scheduling.cli.folders import prepare_folder

    model = read_model(file)
    rules = model.constraints if isinstance(model, Csp) else model.functions
    noun = "constraint" if isinstance(model, Csp) else "cost function"
    say(
        f"Found: {counted(len(model.variables), 'variable')}, {counted(len(rules), noun)}",
        aside=as_json,
    )
    if as_max_csp and (count or not isinstance(model, Csp)):
        remedy = "Give it an XCSP3 file, without --count"
        raise InputError(Fault("--max-csp", "it finds a CSP's best assignment", remedy))
    if output is not None:
        prepare_folder(output, [_FILE_NAME], [file])
    with search.progress_bar() as bar:
        limits = search.keywords | {"on_progress": bar.show_progress}
        if isinstance(model, Csp) and not as_max_csp:
            result = solve_csp(model, method, goal="count" if count else None, **limits)
        else:
            weighted = max_csp(model) if isinstance(model, Csp) else model
            result = solve_wcsp(weighted, method, goal="count" if count else "best", **limits)
    answer = _answer(result, count)
    if as_max_csp and isinstance(model, Csp) and result.assignment is not None:
        answer["broken"] = broken_constraints(model, result.assignment)
    say(*_lines(result, answer, with_values=not as_json), aside=as_json)
    if output is not None and result.assignment is not None:
        _write(answer, output / _FILE_NAME)
        say(wrote([output / _FILE_NAME]), aside=as_json)
    if as_json:
        print_json(answer)
    raise exit_for(result.status)


def _answer(result: "CspResult", count: bool) -> dict[str, Any]:
    answer: dict[str, Any] = {
        "status": str(result.status),
        "seconds": round(result.seconds, 3),
        "stop_reason": str(result.stop_reason),
        "assignment": result.assignment,
        "nodes": result.nodes,
    }
    if result.cost is not None:
        answer |= {"cost": result.cost, "bound": result.bound}
    return answer | ({"solutions": result.count, "all_counted": result.exhausted} if count else {})


def _lines(result: "CspResult", answer: dict[str, Any], with_values: bool) -> Iterator[str]:
    effort = f"{result.seconds:.1f} s, {counted(result.nodes, 'node')}, {result.stop_reason}"
    yield f"Status: {result.status} ({effort})"
    if "solutions" in answer:
        yield f"Solutions: {'' if result.exhausted else 'at least '}{result.count}"
    if result.cost is not None:
        yield f"Cost: {result.cost}" + ("" if result.bound is None else f" (bound {result.bound})")
    yield from (f"Broken constraint {rule}" for rule in answer.get("broken", ()))
    if with_values and result.assignment is not None:
        yield " ".join(f"{name}={value}" for name, value in result.assignment.items())


def _write(answer: dict[str, Any], path: Path) -> None:
    import json

    from reports.files import replacing

    with replacing(path) as draft:
        draft.write_text(json.dumps({"format": SOLUTION_FORMAT} | answer), encoding="utf-8")
