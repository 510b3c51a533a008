"""The smallest sets of twists that between them are usable for every admissible k."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import lcm

from jksage.mathematics.curves import Point, is_parameter
from jksage.mathematics.endomorphism import delta
from jksage.mathematics.generators import RankUnknown, independent_points
from jksage.mathematics.symbols import frobenius_sign, residue_symbol
from jksage.mathematics.tables import excluded_classes

SAMPLE_END = 600
LONGEST_PROOF = 200_000
MOST_TWISTS = 5


class Candidate:
    """A twist of positive rank. It serves k if k is in S_a, and in T_P for some rational P.

    The symbol that defines T_P is multiplicative in P, and trivial on torsion for k in S_a.
    So a basis modulo 2 stands for all points.
    """

    def __init__(self, a: int, points: Sequence[Point]) -> None:
        self.a, self.rank, self.sign = a, len(points), frobenius_sign(a)
        self.symbols = [residue_symbol(delta(a, P)) for P in points]
        self.period = lcm(self.sign.period, *(symbol.period for symbol in self.symbols))

    def serves(self, k: int) -> bool:
        """Whether one of the twist's points can decide k."""
        return self.sign.at(k) == 1 and any(symbol.at(k) == -1 for symbol in self.symbols)


@dataclass
class Coverings:
    """What a search of the twists found."""

    candidates: list[Candidate] = field(default_factory=list)
    unknown_rank: list[int] = field(default_factory=list)
    covers: list[list[Candidate]] = field(default_factory=list)  # all those of the least size
    undecided: list[list[Candidate]] = field(default_factory=list)  # too long a period to prove


def covers(rows: Sequence[int], width: int, size: int) -> Iterator[list[int]]:
    """Sets of `size` rows, by index, whose bits fill the width. None is missed if no smaller set
    does it.

    >>> [sorted(cover) for cover in covers([0b011, 0b110, 0b100, 0b010], 3, 2)]
    [[0, 1], [0, 2]]
    """
    columns = [sum((row >> bit & 1) << i for i, row in enumerate(rows)) for bit in range(width)]

    def lowest(bits: int) -> int:
        return (bits & -bits).bit_length() - 1

    def extend(chosen: list[int], left: int, free: int) -> Iterator[list[int]]:
        if len(chosen) == size or not left:
            if len(chosen) == size and not left:
                yield chosen
            return
        options = free & columns[lowest(left)]
        rest = left if len(chosen) == size - 1 else 0  # the last row must have every missing bit
        while rest and options:
            options &= columns[lowest(rest)]
            rest &= rest - 1
        while options:
            i = lowest(options)
            options, free = options ^ 1 << i, free ^ 1 << i
            yield from extend([*chosen, i], left & ~rows[i], free)

    return extend([], (1 << width) - 1, (1 << len(rows)) - 1)


def _admissible(end: int) -> Iterator[int]:
    return (k for k in range(2, end) if k not in excluded_classes())


def search(bound: int) -> Coverings:
    """The smallest covering sets among the twists with |a| <= bound.

    A set that misses a sampled k is no cover. The others are tried on a whole period.
    """
    found = Coverings()
    for a in sorted(range(-bound, bound + 1), key=abs):
        try:
            if is_parameter(a) and (points := independent_points(a)):
                found.candidates.append(Candidate(a, points))
        except RankUnknown:
            found.unknown_rank.append(a)
    served = {k: [twist.serves(k) for twist in found.candidates] for k in _admissible(SAMPLE_END)}
    sample = sorted(served.values(), key=sum)  # the k with fewest choices are decided first
    rows = [
        sum(column[i] << bit for bit, column in enumerate(sample))
        for i in range(len(found.candidates))
    ]
    for size in range(1, MOST_TWISTS + 1):
        for indices in covers(rows, len(sample), size):
            twists = [found.candidates[i] for i in sorted(indices)]
            period = lcm(excluded_classes().period, *(twist.period for twist in twists))
            ks = _admissible(min(period, LONGEST_PROOF) + 2)
            if all(any(twist.serves(k) for twist in twists) for k in ks):
                (found.covers if period <= LONGEST_PROOF else found.undecided).append(twists)
        if found.covers:
            break
    found.covers.sort(key=lambda twists: (sum(t.rank for t in twists), [abs(t.a) for t in twists]))
    return found
