"""Sections 4.2 and 4.3: the residue symbols that define S_a and T_a, as periodic functions of k."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import lcm, prod
from typing import Any

from jksage.mathematics.classes import Classes, where
from jksage.mathematics.field import Element, K, alpha, j, sqrt_minus_7


@dataclass(frozen=True)
class Symbol:
    """A function from k > 1 to {-1, 0, 1}, with a proved period."""

    period: int
    at: Callable[[int], int]

    def __mul__(self, other: "Symbol") -> "Symbol":
        return Symbol(lcm(self.period, other.period), lambda k: self.at(k) * other.at(k))

    def __pow__(self, exponent: int) -> "Symbol":
        return Symbol(self.period, lambda k: int(self.at(k) ** exponent))

    def equals(self, value: int) -> Classes:
        """The k at which the symbol has this value."""
        return where(self.period, lambda k: self.at(k) == value)


@cache
def odd_symbol(prime: Any) -> Symbol:
    """Lemma 4.8: (j_k / prime) for an odd prime ideal. Its period is the order of alpha there.

    >>> print(odd_symbol(K.ideal(sqrt_minus_7)).equals(1))
    k = 1 mod 3
    """
    root = prime.residue_field()(alpha)
    period = int(root.multiplicative_order())

    @cache
    def at(exponent: int) -> int:
        residue = 1 + 2 * root**exponent
        return 0 if residue == 0 else 1 if residue.is_square() else -1

    return Symbol(period, lambda k: at(k % period))


def dyadic_symbol(delta: Element) -> Symbol:
    """Lemma 4.12: the product of the Hilbert symbols (j_k, delta) at the two primes above 2.

    Both completions are Q_2, where a unit's square class is its residue modulo 8. For k > 1,
    j_(k+2) - j_k = 2 alpha^k (alpha^2 - 1) is a multiple of 8, so only the parity of k matters.
    """
    even, odd = (
        prod(int(K.hilbert_symbol(j(k), delta, prime)) for prime in K.primes_above(2))
        for k in (2, 3)
    )
    return Symbol(1 if even == odd else 2, lambda k: odd if k % 2 else even)


def residue_symbol(delta: Element) -> Symbol:
    """Lemmas 4.12 and 4.13: (delta / j_k) for a nonzero integer of K, by Hilbert's reciprocity law.

    Nothing is assumed about j_k: it may be composite, or divisible by a rational prime.

    >>> print(residue_symbol(alpha).equals(-1))
    every k > 1
    """
    symbol = dyadic_symbol(K(delta))
    for prime, exponent in K.ideal(delta).factor():
        if prime.norm() != 2:
            symbol *= odd_symbol(prime) ** exponent
    return symbol


def frobenius_sign(a: int) -> Symbol:
    """Lemma 4.8: (a / J_k) (j_k / sqrt(-7)), which is 1 on S_a. Here (a / J_k) = (a / j_k).

    >>> print(frobenius_sign(-1).equals(1))
    k = 0, 2 mod 3
    """
    return residue_symbol(K(a)) * odd_symbol(K.ideal(sqrt_minus_7))
