"""Residue symbols as periodic functions of k > 1, and the sets S_a and T_a that they define."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import gcd, lcm, prod
from typing import Any

from jksage.mathematics.field import Element, J, K, alpha, j, sqrt_minus_7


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

    def __str__(self) -> str:
        if len(self.residues) in (0, self.period):
            return "every k > 1" if self.residues else "no k"
        return f"k = {', '.join(map(str, sorted(self.residues)))} mod {self.period}"

    def holds_class(self, residue: int, modulus: int) -> bool:
        """Whether every k congruent to `residue` belongs."""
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
        return where(self.period, lambda k: self.at(k) == value)


@cache
def odd_symbol(prime: Any) -> Symbol:
    """(j_k / prime) for an odd prime ideal. Its period is the order of alpha there.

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
    """The product of the Hilbert symbols (j_k, delta) at the two primes above 2.

    Both completions are Q_2, where a unit's square class is its residue modulo 8. For k > 1,
    j_(k+2) - j_k = 2 alpha^k (alpha^2 - 1) is a multiple of 8, so only the parity of k matters.
    """
    even, odd = (
        prod(int(K.hilbert_symbol(j(k), delta, prime)) for prime in K.primes_above(2))
        for k in (2, 3)
    )
    return Symbol(1 if even == odd else 2, lambda k: odd if k % 2 else even)


def residue_symbol(delta: Element) -> Symbol:
    """(delta / j_k) for a nonzero integer of K, by Hilbert's reciprocity law.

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
    """(a / J_k) (j_k / sqrt(-7)), which is 1 on S_a. A rational a has (a / J_k) = (a / j_k).

    >>> print(frobenius_sign(-1).equals(1))
    k = 0, 2 mod 3
    """
    return residue_symbol(K(a)) * odd_symbol(K.ideal(sqrt_minus_7))


def period_of_J(p: int) -> int:
    """The period m_p of J_k modulo an odd prime, by Lemma 4.4.

    >>> period_of_J(17)
    144
    """
    field = K.primes_above(p)[0].residue_field()
    return lcm(*(int(field(z).multiplicative_order()) for z in (K(2), alpha)))


def multiples(p: int) -> Classes:
    """The k for which the odd prime p divides J_k.

    >>> print(multiples(5))
    k = 6 mod 24
    """
    return where(period_of_J(p), lambda k: J(k) % p == 0)
