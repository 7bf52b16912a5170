"""Methods that users look for on the model, though other rooms do their work.

The model imports no other room. These name their workers instead, and load them when called.
"""

from collections.abc import Mapping, Sequence
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Self, cast

if TYPE_CHECKING:
    from pandas import DataFrame

_READ_FRAMES = "scheduling.shop.reading.dataframes:read_frames"
_PLAN_FRAME = "scheduling.shop.writing.views:plan_frame"
_RESULT_CHART = "scheduling.shop.writing.views:result_chart"


class FromFrames:
    @classmethod
    def from_frames(
        cls,
        operations: "DataFrame | Mapping[str, DataFrame] | None" = None,
        jobs: "DataFrame | None" = None,
        *,
        name: str = "shop",
        columns: Mapping[str, str | Sequence[str]] | None = None,
        sheets: Mapping[str, str | Sequence[str]] | None = None,
        ignore: Sequence[str] | None = None,
        strict: bool = False,
        **more: object,
    ) -> Self:
        """Build a shop from pandas DataFrames, which are read as the sheets of a workbook are.

        The same headings, layouts, faults and `warnings` hold. A missing value is a blank cell,
        and an index counts as a column unless it merely numbers the rows. Where a column's dates
        all lie at midnight they name days, so a due date then lasts until 24:00.

        Args:
            operations: A row for each step, with at least "job", "machine" and "duration". Or all
                the tables by name, as `pandas.read_excel(path, sheet_name=None)` gives them.
            jobs: A row for each job, with columns such as "release", "due" and "weight".
            name: The shop's name, for charts and reports.
            columns: Your headings by their meaning, as in {"duration": "Tijd"}.
            sheets: Your tables' names by their role, as in {"operations": "Export"}.
            ignore: Columns and tables to drop.
            strict: Whether any warning is a fault.
            **more: Other tables: `machines`, `setups`, `shifts`, `downtime`, `overtime`, `links`,
                `resources`, `transport` and `progress`. And settings: `unit`, `objective`,
                `permutation`, `start`, `timing`, `changeover_time`, `time_zone`, `pausing`,
                `shortest_piece` and `resolution`, singly or as a dict or a table `settings`.

        Raises:
            InputError: With every fault, and the index label and column of its cell.
        """
        given = {"operations": operations, "jobs": jobs, **more}
        return cast(
            "Self", resolve_name(_READ_FRAMES)(given, name, columns, sheets, ignore, strict)
        )


class ToFrame:
    def to_frame(self, shop: FromFrames | None = None) -> "DataFrame":
        """The plan as a pandas DataFrame, which `read_plan` takes back.

        Args:
            shop: If that has a `start`, the columns "starts on" and "ends on" give the dates.

        Returns:
            A row for each step, with "job", "step", "machine", "start" and "end". Where the plan
                has any, also "needs", "actual start", "actual end", "remaining", "pinned",
                "begun", "planned at", "reported remaining", "reported at", "share left" and
                "resumed". Times that are not all whole are floats.
        """
        return cast("DataFrame", resolve_name(_PLAN_FRAME)(self, shop))


def result_chart(shop: FromFrames, result: object) -> bytes | None:
    return cast("bytes | None", resolve_name(_RESULT_CHART)(shop, result))
