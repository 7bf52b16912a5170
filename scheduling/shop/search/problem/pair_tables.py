"""A number for each ordered pair of indices, such as the time from one machine to another."""

# lagshop: compile

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from scheduling.shop.search.problem.calendars import first_above


@final
class PairTable:
    """The pair (a, b) has the key a × `size` + b. `keys` lists in order those that have `values`.

    Any other pair has what the `general` table gives it, or else the `default`. A table that
    `is_dense` has a cell for every pair, and is the quicker. Any other takes room only for the
    pairs that are listed. No pair's value lies outside `least` and `greatest`.
    """

    def __init__(
        self,
        size: i64,
        default: i64,
        keys: list[int],
        values: list[int],
        is_dense: bool,
        general: "PairTable | None" = None,
    ) -> None:
        self.size = size
        self.is_dense = is_dense
        self._default = default
        self._general = general
        self._keys = vec[i64](keys)
        self._values = vec[i64](values)
        self.cells = vec[i64]()
        self.least: i64 = default
        self.greatest: i64 = default
        if is_dense:
            self.cells = vec[i64]([default] * (size * size))
            self._write_into(self.cells)
        elif general is not None:
            self.least, self.greatest = general.least, general.greatest
        for value in self.cells if is_dense else self._values:
            self.least, self.greatest = min(self.least, value), max(self.greatest, value)

    def __len__(self) -> int:
        """The number of pairs that it lists."""
        return len(self._keys)

    def at(self, first: i64, second: i64) -> i64:
        key = first * self.size + second
        return self.cells[key] if self.is_dense else self._look_up(key)

    def _look_up(self, key: i64) -> i64:
        position = first_above(self._keys, len(self._keys), key) - 1
        if position >= 0 and self._keys[position] == key:
            return self._values[position]
        general = self._general
        if general is None:
            return self._default
        return general.cells[key] if general.is_dense else general._look_up(key)

    def _write_into(self, cells: vec[i64]) -> None:
        general = self._general
        if general is not None:
            general._write_into(cells)
        for position in range(len(self._keys)):
            cells[self._keys[position]] = self._values[position]
