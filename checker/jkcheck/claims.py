"""What a certificate claims, and the kernel call without which there is no verdict on it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from jkcheck import argument, kernel
from jkcheck.report import Status

BITS_PER_K = {"J": 1, "F": 2}


def digest(*words: str) -> str:
    """SHA-256, in hexadecimal, of the words joined by blanks."""
    return hashlib.sha256(" ".join(words).encode()).hexdigest()


def _flat(value: Any) -> list[int]:
    return [n for part in value for n in _flat(part)] if isinstance(value, tuple) else [value]


@dataclass(frozen=True)
class Subject:
    """Term k of the sequence, or else the integer n."""

    k: int | None = None
    n: int = 0
    sequence: str = "J"

    def value(self) -> int:
        """N itself. Raises Invalid if k < 1."""
        return self.n if self.k is None else kernel.SEQUENCES[self.sequence](self.k)

    def bits(self) -> int:
        """An upper bound that does not need the value."""
        if self.k is None:
            return self.n.bit_length()
        return (abs(self.k) + 3) * BITS_PER_K[self.sequence]


@dataclass(frozen=True)
class Claim:
    """What a certificate says of its subject. The other fields are the numbers that it gives."""

    kind: ClassVar[str]
    subject: Subject

    def digest(self) -> str:
        """Of the kind and the numbers, however a file spells them. All segments share one."""
        about = self.subject
        name, index = ("n", about.n) if about.k is None else (about.sequence, about.k)
        numbers = (value for key, value in vars(self).items() if key not in ("subject", "i"))
        return digest(self.kind, name, *(f"{number:x}" for number in _flat((index, *numbers))))


@dataclass(frozen=True)
class Pomerance(Claim):
    """N is prime, as a chain of points on the curve shows. Only its segments can be checked."""

    kind = "pomerance"
    A: int
    points: tuple[kernel.Point, ...]  # (x, r) and then the entries of "points"


@dataclass(frozen=True)
class Segment(Claim):
    """Point i of a chain, counting from 0, doubles to the next or, as the last, has its order."""

    kind = "pomerance"
    A: int
    points: tuple[kernel.Point, ...]
    i: int


@dataclass(frozen=True)
class Triple(Claim):
    """N is prime, as the order of (x : 1) shows."""

    kind = "triple"
    A: int
    x: int


@dataclass(frozen=True)
class Factor(Claim):
    """N has this proper factor."""

    kind = "factor"
    factor: int


@dataclass(frozen=True)
class Witness(Claim):
    """N is no strong probable prime to this base."""

    kind = "witness"
    base: int


@dataclass(frozen=True)
class Argument(Claim):
    """N is prime unless SHA-256 has failed, as a short argument shows."""

    kind = "argument"
    A: int
    x: int
    r: int
    tail: int
    end: argument.Affine
    middles: tuple[argument.Affine, ...]


def parts(claim: Claim) -> Sequence[Claim]:
    """What is to be checked, each on its own: the segments of a chain, or else the claim itself."""
    if isinstance(claim, Pomerance):
        return [Segment(claim.subject, claim.A, claim.points, i) for i in range(len(claim.points))]
    return [claim]


def check(part: Claim, tick: kernel.Tick) -> Status:
    """What the kernel finds the part to show. Raises Invalid if it does not hold."""
    match part:
        case Triple(subject, A, x):
            kernel.check_triple(subject.value(), A, x, tick)
            return "prime"
        case Segment(subject, A, points, i):
            kernel.check_segment(subject.value(), A, points, i, tick)
            return "partial"
        case Factor(subject, factor):
            if subject.k is None:
                kernel.check_factor(subject.n, factor)
            else:
                kernel.check_factor_of(kernel.SEQUENCES[subject.sequence], subject.k, factor)
            return "composite"
        case Witness(subject, base):
            kernel.check_witness(subject.value(), base, tick)
            return "composite"
        case Argument(subject, A, x, r, tail, end, middles):
            argument.check_argument(subject.value(), A, x, r, tail, end, middles, tick)
            return "argued"
    raise TypeError("only a part can be checked")


def verdict(claim: Claim, checked: Sequence[tuple[Claim, Status]]) -> Status:
    """From each part and what `check` returned for it. Raises Invalid if a part is missing."""
    done, statuses = [part for part, _ in checked], {status for _, status in checked}
    kernel.require(len(done) >= 1 and done == parts(claim), "a part was not checked")
    if isinstance(claim, Pomerance):  # all the segments are what kernel.check_pomerance checks
        kernel.require(statuses == {"partial"}, "a segment was not checked")
        return "prime"
    return statuses.pop()


def steps(part: Claim) -> int:
    """About how often its check will tick; for a segment that can hold, exactly how often."""
    bits = part.subject.bits()
    if isinstance(part, Segment):
        rs = [r for _, r in part.points] + [0]
        return int(max(1, min(rs[part.i] - rs[part.i + 1], bits + 1)))
    if isinstance(part, Argument):
        doublings = part.tail + ((part.r - part.tail) >> len(part.middles))
        return int(max(1, min(doublings, bits))) + 2 * len(part.middles) * (argument.BITS + 1)
    return {"triple": bits // 2 + 1, "witness": max(1, bits), "factor": 1}[part.kind]
