"""Section 4.1: J_k as a linear recurrence, and its periods."""

from collections.abc import Callable
from dataclasses import dataclass
from math import lcm
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.mathematics.classes import Classes, where
from jksage.mathematics.field import Element, J, K, alpha


@dataclass(frozen=True)
class Norms:
    """j_k = 1 + lead base^k, and its norm J_k. By default, these are the paper's."""

    lead: int = 2
    base: Element = alpha

    def j(self, k: int) -> Element:
        """The k-th element."""
        return 1 + self.lead * self.base**k

    def J(self, k: int) -> Any:
        """Its norm, a Sage integer."""
        return ZZ(self.j(k).norm())

    def annihilator(self) -> Any:
        """Lemma 4.4: J_k is a sum of multiples of the k-th powers of this polynomial's roots."""
        roots = [
            first * second for first in (1, self.base) for second in (1, self.base.conjugate())
        ]
        return K["t"].prod(K["t"].gen() - root for root in roots).change_ring(ZZ)

    def cycle(self, n: int, start: int = 1) -> list[int]:
        """One least period of J_k modulo n, for k >= start, indexed by k modulo its length.

        Raises ArithmeticError if the sequence is not periodic from there.

        >>> Norms().cycle(7), Norms().cycle(8, start=2)
        ([2, 4, 4], [3, 7])
        """
        weights = [-int(c) for c in self.annihilator().list()[:4]]
        terms = [int(self.J(start + i) % n) for i in range(4)]
        for m in range(1, n**4 + 1):
            terms.append(sum(w * term for w, term in zip(weights, terms[-4:], strict=True)) % n)
            if terms[m:] == terms[:4]:
                return [terms[(k - start) % m] for k in range(m)]
        raise ArithmeticError(f"J_k modulo {n} is not periodic from k = {start}")

    def classes(self, n: int, condition: Callable[[int], bool], start: int = 1) -> Classes:
        """The k whose J_k modulo n meets the condition, from the `cycle` with this start."""
        residues = self.cycle(n, start)
        return where(len(residues), lambda k: condition(residues[k % len(residues)])).shortest()

    def multiples(self, n: int) -> Classes:
        """Lemma 4.5: the k for which n divides J_k, from its `cycle`."""
        return self.classes(n, lambda residue: residue == 0)


def period_of_J(p: int) -> int:
    """Lemma 4.4: the period m_p of J_k modulo an odd prime, from the orders of 2 and alpha.

    >>> period_of_J(17)
    144
    """
    field = K.primes_above(p)[0].residue_field()
    return lcm(*(int(field(z).multiplicative_order()) for z in (K(2), alpha)))


def multiples(p: int) -> Classes:
    """Lemma 4.5: the k for which the odd prime p divides J_k, with the period m_p.

    >>> print(multiples(5))
    k = 6 mod 24
    """
    return where(period_of_J(p), lambda k: J(k) % p == 0)
