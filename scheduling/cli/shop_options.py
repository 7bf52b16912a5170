"""The options that say which shop a command's INPUT stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from scheduling.cli import options

if TYPE_CHECKING:
    from core_search.errors import Fault
    from scheduling.cli.shop_input import ShopInput
    from scheduling.sheets.mapping import InputMapping
    from scheduling.shop.model import Plan, Shop
    from scheduling.shop.reading import Reading


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """How the input's tables are read."""

    case: options.Case = None
    columns: options.Columns = None
    sheets: options.Sheets = None
    ignore: options.Ignore = None
    encoding: options.Encoding = None
    settings: options.Settings = None
    mapping_file: options.MappingFile = None
    progress: options.ProgressFile = None

    @cached_property
    def mapping(self) -> "InputMapping":
        """The file's mapping, and over it the other options."""
        from core_search.errors import Fault, InputError
        from scheduling.sheets.mapping import InputMapping

        filed = InputMapping.read(self.mapping_file) if self.mapping_file else InputMapping()
        sheets = _choices(self.sheets, "--sheet", "NAME")
        if self.progress is not None:
            if not self.progress.is_file():
                raise InputError(
                    Fault(str(self.progress), "there is no such file", "Check its name")
                )
            sheets.setdefault("progress", []).append(str(self.progress))
        return filed | InputMapping(
            _choices(self.columns, "--column", "HEADING"),
            sheets,
            self.ignore or (),
            self.encoding,
            dict(options.named_values(self.settings, "--setting", "VALUE")),
        )


@dataclass(frozen=True, kw_only=True)
class ShopOptions(ReadingOptions):
    """Also whether a warning stops the command, and the rules that it adds to the shop."""

    strict: options.Strict = False
    lag_factor: options.LagFactor = None
    permutation: options.Permutation = False
    blocking: options.Blocking = False
    operators: options.Operators = None

    @property
    def adds_rules(self) -> bool:
        return self.lag_factor is not None or any((self.permutation, self.blocking, self.operators))

    def read(
        self, sources: str | Sequence[str], drafts: Path | None = None, plans: Sequence[Path] = ()
    ) -> "ShopInput":
        """A `--column` that the shop has no use for may be meant for one of the `plans`."""
        from core_search.errors import InputError
        from scheduling.benchmarks.catalogue.variants import Variant
        from scheduling.cli.plan_input import for_the_shop_alone
        from scheduling.cli.shop_input import shop_input

        variant = Variant.of(self.lag_factor, self.permutation, self.blocking, self.operators)
        words = [sources] if isinstance(sources, str) else sources
        read = partial(shop_input, words, self.case, variant=variant, strict=self.strict)
        if (alone := for_the_shop_alone(self.mapping, plans)) is None:
            return read(self.mapping, drafts=drafts)
        try:
            return read(self.mapping)
        except InputError:
            return read(alone, drafts=drafts)

    def read_plan(self, path: Path, shop: "Shop") -> tuple["Shop", "Plan"]:
        """The plan, and the shop with the plan's warnings before its own."""
        from core_search.errors import abridged
        from scheduling.cli.plan_input import plan_input

        plan, doubts = plan_input(path, shop, self.mapping, self.strict)
        self._plans_warnings.append(doubts)
        return replace(shop, warnings=(*abridged(doubts), *shop.warnings)) if doubts else shop, plan

    def all_warnings(self, reading: "Reading", shop: "Shop") -> list[str]:
        """The shop's warnings with none left out, as JSON gives them."""
        from core_search.errors import abridged

        groups = [*self._plans_warnings, reading.warnings]
        shown = {line for group in groups for line in abridged(group)}
        others = (line for line in shop.warnings if line not in shown)
        return [*(str(warning) for group in groups for warning in group), *others]

    @cached_property
    def _plans_warnings(self) -> list[tuple["Fault", ...]]:
        return []


def _choices(words: list[str] | None, flag: str, what: str) -> dict[str, list[str]]:
    pairs = options.named_values(words, flag, what)
    return {name: [value for same, value in pairs if same == name] for name, _ in pairs}
