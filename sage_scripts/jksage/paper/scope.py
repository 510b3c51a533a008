"""What the claims are about. They take it from here, so that a control can change any of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics import curves, cycle, manin, sequences
from jksage.mathematics.classes import Classes
from jksage.mathematics.endomorphism import Endomorphism, alpha_action
from jksage.mathematics.field import Element, K
from jksage.mathematics.montgomery import Montgomery, montgomery
from jksage.mathematics.recurrence import Norms
from jksage.mathematics.reductions import Reduction
from jksage.mathematics.tables import Twist, table_1

CERTIFICATES = Path(__file__).resolve().parents[3] / "proofs" / "primes"

_reduction = cache(Reduction)


@cache
def is_prime(N: Element) -> bool:
    """Whether a Sage integer is prime, by a proof that owes nothing to the paper."""
    return bool(N.is_prime(proof=True))


@dataclass(frozen=True)
class Scope:
    """The objects of the paper, and the largest k of the claims that are checked to a bound."""

    bound: int
    # The three printed things that some claims have as their subject.
    excluded: Classes
    table_1: tuple[tuple[int, Classes], ...]
    table_4: tuple[int, ...]
    # The paper's objects, as Sage derives them.
    sequence: Norms = field(default_factory=Norms)
    family: tuple[int, int] = (curves.A4, curves.A6)
    twists: tuple[Twist, ...] = field(default_factory=lambda: table_1().twists)
    action: Endomorphism = field(default_factory=alpha_action)
    form: Montgomery = field(default_factory=lambda: montgomery(1))
    certificates: Path = CERTIFICATES
    # For what holds on every curve: the N to try if not all, how many times its order a point is
    # credited with, and the degree of the curve's equation.
    moduli: tuple[int, ...] = ()
    credit: int = 1
    degree: int = 3
    # This project's own objects.
    sequence_F: sequences.SequenceF = sequences.F
    isogeny: type[cycle.Isogeny] = cycle.Isogeny
    montgomery_curve: type[cycle.MontgomeryCurve] = cycle.MontgomeryCurve
    symmetric_form: Callable[..., Element] = manin.symmetric_form

    @property
    def ks(self) -> range:
        """Each k > 1 up to the bound."""
        return range(2, self.bound + 1)

    @cached_property
    def prime_ks(self) -> list[int]:
        """Those for which J_k is prime."""
        return [k for k in self.ks if self.is_prime(k)]

    @cached_property
    def admissible(self) -> dict[int, Twist]:
        """Those that Theorem 4.1 admits, each with its twist."""
        return {k: twist for k in self.ks if (twist := self.twist(k))}

    @property
    def named(self) -> dict[int, Twist]:
        """The twists by the paper's a, whatever a control has put in their place."""
        return dict(zip(curves.TWISTS, self.twists, strict=True))

    def is_prime(self, k: int) -> bool:
        """Whether J_k is prime."""
        return is_prime(self.sequence.J(k))

    def twist(self, k: int) -> Twist | None:
        """The twist that Table 1 gives this k, or None."""
        row = table_1().twist(k)
        return self.named[row.a] if row else None

    def reduction(self, k: int, a: int) -> Reduction:
        """The twist that stands for the paper's E_a, modulo a prime J_k."""
        return _reduction(k, self.named[a], self.action)

    def curve(self, a: Element) -> Any:
        """E_a, for a number or a symbol a."""
        return EllipticCurve([self.family[0] * a**2, self.family[1] * a**3])

    @property
    def generic_curve(self) -> Any:
        """E_a over Q(a)."""
        return self.curve(QQ["a"].fraction_field().gen())

    def cubic(self, x: Element, a: Element) -> Element:
        """The right side of the equation of E_a, at x."""
        return x**3 + self.family[0] * a**2 * x + self.family[1] * a**3

    def roots_of_cubic(self, a: Element) -> list[Element]:
        """Its roots in K(a), for a symbol a. As it is a form, they are multiples of a."""
        for_1 = self.cubic(K["x"].gen(), 1).roots(multiplicities=False)
        return [root * a for root in for_1 if self.cubic(root * a, a) == 0]
