"""Sections 1 to 3: the curves, the sequence, and the two criteria of primality."""

from collections.abc import Iterator
from math import gcd
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics.field import alpha
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.sizes import INTERVALS, REAL, hasse, hasse_of_third, holds_from
from jksage.paper.values import Formula, a

section = Section()
claim = section.claim


def generic_curve(scope: Scope) -> Any:
    return scope.curve(QQ["a"].fraction_field().gen())


@claim("Section 1", "The discriminant of E_a", PROVED, "with a symbolic", controls.CM_BY_I)
def discriminant(scope: Scope) -> Formula:
    return Formula(generic_curve(scope).discriminant().numerator()(a))


@claim(
    "Section 1",
    "E_a has CM by Z[alpha]: the discriminants of its endomorphism ring and of alpha",
    PROVED,
    "the j-invariant does not depend on a",
    controls.CM_BY_I,
)
def complex_multiplication(scope: Scope) -> list[int]:
    E = EllipticCurve(j=QQ(generic_curve(scope).j_invariant()))
    return [E.cm_discriminant(), alpha.minpoly().discriminant()]


@claim(
    "Section 1",
    "The norm of alpha, whence the closed form of J_k",
    PROVED,
    "in K",
    controls.ALPHA_SQUARED,
)
def norm_of_alpha(scope: Scope) -> Any:
    return scope.sequence.base.norm()


@claim("Section 1", "J_1 to J_4", PROVED, "as norms", controls.LEAD_4)
def initial_values(scope: Scope) -> list[int]:
    return [scope.sequence.J(k) for k in range(1, 5)]


@claim(
    "Section 1",
    "The k from which every 2-power order above 2^(k/2 + 1) meets Proposition 3.2",
    FOR_ALL_K,
    INTERVALS,
    controls.LEAD_8,
)
def sufficient_order(scope: Scope) -> int | str:
    return holds_from(scope.sequence, lambda t: 4 * t.half_power - hasse(t.J))


@claim(
    "Section 1",
    "The decimal digits of the last J_k of Table 4",
    PROVED,
    "as a norm",
    controls.LEAD_4,
)
def largest_digits(scope: Scope) -> Any:
    return scope.sequence.J(max(scope.table_4)).ndigits()


section.cite("hasse", "Section 3", "Hasse's bound on the number of points", "Hasse")
section.cite(
    "goldwasser_kilian",
    "Proposition 3.2",
    "A point of large enough order modulo N proves N prime",
    "Goldwasser and Kilian",
)


def doubling_steps(scope: Scope) -> Iterator[tuple[Any, int, Any, Any]]:
    """(N, b, 2^(b-1) P, 2^b P) on E_-1, as coprime [x, y, z], wherever 2^b P is zero modulo N."""
    P = scope.named[-1].P
    chain = [[ZZ(c * Q[1].denominator()) for c in Q] for Q in (2**i * P for i in range(7))]
    for N in scope.moduli:
        for b in range(1, len(chain)):
            if gcd(N, int(P.curve().discriminant())) == 1 and chain[b][2] % N == 0:
                yield ZZ(N), b, chain[b - 1], chain[b]


TOY = "2^b P_-1 for b <= 6 and N < 200"


@claim(
    "Proposition 3.2",
    "The N that meet its hypotheses and are not prime",
    CHECKED,
    TOY,
    controls.CREDIT,
)
def strong_criterion(scope: Scope) -> list[int]:
    steps = ((N, b) for N, b, half, _ in doubling_steps(scope) if N.gcd(half[2]) == 1)
    met = {N for N, b in steps if hasse(REAL(N)) < scope.credit * 2**b}
    return sorted(N for N in met if not N.is_prime())


@claim(
    "Proposition 3.3",
    "The N that meet its hypotheses and are not prime",
    CHECKED,
    TOY,
    controls.CREDIT,
)
def weak_criterion(scope: Scope) -> list[int]:
    steps = ((N, b) for N, b, half, _ in doubling_steps(scope) if half[2] % N)
    met = {N for N, b in steps if hasse_of_third(REAL(N)) < scope.credit * 2**b}
    return sorted(N for N in met if not N.is_prime())


@claim(
    "Proposition 3.3",
    "A point that is zero modulo N is the identity of E(Z/N)",
    CHECKED,
    TOY,
    controls.SQUAREFREE,
)
def zero_is_identity(scope: Scope) -> bool:
    return all(Q[0] % N == 0 for N, _, _, Q in doubling_steps(scope))
