"""Inequalities in k and J_k, proved for all k with interval arithmetic."""

from collections.abc import Callable
from typing import Any

from sage.rings.real_mpfi import RealIntervalField

from jksage.field import J

REAL = RealIntervalField(200)
TAIL = 20

# With u = 2^(k/4), |j_k| <= 2u^2 + 1, whose square root is below sqrt(2) u + 1.
u = REAL["u"].gen()
SQRT_2 = REAL(2).sqrt()
SQRT_J_BOUND = 2 * u**2 + 1
FOURTH_ROOT_J_BOUND = SQRT_2 * u + 1


def hasse(n: Any) -> Any:
    """(n^(1/4) + 1)^2"""
    return (REAL(n).sqrt().sqrt() + 1) ** 2


def holds_from(margin: Callable[[int, Any], Any], tail: Any) -> int:
    """The least k from which margin(k, J_k) is always positive.

    `tail` is a polynomial in u whose being positive implies that. It is positive for k >= TAIL if
    all its coefficients are, once shifted to start there. Smaller k are tried one by one.

    >>> holds_from(lambda k, N: REAL(2 ** (k + 1)) - 100, 2 * u**4 - 100)
    6
    """
    shifted = tail(u + REAL(2) ** (REAL(TAIL) / 4))
    margins = {k: margin(k, J(k)) for k in range(1, TAIL)}
    if not all(c > 0 for c in shifted.list()) or any(m.contains_zero() for m in margins.values()):
        raise ArithmeticError("the intervals do not settle the inequality")
    return max((k + 1 for k, m in margins.items() if m < 0), default=1)
