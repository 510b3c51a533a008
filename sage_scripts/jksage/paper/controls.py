"""Negative controls: changes to the paper's objects, under which a claim must come out false."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from jksage.mathematics import cycle, manin
from jksage.mathematics.curves import curve
from jksage.mathematics.endomorphism import Endomorphism
from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.montgomery import Montgomery
from jksage.mathematics.recurrence import Norms
from jksage.mathematics.sequences import SequenceF
from jksage.mathematics.tables import Twist
from jksage.paper.scope import Scope

BOUND = 12  # there are prime and composite J_k below it, and three of the twists are used


@dataclass(frozen=True)
class Control:
    """A change to a scope: in words, and as the fields that it replaces."""

    words: str
    changes: Callable[[Scope], dict[str, Any]]

    def applied_to(self, scope: Scope) -> Scope:
        """The changed scope, with a small bound."""
        return replace(scope, bound=BOUND, **self.changes(scope))


def setting(words: str, **changes: Any) -> Control:
    """The control that gives these fields of the scope these values."""
    return Control(words, lambda _: changes)


def _lead(n: int) -> Control:
    return setting(f"j_k = 1 + {n} alpha^k", sequence=Norms(lead=n))


def _instead_of(a: int, words: str, other: Callable[[Twist], Twist]) -> Control:
    return Control(
        words, lambda s: {"twists": tuple(other(t) if t.a == a else t for t in s.twists)}
    )


def twist(a: int, x: int, y: int, replaces: int = -6) -> Control:
    """The control that puts E_a and its point (x, y) in the place of one of the paper's twists."""
    words = f"E_{a} and ({x}, {y}) for E_{replaces}"
    return _instead_of(replaces, words, lambda _: Twist(a, curve(a)(x, y)))


def _conjugate_form(scope: Scope) -> dict[str, Any]:
    return {"form": Montgomery(*(c.conjugate() for c in vars(scope.form).values()))}


class _OtherSymbols(SequenceF):
    def suits(self, N: Element, A: Element, T: Element, x: int) -> bool:
        return not super().suits(N, A, T, x)


class _OtherMap(cycle.Isogeny):
    def phi(self, X: Element, Z: Element) -> cycle.Pair:
        return super().phi(X, -Z)


class _OtherSource(cycle.Isogeny):
    @property
    def source(self) -> cycle.MontgomeryCurve:
        return cycle.MontgomeryCurve(4 * self.e**2 + 2)


class _OtherCubic(cycle.MontgomeryCurve):
    def f(self, X: Element, Z: Element = 1) -> Element:
        return super().f(X, Z) + X * Z**2


def _other_form(a4: Element, a6: Element, t: Element, X: Element, Y: Element) -> Element:
    return manin.symmetric_form(a4, a6, t, X, Y) + t**3 * X


# The sequence
LEAD_4, LEAD_8 = _lead(4), _lead(8)
ALPHA_SQUARED = setting("alpha^2 for alpha", sequence=Norms(base=alpha**2))
CONJUGATE = setting("the conjugate of j_k", sequence=Norms(base=alpha.conjugate()))
RATIONAL = setting("j_k = 1 + 2^k", sequence=Norms(lead=1, base=K(2)))
OTHER_SYMBOLS = setting("an x that lacks the two symbols", sequence_F=_OtherSymbols())

# The curves and their points
CM_BY_I = setting("the curves y^2 = x^3 + a^2 x", family=(1, 0))
SPLIT_CUBIC = setting("the curves y^2 = x^3 - a^2 x", family=(-1, 0))
OTHER_TWIST, RANK_ZERO, BAD_AT_11 = twist(-2, 0, 28), twist(1, 7, 0), twist(-11, -77, 0)
DOUBLED = _instead_of(-1, "2 P_-1 for P_-1", lambda t: Twist(t.a, 2 * t.P))
OTHER_POINTS = (DOUBLED, OTHER_TWIST)
CONJUGATE_ACTION = Control(
    "the conjugate of the map alpha", lambda s: {"action": s.action.conjugate()}
)
IDENTITY_ACTION = setting(
    "the identity for the map alpha", action=Endomorphism(*map(K["x"], ("x", 1, 1, 1)))
)
CONJUGATE_FORM = Control("the conjugate Montgomery form", _conjugate_form)
OTHER_C = Control("C = (A - 2)/4", lambda s: {"form": replace(s.form, C=s.form.C - 1)})

# The hypotheses of the criteria
CREDIT = setting("16 times the order", credit=16)
SQUAREFREE = setting("only the squarefree N = 3, 5 and 15", moduli=(3, 5, 15))
QUINTIC = setting("x^5 for x^3", degree=5)

# The proof that cites nothing
OTHER_MAP = setting("phi(-z) for phi(z)", isogeny=_OtherMap)
OTHER_SOURCE = setting("A = 4e^2 + 2 for the source", isogeny=_OtherSource)
OTHER_CUBIC = setting("f = t^3 + At^2 + 2t", montgomery_curve=_OtherCubic)
OTHER_FORM = setting("S + t^3 X for S", symmetric_form=_other_form)

# The printed tables
ROW_TWICE = Control("a row of Table 1 twice", lambda s: {"table_1": (*s.table_1, s.table_1[0])})
ROW_DROPPED = Control("Table 1 without its first row", lambda s: {"table_1": s.table_1[1:]})
COMPOSITE_ROW = Control("a row for J_11", lambda s: {"table_4": (*s.table_4, 11)})
