"""The start of Section 4: Table 1, and the statement of Theorem 4.1."""

from itertools import combinations
from math import lcm
from typing import Any

from jksage import curves, modular
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Scope, Section
from jksage.paper.sizes import REAL, SQRT_2, SQRT_J_BOUND, holds_from, u
from jksage.paper.values import Generator, Row
from jksage.symbols import Classes, where
from jksage.tables import TWISTS, excluded_classes, table_1

section = Section()
claim = section.claim


@claim("Section 4", "The k that the theorem leaves out", FOR_ALL_K, "periods of J_k at bad primes")
def excluded(_: Scope) -> Classes:
    return excluded_classes()


@claim("Table 1", "The rank of E_a(Q), by PARI and by mwrank", PROVED, "descent")
def rank(_: Scope) -> dict[int, list[int]]:
    return {
        a: [len(curves.generators(a)), curves.curve(a).rank(use_database=False, proof=True)]
        for a in TWISTS
    }


@claim("Table 1", "The order of the torsion of E_a(Q)", PROVED, "Sage's torsion subgroup")
def torsion(_: Scope) -> dict[int, Any]:
    return {a: curves.curve(a).torsion_order() for a in TWISTS}


@claim("Table 1", "The generator P_a, up to sign and torsion", PROVED, "saturation at all primes")
def generators(_: Scope) -> dict[int, Generator]:
    return {twist.a: Generator(twist.P) for twist in table_1().twists}


@claim("Table 1", "The a for which P_a is torsion or in 2 E_a(Q)", PROVED, "division polynomials")
def not_a_double(_: Scope) -> list[int]:
    return [t.a for t in table_1().twists if t.P.has_finite_order() or t.P.division_points(2)]


@claim("Table 1", "The classes of each twist, on admissible k", FOR_ALL_K, "first fit")
def table_1_classes(_: Scope) -> dict[int, Row]:
    return {twist.a: Row(table_1().classes(twist)) for twist in table_1().twists}


@claim("Table 1", "The pairs of printed rows that overlap", FOR_ALL_K, "a whole period")
def table_1_disjoint(scope: Scope) -> list[list[int]]:
    pairs = combinations(scope.table_1, 2)
    return [[a, b] for (a, first), (b, second) in pairs if (first & second).residues]


@claim("Table 1", "The printed rows that leave S_a or T_a", FOR_ALL_K, "a whole period")
def table_1_inside(scope: Scope) -> list[int]:
    usable = {twist.a: twist.usable for twist in table_1().twists}
    return [
        a
        for a, row in scope.table_1
        if a not in usable or (row & usable[a]).shortest() != row.shortest()
    ]


@claim("Table 1", "The admissible k that no printed row covers", FOR_ALL_K, "a whole period")
def table_1_covers(scope: Scope) -> Classes:
    sets = [excluded_classes(), *(row for _, row in scope.table_1)]
    return where(lcm(*(s.period for s in sets)), lambda k: all(k not in s for s in sets)).shortest()


@claim(
    "Theorem 4.1",
    "The admissible k for which condition (i) and is_prime differ",
    CHECKED,
    "on the curve, composites too, k <= {bound}",
)
def main_theorem(scope: Scope) -> list[int]:
    twists = {k: twist for k in scope.admissible_ks if (twist := table_1().twist(k))}
    return [
        k for k, t in twists.items() if modular.condition_i(k, t.a, t.P) != (k in scope.prime_ks)
    ]


@claim(
    "Remark 4.2",
    "The k from which 2^(k+1) > (sqrt(J_k/3) + 1)^2",
    FOR_ALL_K,
    "intervals, and a polynomial bound",
)
def remark_inequality(_: Scope) -> int:
    tail = SQRT_2 * u**2 - SQRT_J_BOUND * (1 / REAL(3).sqrt()) - 1
    return holds_from(lambda k, N: 2 ** (k + 1) - ((REAL(N) / 3).sqrt() + 1) ** 2, tail)
