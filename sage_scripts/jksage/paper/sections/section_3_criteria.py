"""Section 3: two criteria of primality."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import gcd
from typing import Any

from sage.arith.misc import primes
from sage.rings.integer_ring import ZZ

from jksage.mathematics import manin
from jksage.mathematics.curves import Point
from jksage.mathematics.inequalities import REAL, order_bound, weak_order_bound
from jksage.paper import controls
from jksage.paper.claims import CHECKED, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey

section = Section("Section 3: two criteria of primality")
claim = section.claim

LAST_P, LAST_N, DOUBLINGS = 47, 255, 7
ON_E_MINUS_1 = f"on P_-1 and {DOUBLINGS} doublings of it, for each N prime to the discriminant"


@claim("Section 3", CHECKED, "by counting the points of every curve", controls.QUINTIC, coq="hasse")
def hasse(scope: Scope) -> Survey:
    """The primes p > 3 over which some curve breaks Hasse's bound."""
    traces = {p: manin.traces(p, scope.degree) for p in map(int, primes(5, LAST_P + 1))}
    curves = ([p, a4, a6] for p in traces for a4, a6 in traces[p])
    found = survey(curves, lambda p, a4, a6: traces[p][a4, a6] ** 2 <= 4 * p, letter="p")
    return replace(found, answer=sorted({p for p, _, _ in found.exceptions}))


section.cite(
    "goldwasser_kilian",
    "Proposition 3.2",
    "A point of large enough order modulo N proves N prime",
    "Goldwasser and Kilian",
)


@cache
def _chain(P: Point) -> list[list[Any]]:
    """P, 2P, 4P, ..., each as coprime integers [x, y, z]."""
    multiples = (2**i * P for i in range(DOUBLINGS + 1))
    return [[ZZ(c * Q[1].denominator()) for c in Q] for Q in multiples]


def _survey_zeros(scope: Scope, holds: Callable[[Any, int, list[Any], list[Any]], bool]) -> Survey:
    """The N for which holds(N, r, 2^(r-1) P, 2^r P) fails, where 2^r P is zero modulo N."""
    P = scope.named[-1].P
    chain = _chain(P)

    def always_holds(N: int) -> bool:
        zeros = (r for r in range(1, len(chain)) if chain[r][2] % N == 0)
        return all(holds(ZZ(N), r, chain[r - 1], chain[r]) for r in zeros)

    moduli = scope.moduli or range(1, LAST_N + 1)
    good = (N for N in moduli if gcd(N, int(P.curve().discriminant())) == 1)
    return survey(good, always_holds, letter="N")


@claim("Proposition 3.2", CHECKED, ON_E_MINUS_1, controls.CREDIT)
def strong_criterion(scope: Scope) -> Survey:
    """The N that meet its hypotheses and are not prime."""

    def holds(N: Any, r: int, half: list[Any], _: list[Any]) -> bool:
        met = N.gcd(half[2]) == 1 and order_bound(REAL(N)) < scope.credit * 2**r
        return not met or bool(N.is_prime())

    return _survey_zeros(scope, holds)


@claim("Proposition 3.3", CHECKED, ON_E_MINUS_1, controls.CREDIT)
def weak_criterion(scope: Scope) -> Survey:
    """The N that meet its hypotheses and are not prime."""

    def holds(N: Any, r: int, half: list[Any], _: list[Any]) -> bool:
        met = half[2] % N != 0 and weak_order_bound(REAL(N)) < scope.credit * 2**r
        return not met or bool(N.is_prime())

    return _survey_zeros(scope, holds)


@claim("Proposition 3.3", CHECKED, ON_E_MINUS_1, controls.SQUAREFREE)
def zero_is_identity(scope: Scope) -> Survey:
    """A point that is zero modulo N is the identity of E(Z/N)."""
    found = _survey_zeros(scope, lambda N, r, half, Q: Q[0] % N == 0)
    return replace(found, answer=not found.exceptions)
