"""Finds the literal that an edge already has, so that all clauses about the edge share it."""

# lagshop: compile

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from core_search.temporal.arcs import NONE
from core_search.temporal.network import Network
from core_search.temporal.stack import Stack

FIRST_SLOTS: Final = 1024


@final
class EdgeIndex:
    """A hash table with open addressing: a dict would box three integers at every look."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._slots = vec[i64]([NONE] * FIRST_SLOTS)
        self._filled = Stack()

    def clear(self) -> None:
        while self._filled.size:
            self._slots[self._filled.pop()] = NONE

    def find(self, earlier: i64, later: i64, gap: i64) -> i64:
        """The edge's literal, or NONE."""
        return self._slots[self._slot(2 * earlier, 2 * later, gap)]

    def add(self, literal: i64) -> None:
        if 2 * self._filled.size > len(self._slots):
            self._grow()
        arc = self._network.edges[literal]
        slot = self._slot(arc.source, arc.target, arc.gap)
        if self._slots[slot] == NONE:
            self._slots[slot] = literal
            self._filled.push(slot)

    def _slot(self, source: i64, target: i64, gap: i64) -> i64:
        slots, edges, mask = self._slots, self._network.edges, len(self._slots) - 1
        mixed = source * 73_856_093 + target * 19_349_663 + (gap & 0xFFFFFF) * 83_492_791
        slot = (mixed >> 5) & mask
        while slots[slot] != NONE:
            arc = edges[slots[slot]]
            if arc.source == source and arc.target == target and arc.gap == gap:
                break
            slot = (slot + 1) & mask
        return slot

    def _grow(self) -> None:
        literals = self._slots
        self._slots = vec[i64]([NONE] * (4 * len(literals)))
        self._filled.size = 0
        for literal in literals:
            if literal != NONE:
                self.add(literal)
