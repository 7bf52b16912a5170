"""Clauses, given and learnt, propagated with two watched literals."""

# lagshop: compile

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64

from core_search.temporal.assignment import FALSE, TRUE, Assignment
from core_search.temporal.stack import Stack

NO_CONFLICT: Final = -1
GIVEN: Final = 0  # the weight of a clause that is part of the problem

# The words of a clause, from its address on. Its first two literals are watched.
SIZE: Final = 0
WEIGHT: Final = 1  # the lower, the longer it is kept
IS_USED: Final = 2  # since clauses were last forgotten
LITERALS: Final = 3

BLOCKER_BITS: Final = 30
BLOCKER_MASK: Final = (1 << BLOCKER_BITS) - 1


@final
class ClauseStore:
    """All the clauses of a problem, end to end in `words`; a reason or a conflict is an address.

    A watch is one number: an address, and a literal of that clause whose truth spares a visit.
    """

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self.words = vec[i32]()
        self.addresses = Stack()
        self.steps: i64 = 0
        self._size: i64 = 0
        self._watches = vec[Stack]()

    def reset(self) -> None:
        while self.addresses.size:
            first = self.addresses.pop() + LITERALS
            self._watches[i64(self.words[first])].size = 0
            self._watches[i64(self.words[first + 1])].size = 0
        self._size = 0

    def make_room(self) -> None:
        """Be ready for every literal that the assignment now has."""
        while len(self._watches) < 2 * self.assignment.count:
            self._watches = append(self._watches, Stack())

    def add(self, literals: vec[i64], weight: i64) -> i64:
        """Require at least one of two or more literals."""
        self.make_room()
        address = self._size
        self._size += LITERALS + len(literals)
        if self._size > len(self.words):
            self.words = extend(self.words, vec[i32]([0] * self._size))
        words = self.words
        words[address + SIZE] = i32(len(literals))
        words[address + WEIGHT] = i32(weight)
        words[address + IS_USED] = 1
        for position in range(len(literals)):
            words[address + LITERALS + position] = i32(literals[position])
        self.addresses.push(address)
        self._watches[literals[0]].push(address << BLOCKER_BITS | literals[1])
        self._watches[literals[1]].push(address << BLOCKER_BITS | literals[0])
        return address

    def explain(self, address: i64, implied: i64, causes: Stack) -> None:
        """Push the true literals that made a clause imply this one, or fail."""
        words, first = self.words, address + LITERALS
        words[address + IS_USED] = 1
        self.steps += i64(words[address + SIZE])
        for at in range(first, first + i64(words[address + SIZE])):
            if i64(words[at]) != implied:
                causes.push(i64(words[at]) ^ 1)

    def propagate(self, falsified: i64) -> i64:
        """Visit the clauses that watch a literal just made false; return one that has failed."""
        count = self._watches[falsified].size
        if count == 0:
            return NO_CONFLICT
        truth, words, watches = self.assignment.truth, self.words, self._watches[falsified].items
        conflict: i64 = NO_CONFLICT
        kept: i64 = 0
        steps = count
        for visited in range(count):
            watch = watches[visited]
            if truth[watch & BLOCKER_MASK] != TRUE and conflict == NO_CONFLICT:
                address = watch >> BLOCKER_BITS
                first = address + LITERALS
                other = i64(words[first] ^ words[first + 1]) ^ falsified
                watch = address << BLOCKER_BITS | other
                steps += 10
                if truth[other] != TRUE:
                    at, end = first + 2, first + i64(words[address + SIZE])
                    while at < end and truth[i64(words[at])] == FALSE:
                        at += 1
                    if at < end:
                        words[first], words[first + 1] = i32(other), words[at]
                        self._watches[i64(words[at])].push(watch)
                        words[at] = i32(falsified)
                        continue
                    if truth[other] == FALSE:
                        conflict = address
                    else:
                        self.assignment.assign(other, address)
            watches[kept] = watch
            kept += 1
        self._watches[falsified].size = kept
        self.steps += steps
        return conflict

    def forget_half(self) -> None:
        """At the root, drop the less useful half of the learnt clauses."""
        words = self.words[: self._size]
        ranked = sorted(
            [
                (int(words[at + WEIGHT] * (2 - words[at + IS_USED])), int(at))
                for at in self.addresses.items[: self.addresses.size]
            ]
        )
        self.reset()
        self.steps += len(words)
        given = sum(uselessness == GIVEN for uselessness, _ in ranked)
        for _, at in ranked[: (given + len(ranked)) // 2]:
            listed = words[at + LITERALS : at + LITERALS + int(words[at + SIZE])]
            literals = vec[i64]([i64(literal) for literal in listed])
            address = self.add(literals, i64(words[at + WEIGHT]))
            self.words[address + IS_USED] = 0
