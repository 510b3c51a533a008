"""Section 4.4: the proof of Theorem 4.1, and Pinch's remark."""

from typing import Any

from jksage.paper import reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, Scope, Section
from jksage.paper.sizes import (
    FOURTH_ROOT_J_BOUND,
    REAL,
    SQRT_2,
    SQRT_J_BOUND,
    hasse,
    holds_from,
    u,
)
from jksage.symbols import multiples
from jksage.tables import bad_primes, table_1

section = Section()
claim = section.claim
INTERVALS = "intervals, and a polynomial bound"


@claim(
    "Section 4.4", "The (a, p) where p divides disc(E_a) and a J_k of a's row", FOR_ALL_K, "periods"
)
def good_reduction(_: Scope) -> list[list[int]]:
    return [
        [twist.a, p]
        for twist in table_1().twists
        for p in bad_primes([twist.a])
        if (multiples(p) & table_1().classes(twist)).residues
    ]


@claim("Section 4.4", "The k from which 2^(k+1) > ((3 2^(k+1))^(1/4) + 1)^2", FOR_ALL_K, INTERVALS)
def first_inequality(_: Scope) -> int:
    tail = SQRT_2 * u**2 - REAL(6).sqrt().sqrt() * u - 1
    return holds_from(lambda k, N: 2 ** (k + 1) - hasse(3 * 2 ** (k + 1)), tail)


@claim("Section 4.4", "3 2^(k+1) > J_k for k > 2", FOR_ALL_K, INTERVALS)
def second_inequality(_: Scope) -> bool:
    return holds_from(lambda k, N: REAL(3 * 2 ** (k + 1) - N), 6 * u**4 - SQRT_J_BOUND**2) <= 3


@claim("Section 4.4", "The k from which 2^(k+1) > (J_k^(1/4) + 1)^2", FOR_ALL_K, INTERVALS)
def order_is_large(_: Scope) -> int:
    return holds_from(lambda k, N: 2 ** (k + 1) - hasse(N), SQRT_2 * u**2 - FOURTH_ROOT_J_BOUND - 1)


@claim(
    "Remark 4.15",
    "The (k, a) where, for P_a or 2 P_a, 'in 2E' and 'every x - e_i is a square' differ",
    CHECKED,
    reductions.METHOD,
)
def pinch(scope: Scope) -> list[list[int]]:
    def holds(E: reductions.Reduction, P: Any) -> bool:
        squares = all((P[0] - e).is_square() for e in E.roots)
        return bool(P.is_zero() or E.is_double(P) == squares)

    return reductions.exceptions(scope, lambda E: holds(E, E.P) and holds(E, 2 * E.P))
