"""Verified rows of a search, a page at a time, and their counts."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from jkprime.search.records import Record
from jkprime.sieve.store import Faults
from jkprime.sieve.windows import Window


class Page(NamedTuple):
    """Some k as they stand once their rows are verified. Each is in one of the dicts at most."""

    ks: range
    factors: dict[int, int]
    tests: dict[int, Record]  # a factor goes before a witness, which is far slower to check
    faults: Faults
    seconds: float

    def untested(self) -> Iterator[int]:
        """Yield the k with neither a factor nor a test."""
        return (k for k in self.ks if k not in self.factors and k not in self.tests)

    def having(self, verdict: str) -> list[Record]:
        """Return the tests that have this verdict."""
        return [record for record in self.tests.values() if record.verdict == verdict]


@dataclass
class Tally:
    """Where a stretch stands. Its k have one depth, and about one size."""

    stretch: Window
    factored: int = 0
    sieved_out: int = 0  # those of them whose factor is within the depth
    witnessed: int = 0
    double_checked: int = 0
    imported: int = 0  # of the witnessed
    primes: list[int] = field(default_factory=list)
    believed: list[int] = field(default_factory=list)  # primes that jkcheck has not just passed
    unchecked: list[int] = field(default_factory=list)
    untested: int = 0
    damaged: list[int] = field(default_factory=list)  # they count as untested
    first_undecided: int | None = None
    seconds: float = 0.0

    @property
    def middle(self) -> int:
        """The k that stands for the stretch in estimates."""
        return (self.stretch.first + self.stretch.last) // 2

    @property
    def undecided(self) -> int:
        """How many k are untested, or have a proof that waits for jkcheck."""
        return self.untested + len(self.unchecked)
