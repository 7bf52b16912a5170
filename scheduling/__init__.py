"""Plan shops with time lags and sequence car lines: read, solve, check and write."""

from typing import TYPE_CHECKING

from core_search.lazy import lazy_names

if TYPE_CHECKING:
    from core_search.errors import InputError, LagshopError
    from scheduling.any_kind import check, solve
    from scheduling.benchmarks.api import bench
    from scheduling.benchmarks.catalogue.lines import load_line
    from scheduling.benchmarks.catalogue.shops import load_benchmark
    from scheduling.cars.checking import score_sequence
    from scheduling.cars.model import Car, Line, Option
    from scheduling.cars.reading import read_line, read_sequence
    from scheduling.cars.result import LineResult
    from scheduling.cars.solver import sequence_cars
    from scheduling.cars.writing import write_sequence
    from scheduling.shop.explaining.comparison import compare
    from scheduling.shop.explaining.job_end import explain
    from scheduling.shop.model import (
        Alternative,
        BatchMachine,
        Downtime,
        Job,
        Link,
        Operation,
        Overtime,
        Plan,
        PlannedOperation,
        Resource,
        Setup,
        Shift,
        Shop,
        StepProgress,
        Transport,
    )
    from scheduling.shop.model.result import ShopResult
    from scheduling.shop.promising import promise
    from scheduling.shop.reading import read_plan, read_shop
    from scheduling.shop.search.thesis.options import (
        Cdds,
        Cds,
        Insertion,
        JobOrderCdds,
        JobOrderCds,
    )
    from scheduling.shop.writing import write_fallback, write_plan
    from scheduling.shop.writing.views import plot_gantt

__all__ = [
    "Alternative",
    "BatchMachine",
    "Car",
    "Cdds",
    "Cds",
    "Downtime",
    "InputError",
    "Insertion",
    "Job",
    "JobOrderCdds",
    "JobOrderCds",
    "LagshopError",
    "Line",
    "LineResult",
    "Link",
    "Operation",
    "Option",
    "Overtime",
    "Plan",
    "PlannedOperation",
    "Resource",
    "Setup",
    "Shift",
    "Shop",
    "ShopResult",
    "StepProgress",
    "Transport",
    "bench",
    "check",
    "compare",
    "explain",
    "load_benchmark",
    "load_line",
    "plot_gantt",
    "promise",
    "read_line",
    "read_plan",
    "read_sequence",
    "read_shop",
    "score_sequence",
    "sequence_cars",
    "solve",
    "write_fallback",
    "write_plan",
    "write_sequence",
]

_HOMES = {
    "core_search.errors": "InputError LagshopError",
    "scheduling.any_kind": "check solve",
    "scheduling.benchmarks.api": "bench",
    "scheduling.benchmarks.catalogue.shops": "load_benchmark",
    "scheduling.benchmarks.catalogue.lines": "load_line",
    "scheduling.cars.model": "Car Line Option",
    "scheduling.cars.reading": "read_line read_sequence",
    "scheduling.cars.result": "LineResult",
    "scheduling.cars.checking": "score_sequence",
    "scheduling.cars.solver": "sequence_cars",
    "scheduling.cars.writing": "write_sequence",
    "scheduling.shop.explaining.comparison": "compare",
    "scheduling.shop.explaining.job_end": "explain",
    "scheduling.shop.model": (
        "Alternative BatchMachine Downtime Job Link Operation Overtime Plan PlannedOperation "
        "Resource Setup Shift Shop StepProgress Transport"
    ),
    "scheduling.shop.promising": "promise",
    "scheduling.shop.reading": "read_plan read_shop",
    "scheduling.shop.model.result": "ShopResult",
    "scheduling.shop.search.thesis.options": "Cdds Cds Insertion JobOrderCdds JobOrderCds",
    "scheduling.shop.writing": "write_fallback write_plan",
    "scheduling.shop.writing.views": "plot_gantt",
}
if not TYPE_CHECKING:  # or a type checker would accept any name
    __getattr__ = lazy_names(__name__, _HOMES)


def __dir__() -> list[str]:
    return __all__
