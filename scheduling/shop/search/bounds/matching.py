"""The assignment problem, by the Hungarian method."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from core_search.tree.budget import UNLIMITED, Budget

UNMATCHED: Final = -1


@final
class CheapestMatching:
    """Gives each row a column of its own, but never that of its own number, at the least `cost`."""

    def __init__(self, size: i64) -> None:
        self.cost: i64 = 0
        self._size = size
        self._rows = vec[vec[i64]]()
        self._row_prices = vec[i64]([0] * size)
        # One more column stands for the place of the row that is being added.
        self._column_prices = vec[i64]([0] * (size + 1))
        self._owners = vec[i64]([UNMATCHED] * (size + 1))

    def add_row(self, costs: vec[i64], budget: Budget) -> None:
        """Find the cheapest chain of displacements that ends at a free column."""
        size, owners = self._size, self._owners
        owners[size] = len(self._rows)
        self._rows = append(self._rows, costs)
        distances = vec[i64]([UNLIMITED] * size)
        came_from = vec[i64]([size] * size)
        is_reached = vec[bool]([False] * (size + 1))
        column = size
        while owners[column] != UNMATCHED:
            is_reached[column] = True
            column = self._nearest_column(column, distances, came_from, is_reached)
            self._reprice(distances[column], distances, is_reached)
            budget.spend(size // 2 + 1)
        while column != size:
            owners[column] = owners[came_from[column]]
            column = came_from[column]

    def _nearest_column(
        self, last: i64, distances: vec[i64], came_from: vec[i64], is_reached: vec[bool]
    ) -> i64:
        row = self._owners[last]
        costs, price = self._rows[row], self._row_prices[row]
        nearest: i64 = UNMATCHED
        for column in range(self._size):
            if is_reached[column]:
                continue
            distance = costs[column] - price - self._column_prices[column]
            if column != row and distance < distances[column]:
                distances[column], came_from[column] = distance, last
            if nearest == UNMATCHED or distances[column] < distances[nearest]:
                nearest = column
        return nearest

    def _reprice(self, rise: i64, distances: vec[i64], is_reached: vec[bool]) -> None:
        self.cost += rise
        for column in range(self._size + 1):
            if is_reached[column]:
                self._row_prices[self._owners[column]] += rise
                self._column_prices[column] -= rise
            elif distances[column] != UNLIMITED:
                distances[column] -= rise
