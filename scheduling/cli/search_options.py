"""The options of every search."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from scheduling.cli import options

if TYPE_CHECKING:
    from scheduling.cli.progress import Bar


@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    time_limit: options.TimeLimit = None
    work_limit: options.WorkLimit = None
    seed: options.Seed = 0
    workers: options.Workers = None

    @property
    def keywords(self) -> dict[str, Any]:
        """As every solver takes them."""
        return vars(self)

    @contextmanager
    def progress_bar(self) -> Iterator["Bar"]:
        from scheduling.cli.build import warn_if_interpreted
        from scheduling.cli.progress import progress_bar

        warn_if_interpreted()
        with progress_bar(self.time_limit, self.work_limit) as bar:
            yield bar
