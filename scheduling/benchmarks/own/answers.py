"""What a user's method returned, read as an answer to its problem and then checked.

Only the answer is taken from it. Its objective is worked out here, and its claims are dropped.
"""

from collections.abc import Container, Mapping, Sequence
from numbers import Real
from typing import Any

from core_search.csp.expressions import Variable, evaluate
from core_search.csp.model import Csp
from core_search.wcsp.model import Wcsp
from scheduling.any_kind import Problem, check
from scheduling.benchmarks.own.plans import plan_from
from scheduling.benchmarks.own.shapes import WrongAnswerError, are_rows, plain_data, unreadable
from scheduling.cars.checking import score_sequence
from scheduling.cars.model import Car, Line
from scheduling.shop.checking.objectives import objective_value
from scheduling.shop.model import Plan, Shop
from scheduling.shop.model.times import plain

Answer = Plan | list[str] | list[int]

_FAULTS_SHOWN = 2
_CAR_HEADINGS = ("car", "name")


def understood(model: Problem, returned: Any) -> Answer | None:
    """None if it found nothing."""
    answer = _without_claims(model, returned)
    if answer is None:
        return None
    if isinstance(model, Shop):
        return plan_from(model, answer)
    return _sequence(answer) if isinstance(model, Line) else _values(model.variables, answer)


def checked(model: Problem, answer: Any) -> dict[str, Any]:
    """The answer and its objective, as the journal has them."""
    given = answer
    if isinstance(model, Csp | Wcsp):
        given = {variable.name: answer[variable.index] for variable in model.variables}
    _refuse([broken.message for broken in check(model, given)])
    if isinstance(model, Shop):
        entries = [answer.by_step[step.key] for step in model.steps]
        return {
            "objective": plain(objective_value(model, answer)),
            "makespan": plain(answer.makespan),
            "starts": [plain(entry.start) for entry in entries],
            "machines": [entry.machine for entry in entries],
        }
    if isinstance(model, Line):
        return {"objective": score_sequence(model, answer).objective, "sequence": answer}
    if isinstance(model, Wcsp):
        return {"objective": model.cost_of(answer), "values": answer}
    cost = None if model.objective is None else evaluate(model.objective, answer)
    return {"objective": cost, "values": answer}


def _without_claims(model: Problem, returned: Any) -> Any:
    """The answer within a result, a dict such as {"plan": ...}, or a pair with its objective."""
    if isinstance(returned, tuple) and len(returned) == 2:
        parts = [part for part in returned if not isinstance(part, Real)]
        # A tuple may be one step's machine and start.
        if len(parts) == 1 and not isinstance(parts[0], str | tuple | None):
            returned = parts[0]
    taken: Container[str]
    if isinstance(model, Shop):
        part, taken = "plan", {job.name for job in model.jobs}
    elif isinstance(model, Line):
        part, taken = "sequence", ()
    else:
        part, taken = "assignment", {variable.name for variable in model.variables}
    if isinstance(returned, Mapping) and part in returned and part not in taken:
        return returned[part]
    return getattr(returned, part, returned)


def _refuse(faults: Sequence[str]) -> None:
    if faults:
        more = f"; and {len(faults) - _FAULTS_SHOWN:,} more" if faults[_FAULTS_SHOWN:] else ""
        shown = "; ".join(fault[:200] for fault in faults[:_FAULTS_SHOWN])
        raise WrongAnswerError(f"its answer failed the check: {shown}{more}")


def _sequence(answer: object) -> list[str]:
    cars = plain_data(answer)
    if heading := next((name for name in _CAR_HEADINGS if are_rows(cars, name)), None):
        rows = sorted(cars, key=lambda row: row["position"]) if are_rows(cars, "position") else cars
        cars = [row[heading] for row in rows]
    if not isinstance(cars, list) or not all(isinstance(car, Car | str | Real) for car in cars):
        raise unreadable(answer, "a car or its name for each position, or a result")
    return [str(car.name if isinstance(car, Car) else car) for car in cars]


def _values(variables: Sequence[Variable], answer: object) -> list[int]:
    values = plain_data(answer)
    if are_rows(values, "variable", "value"):
        values = {row["variable"]: row["value"] for row in values}
    if isinstance(values, dict):
        named = {
            key.name if isinstance(key, Variable) else str(key): v for key, v in values.items()
        }
        _refuse([f"{v.name} has no value" for v in variables if v.name not in named])
        values = [named[variable.name] for variable in variables]
    if not isinstance(values, list):
        raise unreadable(answer, "a value for each variable, in a list or by name, or a result")
    if len(values) != len(variables):
        raise WrongAnswerError(f"it returned {len(values)} values for {len(variables)} variables")
    for variable, value in zip(variables, values, strict=True):
        if not isinstance(value, Real) or value % 1 != 0:
            raise WrongAnswerError(f"{variable.name} is {value!r:.40}, not a whole number")
    return [int(value) for value in values]
