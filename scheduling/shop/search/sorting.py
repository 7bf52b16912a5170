"""A sort for the hot loops, whose sequences are nearly in order already."""

# lagshop: compile

from librt.vecs import vec
from mypy_extensions import i64


def insertion_sort(items: vec[i64], keys: vec[i64]) -> i64:
    """By `keys[item]`, and stable. Returns how many places the items moved in all."""
    shifts: i64 = 0
    for placed in range(1, len(items)):
        item, place = items[placed], placed
        while place > 0 and keys[items[place - 1]] > keys[item]:
            items[place] = items[place - 1]
            place -= 1
        items[place] = item
        shifts += placed - place
    return shifts
