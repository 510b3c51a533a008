"""What a certificate claims, and the kernel call that decides it.

A verdict is what `check` returns, and so exists only once the kernel has returned. `steps`, about
how often it will tick, serves only the progress line and the choice of a process.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from jkcheck import argument, kernel
from jkcheck.argument import Affine
from jkcheck.kernel import Point, Tick
from jkcheck.report import Status

BITS_PER_K = {"J": 1, "F": 2}


def digest(*words: str) -> str:
    return hashlib.sha256(" ".join(words).encode()).hexdigest()


def flat(value: Any) -> list[int]:
    return [n for part in value for n in flat(part)] if isinstance(value, tuple) else [value]


@dataclass(frozen=True)
class Subject:
    """Term k of the sequence, or else the integer n."""

    k: int | None = None
    n: int = 0
    sequence: str = "J"

    def value(self) -> int:
        return self.n if self.k is None else kernel.SEQUENCES[self.sequence](self.k)

    def bits(self) -> int:
        """An upper bound that does not need the value."""
        if self.k is None:
            return self.n.bit_length()
        return (abs(self.k) + 3) * BITS_PER_K[self.sequence]


@dataclass(frozen=True)
class Claim:
    kind: ClassVar[str]
    subject: Subject

    def check(self, tick: Tick) -> Status:
        raise NotImplementedError

    def digest(self) -> str:
        about = self.subject
        name, index = ("n", about.n) if about.k is None else (about.sequence, about.k)
        numbers = (value for key, value in vars(self).items() if key not in ("subject", "i"))
        return digest(self.kind, name, *(f"{number:x}" for number in flat((index, *numbers))))

    def steps(self) -> int:
        return 1

    def parts(self) -> Sequence["Claim"]:
        """What can be checked apart."""
        return [self]

    def verdict(self, checked: Sequence[tuple["Claim", Status]]) -> Status:
        """From what the check of each part has returned."""
        ((part, status),) = checked
        kernel.require(part == self, "another claim was checked")
        return status


@dataclass(frozen=True)
class Pomerance(Claim):
    kind = "pomerance"
    A: int
    points: tuple[Point, ...]  # (x, r) and then the entries of "points"

    def parts(self) -> Sequence["Segment"]:
        return [Segment(self.subject, self.A, self.points, i) for i in range(len(self.points))]

    def verdict(self, checked: Sequence[tuple[Claim, Status]]) -> Status:
        """All the segments together are what kernel.check_pomerance checks."""
        due = [(segment, "partial") for segment in self.parts()]
        kernel.require(len(due) >= 1 and list(checked) == due, "a segment was not checked")
        return "prime"


@dataclass(frozen=True)
class Segment(Claim):
    kind = "pomerance"
    A: int
    points: tuple[Point, ...]
    i: int  # from 0

    def check(self, tick: Tick) -> Status:
        kernel.check_segment(self.subject.value(), self.A, self.points, self.i, tick)
        return "partial"

    def steps(self) -> int:
        rs = [r for _, r in self.points] + [0]
        return int(max(1, min(rs[self.i] - rs[self.i + 1], self.subject.bits() + 1)))


@dataclass(frozen=True)
class Triple(Claim):
    kind = "triple"
    A: int
    x: int

    def check(self, tick: Tick) -> Status:
        kernel.check_triple(self.subject.value(), self.A, self.x, tick)
        return "prime"

    def steps(self) -> int:
        return self.subject.bits() // 2 + 1


@dataclass(frozen=True)
class Factor(Claim):
    kind = "factor"
    factor: int

    def check(self, tick: Tick) -> Status:
        if self.subject.k is None:
            kernel.check_factor(self.subject.n, self.factor)
        else:
            term = kernel.SEQUENCES[self.subject.sequence]
            kernel.check_factor_of(term, self.subject.k, self.factor)
        return "composite"


@dataclass(frozen=True)
class Witness(Claim):
    kind = "witness"
    base: int

    def check(self, tick: Tick) -> Status:
        kernel.check_witness(self.subject.value(), self.base, tick)
        return "composite"

    def steps(self) -> int:
        return max(1, self.subject.bits())


@dataclass(frozen=True)
class Argument(Claim):
    kind = "argument"
    A: int
    x: int
    r: int
    tail: int
    end: Affine
    middles: tuple[Affine, ...]

    def check(self, tick: Tick) -> Status:
        n = self.subject.value()
        argument.check_argument(n, self.A, self.x, self.r, self.tail, self.end, self.middles, tick)
        return "argued"

    def steps(self) -> int:
        d = len(self.middles)
        doublings = self.tail + ((self.r - self.tail) >> d)
        return int(max(1, min(doublings, self.subject.bits()))) + 2 * d * (argument.BITS + 1)
