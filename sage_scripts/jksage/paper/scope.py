"""What the claims are about. They take it from here, so that a control can change any of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics import curves
from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.symbols import Classes, where
from jksage.mathematics.tables import TWISTS, Twist, table_1

CERTIFICATES = Path(__file__).resolve().parents[3] / "proofs" / "primes"


@dataclass(frozen=True)
class Norms:
    """j_k = 1 + lead base^k, and its norm J_k."""

    lead: int = 2
    base: Element = alpha

    def j(self, k: int) -> Element:
        return 1 + self.lead * self.base**k

    def J(self, k: int) -> Any:
        return ZZ(self.j(k).norm())

    def annihilator(self) -> Any:
        """J_k is a sum of multiples of the k-th powers of this polynomial's roots."""
        roots = [
            first * second for first in (1, self.base) for second in (1, self.base.conjugate())
        ]
        return K["t"].prod(K["t"].gen() - root for root in roots).change_ring(ZZ)

    def cycle(self, n: int, start: int = 1) -> list[int]:
        """One least period of J_k modulo n, for k >= start, indexed by k modulo its length.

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
        """The k whose J_k modulo n meets the condition."""
        residues = self.cycle(n, start)
        return where(len(residues), lambda k: condition(residues[k % len(residues)])).shortest()

    def multiples(self, n: int) -> Classes:
        return self.classes(n, lambda residue: residue == 0)


@cache
def prime_ks(sequence: Norms, bound: int) -> list[int]:
    return [k for k in range(2, bound + 1) if sequence.J(k).is_prime(proof=True)]


@dataclass(frozen=True)
class Scope:
    bound: int
    # The three printed things that some claims have as their subject.
    excluded: Classes
    table_1: tuple[tuple[int, Classes], ...]
    table_4: tuple[int, ...]
    # The paper's objects, as Sage derives them.
    sequence: Norms = Norms()
    family: tuple[int, int] = (curves.A4, curves.A6)
    twists: tuple[Twist, ...] = field(default_factory=lambda: table_1().twists)
    action: curves.Endomorphism = field(default_factory=curves.alpha_action)
    form: curves.Montgomery = field(default_factory=lambda: curves.montgomery(1))
    certificates: Path = CERTIFICATES
    # For the criteria of primality, which hold on every curve: the N that they are tried on, and
    # how many times its order a point is credited with.
    moduli: tuple[int, ...] = tuple(range(1, 200))
    credit: int = 1

    @property
    def prime_ks(self) -> list[int]:
        return prime_ks(self.sequence, self.bound)

    @property
    def named(self) -> dict[int, Twist]:
        """By the paper's a, whatever a control has put in its place."""
        return dict(zip(TWISTS, self.twists, strict=True))

    def twist(self, k: int) -> Twist | None:
        row = table_1().twist(k)
        return self.named[row.a] if row else None

    def admissible(self, least: int = 2) -> list[tuple[int, Twist]]:
        """Each admissible k up to the bound, with its twist."""
        return [(k, twist) for k in range(least, self.bound + 1) if (twist := self.twist(k))]

    def cubic(self, x: Element, a: Element) -> Element:
        return x**3 + self.family[0] * a**2 * x + self.family[1] * a**3

    def curve(self, a: Element) -> Any:
        return EllipticCurve([self.family[0] * a**2, self.family[1] * a**3])
