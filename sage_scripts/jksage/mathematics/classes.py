"""Definition 4.3: periodic sets of k."""

from collections.abc import Callable
from dataclasses import dataclass
from math import gcd, lcm


@dataclass(frozen=True)
class Classes:
    """The k > 1 whose residue modulo `period` is one of `residues`.

    >>> Classes(2, frozenset({1})) & Classes(3, frozenset({0, 2}))
    Classes(period=6, residues=frozenset({3, 5}))
    """

    period: int
    residues: frozenset[int]

    def __contains__(self, k: int) -> bool:
        return k % self.period in self.residues

    def __and__(self, other: "Classes") -> "Classes":
        return where(lcm(self.period, other.period), lambda k: k in self and k in other)

    def __or__(self, other: "Classes") -> "Classes":
        return where(lcm(self.period, other.period), lambda k: k in self or k in other)

    def __le__(self, other: "Classes") -> bool:
        return all(other.holds_class(residue, self.period) for residue in self.residues)

    def __str__(self) -> str:
        if len(self.residues) in (0, self.period):
            return "every k > 1" if self.residues else "no k"
        return f"k = {', '.join(map(str, sorted(self.residues)))} mod {self.period}"

    def holds_class(self, residue: int, modulus: int) -> bool:
        """Whether every k that is `residue` modulo `modulus` belongs."""
        step = gcd(modulus, self.period)
        return all(k in self for k in range(residue % step, self.period, step))

    def shortest(self) -> "Classes":
        """The same set, written with its least period."""
        divisors = (m for m in range(1, self.period + 1) if self.period % m == 0)
        least = next(m for m in divisors if all(k + m in self for k in self.residues))
        return where(least, self.__contains__)


def where(period: int, condition: Callable[[int], bool]) -> Classes:
    """The k > 1 that meet a condition which is known to have this period."""
    return Classes(period, frozenset(k % period for k in range(2, period + 2) if condition(k)))
