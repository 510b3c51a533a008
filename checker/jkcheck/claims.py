"""What a certificate claims, and the kernel call that decides it.

`check` returns when the claim is proved. `steps`, about how often it will tick, serves
only the progress line and the choice of a process.
"""

from dataclasses import dataclass

from jkcheck import kernel
from jkcheck.kernel import Point, Tick
from jkcheck.report import Status


@dataclass(frozen=True)
class Subject:
    """J_k, or else the integer n."""

    k: int | None = None
    n: int = 0

    def value(self) -> int:
        return self.n if self.k is None else kernel.J(self.k)

    def bits(self) -> int:
        """An upper bound that does not need the value."""
        return self.n.bit_length() if self.k is None else abs(self.k) + 3


@dataclass(frozen=True)
class Claim:
    subject: Subject

    def check(self, tick: Tick) -> None:
        raise NotImplementedError

    def steps(self) -> int:
        return 1


@dataclass(frozen=True)
class Pomerance(Claim):
    A: int
    points: tuple[Point, ...]  # (x, r) and then the entries of "points"

    def check(self, tick: Tick) -> None:
        kernel.check_pomerance(self.subject.value(), self.A, self.points, tick)

    def steps(self) -> int:
        return int(max(1, min(self.points[0][1], self.subject.bits())))

    def segments(self) -> list["Segment"]:
        """All of these together are what kernel.check_pomerance checks."""
        return [Segment(self.subject, self.A, self.points, i) for i in range(len(self.points))]


@dataclass(frozen=True)
class Segment(Claim):
    A: int
    points: tuple[Point, ...]
    i: int  # from 0

    def check(self, tick: Tick) -> None:
        kernel.check_segment(self.subject.value(), self.A, self.points, self.i, tick)

    def steps(self) -> int:
        rs = [r for _, r in self.points] + [0]
        return int(max(1, min(rs[self.i] - rs[self.i + 1], self.subject.bits())))


@dataclass(frozen=True)
class Triple(Claim):
    A: int
    x: int

    def check(self, tick: Tick) -> None:
        kernel.check_triple(self.subject.value(), self.A, self.x, tick)

    def steps(self) -> int:
        return self.subject.bits() // 2 + 1


@dataclass(frozen=True)
class Factor(Claim):
    factor: int

    def check(self, tick: Tick) -> None:
        if self.subject.k is None:
            kernel.check_factor(self.subject.n, self.factor)
        else:
            # The kernel refuses this too, but only after it has built J_k.
            kernel.require(self.factor > 1, "the factor is not strictly between 1 and N")
            kernel.check_factor_of_J(self.subject.k, self.factor)


@dataclass(frozen=True)
class Witness(Claim):
    base: int

    def check(self, tick: Tick) -> None:
        kernel.check_witness(self.subject.value(), self.base, tick)

    def steps(self) -> int:
        return max(1, self.subject.bits())


# The name of each kind of claim, and what it proves once its check has returned.
PROVES: dict[type[Claim], tuple[str, Status]] = {
    Pomerance: ("pomerance", "prime"),
    Triple: ("triple", "prime"),
    Segment: ("pomerance", "partial"),
    Factor: ("factor", "composite"),
    Witness: ("witness", "composite"),
}
