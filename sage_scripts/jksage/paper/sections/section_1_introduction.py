"""Section 1: the curves and the sequence."""

from typing import Any

from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics.field import alpha
from jksage.mathematics.inequalities import holds_from, order_bound
from jksage.paper import controls
from jksage.paper.claims import BY_INTERVALS, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.values import Formula, a

section = Section("Section 1: the curves and the sequence")
claim = section.claim


@claim("Section 1", PROVED, "with a symbolic", controls.CM_BY_I)
def discriminant(scope: Scope) -> Formula:
    """The discriminant of E_a."""
    return Formula(scope.generic_curve.discriminant().numerator()(a))


@claim("Section 1", PROVED, "the j-invariant does not depend on a", controls.CM_BY_I)
def complex_multiplication(scope: Scope) -> list[int]:
    """E_a has CM by Z[alpha]: the discriminants of its endomorphism ring and of alpha."""
    E = EllipticCurve(j=QQ(scope.generic_curve.j_invariant()))
    return [E.cm_discriminant(), alpha.minpoly().discriminant()]


@claim("Section 1", PROVED, "in K", controls.ALPHA_SQUARED)
def norm_of_alpha(scope: Scope) -> Any:
    """The norm of alpha, whence the closed form of J_k."""
    return scope.sequence.base.norm()


@claim("Section 1", PROVED, "as norms", controls.LEAD_4)
def initial_values(scope: Scope) -> list[int]:
    """J_1 to J_4."""
    return [scope.sequence.J(k) for k in range(1, 5)]


@claim("Section 1", FOR_ALL_K, BY_INTERVALS, controls.LEAD_8)
def sufficient_order(scope: Scope) -> int | str:
    """The k from which every 2-power order above 2^(k/2 + 1) meets Proposition 3.2."""
    return holds_from(scope.sequence, lambda t: 4 * t.half_power - order_bound(t.J))


@claim("Section 1", PROVED, "as a norm", controls.LEAD_4)
def largest_digits(scope: Scope) -> Any:
    """The decimal digits of the last J_k of Table 4."""
    return scope.sequence.J(max(scope.table_4)).ndigits()
