"""A sequence of norms, and the points that prove its primes. J and F are the two."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from sage.libs.pari.all import pari
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ

from jksage.mathematics import classfield, curves, field, modular, tables
from jksage.mathematics.field import Element
from jksage.mathematics.montgomery import montgomery
from jksage.mathematics.recurrence import Norms


@dataclass(frozen=True)
class Start:
    """A point that should have order 2^r, and the map (X - shift) * scale from the X of its
    multiples to the x of the Montgomery curve A."""

    P: curves.Point
    r: int
    A: Element
    scale: Element
    shift: Element = 0


class Sequence(ABC):
    """The numbers Norm(1 + lead base^k), with their test."""

    name: str
    norms: Norms

    def __repr__(self) -> str:
        return self.name

    def value(self, k: int) -> Element:
        """The k-th number, as a Sage integer.

        >>> [F.value(k) for k in (1, 2, 3, 4, 5)], J.value(3)
        ([61, 285, 1069, 4029, 16141], 23)
        """
        return self.norms.J(k)

    def modulo(self, k: int, d: int) -> Element:
        """The value modulo any d > 1, at the cost of log k small products.

        >>> J.modulo(50_000_000, 3), J.modulo(4, 64), F.modulo(5, 1000)
        (0, 3, 141)
        """
        lead, base = self.norms.lead, self.norms.base
        residue = 1 + lead * (base.__pari__() * pari(1).Mod(d)) ** k
        return ZZ(base.parent()(residue.liftall()).norm()) % d

    @abstractmethod
    def start(self, k: int) -> Start | None:
        """The point that proves the k-th number if that is prime, or None if k has no point.

        A composite may raise ZeroDivisionError.
        """

    @abstractmethod
    def condition(self, k: int) -> bool | None:
        """Whether the sequence's point has the order that it has for a prime; None if k has no
        such point. It is computed modulo the value itself, composite or not."""


class SequenceJ(Sequence):
    """J_k, with the test of Theorem 4.1."""

    name, norms = "J", Norms()

    def start(self, k: int) -> Start | None:
        """Table 1: P_a modulo J_k, for an admissible k."""
        k = max(k, 2)  # Theorem 4.1 needs k > 1, and J_1 = J_2
        if not (twist := tables.table_1().twist(k)):
            return None
        P, form = modular.reduce_point(k, twist.a, twist.P), montgomery(twist.a)
        reduce = field.reduction(field.j(k), P[0].parent())
        return Start(P, k + 1, reduce(form.A), reduce(form.B), reduce(form.gamma))

    def condition(self, k: int) -> bool | None:
        """Theorem 4.1 (i), or None where the theorem does not apply."""
        twist = tables.table_1().twist(k)
        return modular.condition_i(k, twist.a, twist.P) if twist and k > 1 else None


class SequenceF(Sequence):
    """Modulo a prime F_k with odd k > 1, the curve of `classfield` has Z/2^(2k+2) x Z/4."""

    name, norms = "F", classfield.NORMS

    def _curve_modulo(self, k: int, ring: Any) -> tuple[Element, Element]:
        """A and T modulo F_k, for odd k. There 4 alpha^k = 1, so beta = 2 alpha^((k + 1)/2)."""
        beta = field.reduction(self.norms.j(k), ring)(2 * classfield.alpha ** ((k + 1) // 2))
        E = classfield.curve()
        A, T = (sum(ring(c) * beta**i for i, c in enumerate(z.list())) for z in (E.A, E.T))
        return A, T

    def suits(self, N: Element, A: Element, T: Element, x: int) -> bool:
        """The rule for x: on the curve and not on its twist, and no image under the isogeny.

        Raises ZeroDivisionError if a symbol shows N to be composite.
        """
        values = [ZZ(x**3 + A * x**2 + x), ZZ(x - T)]
        if any(value != 0 and value.gcd(N) > 1 for value in values):
            raise ZeroDivisionError("a symbol of the rule for x meets a factor of N")
        return [value.jacobi(N) for value in values] == [1, -1]

    def start(self, k: int) -> Start | None:
        """For odd k, the point above the least x >= 2 that `suits`. F_1 has its own curve."""
        if k % 2 == 0:
            return None
        N = self.value(k)
        if k == 1:
            own = classfield.own_curve(k)
            A, x, r = own["A"], own["x"], own["r"]
        else:
            A, T = self._curve_modulo(k, Zmod(N))
            # A prime has such an x, and a composite stops the search at its least factor.
            x, r = next(x for x in range(2, N) if self.suits(N, A, T, x)), 2 * k + 2
        P, B = modular.on_montgomery(N, ZZ(A), ZZ(x))
        return Start(P, r, A, 1 / P[0].parent()(B))

    def condition(self, k: int) -> bool | None:
        """Whether that point has order 2^(2k+2), or None unless k is odd and above 1."""
        try:
            start = self.start(k) if k > 1 else None
        except ZeroDivisionError:
            return False
        return modular.has_order(start.P, start.r) if start else None


J, F = SequenceJ(), SequenceF()
SEQUENCES = {sequence.name: sequence for sequence in (J, F)}
