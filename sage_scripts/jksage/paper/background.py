"""Sections 1 to 3: the curves, the sequence, and the two criteria of primality."""

from collections.abc import Iterator
from math import gcd
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage import curves
from jksage.field import J, alpha
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Scope, Section
from jksage.paper.sizes import FOURTH_ROOT_J_BOUND, REAL, SQRT_2, hasse, holds_from, u
from jksage.paper.values import Formula, a

section = Section()
claim = section.claim
SMALL_N = range(1, 200)


def generic_curve() -> Any:
    t = QQ["a"].fraction_field().gen()
    return EllipticCurve([curves.A4 * t**2, curves.A6 * t**3])


@claim("Section 1", "The discriminant of E_a", PROVED, "with a symbolic")
def discriminant(_: Scope) -> Formula:
    return Formula(generic_curve().discriminant().numerator()(a))


@claim(
    "Section 1",
    "E_a has CM by Z[alpha]: the discriminants of its endomorphism ring and of alpha",
    PROVED,
    "the j-invariant does not depend on a",
)
def complex_multiplication(_: Scope) -> list[int]:
    E = EllipticCurve(j=QQ(generic_curve().j_invariant()))
    return [E.cm_discriminant(), alpha.minpoly().discriminant()]


@claim("Section 1", "The norm of alpha, whence the closed form of J_k", PROVED, "in K")
def norm_of_alpha(_: Scope) -> Any:
    return alpha.norm()


@claim("Section 1", "J_1 to J_4", PROVED, "as norms")
def initial_values(_: Scope) -> list[int]:
    return [J(k) for k in range(1, 5)]


@claim(
    "Section 1",
    "The k from which every 2-power order above 2^(k/2 + 1) meets Proposition 3.2",
    FOR_ALL_K,
    "intervals, and a polynomial bound",
)
def sufficient_order(_: Scope) -> int:
    tail = 2 * SQRT_2 * u**2 - (FOURTH_ROOT_J_BOUND + 1) ** 2
    return holds_from(lambda k, N: REAL(2 ** (k // 2 + 2)) - hasse(N), tail)


@claim("Section 1", "The decimal digits of the last J_k of Table 4", PROVED, "as a norm")
def largest_digits(scope: Scope) -> Any:
    return J(max(scope.table_4)).ndigits()


section.cite("hasse", "Section 3", "Hasse's bound on the number of points", "Hasse")
section.cite(
    "goldwasser_kilian",
    "Proposition 3.2",
    "A point of large enough order modulo N proves N prime",
    "Goldwasser and Kilian",
)


def doubling_steps() -> Iterator[tuple[Any, int, Any, Any]]:
    """(N, b, 2^(b-1) P, 2^b P) on E_-1, as coprime [x, y, z], wherever 2^b P is zero modulo N."""
    (P,) = curves.generators(-1)
    chain = [[ZZ(c * Q[1].denominator()) for c in Q] for Q in (2**i * P for i in range(7))]
    for N in SMALL_N:
        for b in range(1, len(chain)):
            if gcd(N, int(P.curve().discriminant())) == 1 and chain[b][2] % N == 0:
                yield ZZ(N), b, chain[b - 1], chain[b]


TOY = f"2^b P_-1 for b <= 6 and N < {SMALL_N.stop}"


@claim("Proposition 3.2", "The N that meet its hypotheses and are not prime", CHECKED, TOY)
def strong_criterion(_: Scope) -> list[int]:
    met = {N for N, b, half, _ in doubling_steps() if N.gcd(half[2]) == 1 and hasse(N) < 2**b}
    return sorted(N for N in met if not N.is_prime())


@claim("Proposition 3.3", "The N that meet its hypotheses and are not prime", CHECKED, TOY)
def weak_criterion(_: Scope) -> list[int]:
    steps = doubling_steps()
    met = {N for N, b, half, _ in steps if half[2] % N and ((REAL(N) / 3).sqrt() + 1) ** 2 < 2**b}
    return sorted(N for N in met if not N.is_prime())


@claim("Proposition 3.3", "A point that is zero modulo N is the identity of E(Z/N)", CHECKED, TOY)
def zero_is_identity(_: Scope) -> bool:
    return all(Q[0] % N == 0 for N, _, _, Q in doubling_steps())
