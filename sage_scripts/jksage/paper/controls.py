"""Negative controls: changes to the paper's objects, under which a claim must come out false."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from jksage.mathematics import curves
from jksage.mathematics.field import K, alpha
from jksage.mathematics.tables import Twist
from jksage.paper.scope import Norms, Scope

BOUND = 12  # there are prime and composite J_k below it, and three of the twists are used


@dataclass(frozen=True)
class Control:
    words: str
    changes: Callable[[Scope], dict[str, Any]]

    def applied_to(self, scope: Scope) -> Scope:
        return replace(scope, bound=BOUND, **self.changes(scope))


def setting(words: str, **changes: Any) -> Control:
    return Control(words, lambda _: changes)


def lead(n: int) -> Control:
    return setting(f"j_k = 1 + {n} alpha^k", sequence=Norms(lead=n))


def instead_of(a: int, words: str, other: Callable[[Twist], Twist]) -> Control:
    return Control(
        words, lambda s: {"twists": tuple(other(t) if t.a == a else t for t in s.twists)}
    )


def twist(a: int, x: int, y: int, replaces: int = -6) -> Control:
    words = f"E_{a} and ({x}, {y}) for E_{replaces}"
    return instead_of(replaces, words, lambda _: Twist(a, curves.curve(a)(x, y)))


def conjugate_action(scope: Scope) -> dict[str, Any]:
    parts = (f.map_coefficients(lambda c: c.conjugate()) for f in vars(scope.action).values())
    return {"action": curves.Endomorphism(*parts)}


def conjugate_form(scope: Scope) -> dict[str, Any]:
    return {"form": curves.Montgomery(*(c.conjugate() for c in vars(scope.form).values()))}


def identity_action(_: Scope) -> dict[str, Any]:
    x, one = K["x"].gen(), K["x"].one()
    return {"action": curves.Endomorphism(x, one, one, one)}


# The sequence
LEAD_4, LEAD_8 = lead(4), lead(8)
ALPHA_SQUARED = setting("alpha^2 for alpha", sequence=Norms(base=alpha**2))
RATIONAL = setting("j_k = 1 + 2^k", sequence=Norms(lead=1, base=K(2)))

# The curves and their points
CM_BY_I = setting("the curves y^2 = x^3 + a^2 x", family=(1, 0))
SPLIT_CUBIC = setting("the curves y^2 = x^3 - a^2 x", family=(-1, 0))
OTHER_TWIST, RANK_ZERO, BAD_AT_11 = twist(-2, 0, 28), twist(1, 7, 0), twist(-11, -77, 0)
DOUBLED = instead_of(-1, "2 P_-1 for P_-1", lambda t: Twist(t.a, 2 * t.P))
CONJUGATE_ACTION = Control("the conjugate of the map alpha", conjugate_action)
IDENTITY_ACTION = Control("the identity for the map alpha", identity_action)
CONJUGATE_FORM = Control("the conjugate Montgomery form", conjugate_form)
OTHER_C = Control("C = (A - 2)/4", lambda s: {"form": replace(s.form, C=s.form.C - 1)})

# The hypotheses of the criteria
CREDIT = setting("16 times the order", credit=16)
SQUAREFREE = setting("only the squarefree N = 3, 5 and 15", moduli=(3, 5, 15))

# The printed tables
ROW_TWICE = Control("a row of Table 1 twice", lambda s: {"table_1": (*s.table_1, s.table_1[0])})
ROW_DROPPED = Control("Table 1 without its first row", lambda s: {"table_1": s.table_1[1:]})
COMPOSITE_ROW = Control("a row for J_11", lambda s: {"table_4": (*s.table_4, 11)})
