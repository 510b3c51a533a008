"""Section 4.4: Table 1, derived from the curve family and the five values of a."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from math import lcm
from operator import or_

from sage.rings.integer_ring import ZZ

from jksage.mathematics import endomorphism
from jksage.mathematics.classes import Classes
from jksage.mathematics.curves import TWISTS, Point, bad_primes
from jksage.mathematics.field import Element
from jksage.mathematics.generators import generators
from jksage.mathematics.recurrence import multiples
from jksage.mathematics.symbols import frobenius_sign, residue_symbol


@dataclass(frozen=True)
class Twist:
    """A twisting parameter with a rational point, and what follows from the two."""

    a: int
    P: Point

    @cached_property
    def delta(self) -> Element:
        """Lemma 4.11: delta_a."""
        return endomorphism.delta(self.a, self.P)

    @cached_property
    def S(self) -> Classes:
        """Table 2: the set S_a."""
        return frobenius_sign(self.a).equals(1)

    @cached_property
    def T(self) -> Classes:
        """Lemma 4.13: the set T_a."""
        return residue_symbol(self.delta).equals(-1)

    @cached_property
    def usable(self) -> Classes:
        """Lemma 4.14: the k that this twist can decide."""
        return self.S & self.T


@dataclass(frozen=True)
class Table:
    """For each class of k, the twist that decides it, or None where a bad prime divides J_k."""

    twists: tuple[Twist, ...]
    rows: tuple[Twist | None, ...]

    @property
    def modulus(self) -> int:
        """The number of classes."""
        return len(self.rows)

    def twist(self, k: int) -> Twist | None:
        """The twist that decides this k, or None."""
        return self.rows[k % self.modulus]

    def classes(self, twist: Twist | None) -> Classes:
        """The k that have this twist, or that have none."""
        return Classes(self.modulus, frozenset(c for c, t in enumerate(self.rows) if t is twist))


def first_fit(twists: Sequence[Twist], excluded: Classes) -> Table:
    """Table 1: each class gets the first twist that is usable on all of it, for the least modulus.

    Raises ArithmeticError unless the twists cover every k that is not excluded.
    """
    for modulus in ZZ(lcm(excluded.period, *(t.usable.period for t in twists))).divisors():
        rows: list[Twist | None] = []
        for c in range(modulus):
            fit = next((t for t in twists if t.usable.holds_class(c, int(modulus))), None)
            if excluded.holds_class(c, int(modulus)):
                rows.append(None)
            elif fit is not None:
                rows.append(fit)
            else:
                break
        else:
            return Table(tuple(twists), tuple(rows))
    raise ArithmeticError("the twists do not cover every admissible k")


@cache
def excluded_classes() -> Classes:
    """Theorem 4.1 leaves these k out: one of the twists has bad reduction at a factor of J_k.

    >>> print(excluded_classes())
    k = 0, 6, 8, 16 mod 24
    """
    return reduce(or_, map(multiples, bad_primes())).shortest()


@cache
def table_1() -> Table:
    """Table 1, for the paper's five twists.

    >>> table_1().modulus, table_1().twist(7729).a
    (72, -111)
    """
    twists = []
    for a in TWISTS:
        (P,) = generators(a)
        twists.append(Twist(a, P))
    return first_fit(twists, excluded_classes())
