"""A sequence Norm(1 + c alpha^k), and the points that prove its primes. J and F are the two."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from sage.libs.pari.all import pari
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ

from jksage.mathematics import classfield, curves, field, modular, tables
from jksage.mathematics.field import Element

MAX_K = 50_000_000
LAST_X = 1000


@dataclass(frozen=True)
class Start:
    """A point that should have order 2^e, and the map (X - shift) * scale from the X of its
    multiples to the x of the Montgomery curve A."""

    P: curves.Point
    e: int
    A: Element
    scale: Element
    shift: Element = 0


class Sequence(ABC):
    name: str
    alpha: Element
    c: int
    limit: int  # on k, for about MAX_K bits
    tables_format: str

    def __repr__(self) -> str:
        return self.name

    def value(self, k: int) -> Element:
        """
        >>> [F.value(k) for k in (1, 2, 3, 4, 5)], J.value(3)
        ([61, 285, 1069, 4029, 16141], 23)
        """
        return ZZ((1 + self.c * self.alpha**k).norm())

    def modulo(self, k: int, d: int) -> Element:
        """The value modulo any d > 1, at the cost of log k small products.

        >>> J.modulo(50_000_000, 3), J.modulo(4, 64), F.modulo(5, 1000)
        (0, 3, 141)
        """
        residue = self.alpha.__pari__() * pari(1).Mod(d)
        return ZZ(self.alpha.parent()((1 + self.c * residue**k).liftall()).norm()) % d

    @abstractmethod
    def starts(self, k: int) -> Iterator[Start]:
        """Points to try, the likeliest first. A composite may raise ZeroDivisionError."""

    @abstractmethod
    def condition(self, k: int) -> bool | None:
        """Whether the sequence's point has the order that it has for a prime; None if k has no
        such point. It is computed modulo the value itself, composite or not."""

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """The constants that the prover reads, derived afresh."""


class SequenceJ(Sequence):
    name, alpha, c, limit = "J", field.alpha, 2, MAX_K
    tables_format = "jk-tables"

    def starts(self, k: int) -> Iterator[Start]:
        k = max(k, 2)  # Theorem 4.1 needs k > 1, and J_1 = J_2
        if twist := tables.table_1().twist(k):
            P, form = modular.reduce_point(k, twist.a, twist.P), curves.montgomery(twist.a)
            reduce = field.reduction(k, P[0].parent())
            yield Start(P, k + 1, reduce(form.A), reduce(form.B), reduce(form.gamma))

    def condition(self, k: int) -> bool | None:
        twist = tables.table_1().twist(k)
        return modular.condition_i(k, twist.a, twist.P) if twist and k > 1 else None

    def document(self) -> dict[str, Any]:
        return tables.document()


class SequenceF(Sequence):
    """Modulo a prime F_k with odd k > 1, the curve of `classfield` has Z/2^(2k+2) x Z/4."""

    name, alpha, c, limit = "F", classfield.alpha, classfield.C, MAX_K // 2
    tables_format = "jk-tables-F"

    def constants(self, k: int, ring: Any) -> tuple[Element, Element]:
        """A and T modulo F_k, for odd k. There 4 alpha^k = 1, so beta = 2 alpha^((k + 1)/2)."""
        u, v = (1 + self.c * self.alpha**k).list()
        beta = (2 * self.alpha ** ((k + 1) // 2)).polynomial().change_ring(ZZ)(-ring(u) / ring(v))
        E = classfield.curve()
        A, T = (sum(ring(c) * beta**i for i, c in enumerate(z.list())) for z in (E.A, E.T))
        return A, T

    def suits(self, N: Element, A: Element, T: Element, x: int) -> bool:
        """The rule for x: on the curve and not on its twist, and no image under the isogeny."""
        return [ZZ(t).jacobi(N) for t in (x**3 + A * x**2 + x, x - T)] == [1, -1]

    def start(self, N: Element, A: Element, x: int, e: int) -> Start:
        P, B = modular.on_montgomery(N, ZZ(A), ZZ(x))
        return Start(P, e, A, 1 / P[0].parent()(B))

    def starts(self, k: int) -> Iterator[Start]:
        N = self.value(k)
        if k == 1:
            own = classfield.own_curve(k)
            yield self.start(N, own["A"], own["x"], own["r"])
        elif k % 2:
            A, T = self.constants(k, Zmod(N))
            xs = range(2, LAST_X)
            by_the_rule = islice((x for x in xs if self.suits(N, A, T, x)), 1)
            for x in chain(by_the_rule, xs):  # no verdict rests on the rule
                if x**3 + A * x**2 + x:
                    yield self.start(N, A, x, 2 * k + 2)

    def condition(self, k: int) -> bool | None:
        if k == 1 or k % 2 == 0:
            return None
        try:
            first = next(self.starts(k))
        except ZeroDivisionError:
            return False
        return modular.has_order(first.P, first.e)

    def document(self) -> dict[str, Any]:
        return classfield.document()


J, F = SequenceJ(), SequenceF()
SEQUENCES = {sequence.name: sequence for sequence in (J, F)}


def of(certificate: Mapping[str, Any]) -> Sequence:
    return SEQUENCES[certificate.get("sequence", "J")]
