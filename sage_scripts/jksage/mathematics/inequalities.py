"""Remark 4.2 and Section 4.4: inequalities in k and J_k, proved for all k with intervals.

An inequality is written once, as a margin that must be positive. The same expression is evaluated
on numbers for each k below TAIL, and on enclosures for all the other k at once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from jksage.mathematics.recurrence import Norms

REAL = RealIntervalField(200)
TAIL = 20
NEVER = "false for all large k"


@dataclass(frozen=True)
class Growth:
    """A quantity that lies in 2^(rate k) times the interval `factor`, for every k >= TAIL."""

    rate: Any
    factor: Any

    @staticmethod
    def of(value: Any) -> "Growth":
        """A constant as a Growth, and a Growth as it is."""
        return value if isinstance(value, Growth) else Growth(QQ(0), REAL(value))

    def __add__(self, other: Any) -> "Growth":
        slow, fast = sorted((self, Growth.of(other)), key=lambda term: term.rate)
        ratio = REAL(2) ** REAL((slow.rate - fast.rate) * TAIL)  # at its greatest
        scale = 1 if slow.rate == fast.rate else ratio.union(REAL(0))
        return Growth(fast.rate, fast.factor + slow.factor * scale)

    def __mul__(self, other: Any) -> "Growth":
        other = Growth.of(other)
        return Growth(self.rate + other.rate, self.factor * other.factor)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> "Growth":
        return self + Growth.of(other) * -1

    def __rsub__(self, other: Any) -> "Growth":
        return Growth.of(other) - self

    def __truediv__(self, divisor: int) -> "Growth":
        return Growth(self.rate, self.factor / divisor)

    def __pow__(self, exponent: int) -> "Growth":
        return Growth(self.rate * exponent, self.factor**exponent)

    def sqrt(self) -> "Growth":
        """The square root. Raises ArithmeticError if the quantity may be negative."""
        if not self.factor >= 0:
            raise ArithmeticError("the intervals do not settle a sign under a root")
        return Growth(self.rate / 2, self.factor.sqrt())


class Terms(NamedTuple):
    """What a margin is made of."""

    power: Any  # 2^k
    half_power: Any  # 2^floor(k/2)
    J: Any


def terms_at(sequence: Norms, k: int) -> Terms:
    """The terms for one k, as intervals."""
    return Terms(REAL(2**k), REAL(2 ** (k // 2)), REAL(sequence.J(k)))


def terms_of_tail(sequence: Norms) -> Terms:
    """The terms for all k >= TAIL. Raises ArithmeticError unless the base's norm is a power of 2.

    With z = j_k - 1, J_k is 1 + trace(z) + norm(z), and the trace is at most 2|z| in size.
    """
    power, (twos, odd) = Growth(QQ(1), REAL(1)), ZZ(sequence.base.norm()).val_unit(2)
    if odd != 1:
        raise ArithmeticError("the norm of the base is not a power of 2")
    norm = power**twos * sequence.lead**2
    half_power = power.sqrt() * REAL(1).union(REAL(1 / QQ(2)).sqrt())
    return Terms(power, half_power, 1 + norm.sqrt() * REAL(-2, 2) + norm)


def order_bound(N: Any) -> Any:
    """Proposition 3.2: (N^(1/4) + 1)^2, for an interval or a Growth."""
    return (N.sqrt().sqrt() + 1) ** 2


def weak_order_bound(N: Any) -> Any:
    """Proposition 3.3: (sqrt(N/3) + 1)^2, for an interval or a Growth."""
    return ((N / 3).sqrt() + 1) ** 2


def holds_from(sequence: Norms, margin: Callable[[Terms], Any]) -> int | str:
    """The least k from which the margin is always positive, or NEVER.

    Raises ArithmeticError if the intervals do not settle its sign.

    >>> holds_from(Norms(), lambda t: 2 * t.power - 100), holds_from(Norms(), lambda t: 100 - t.J)
    (6, 'false for all large k')
    """
    tail = margin(terms_of_tail(sequence)).factor
    if tail < 0:
        return NEVER
    margins = {k: margin(terms_at(sequence, k)) for k in range(1, TAIL)}
    if not all(m > 0 or m < 0 for m in (tail, *margins.values())):
        raise ArithmeticError("the intervals do not settle the inequality")
    return max((k + 1 for k, m in margins.items() if m < 0), default=1)
