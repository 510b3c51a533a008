"""The start of Section 4: Table 1, and the statement of Theorem 4.1."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations, islice
from math import lcm
from operator import or_

from jksage.mathematics import curves, modular
from jksage.mathematics.field import K, alpha
from jksage.mathematics.symbols import Classes, where
from jksage.mathematics.tables import bad_primes, excluded_classes, first_fit
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.sizes import INTERVALS, hasse_of_third, holds_from
from jksage.paper.values import Generator, Row

section = Section()
claim = section.claim


@claim(
    "Section 4",
    "The k where 'J_k is prime' and 'j_k is prime in O_K' differ",
    CHECKED,
    "1 < k <= {bound}",
    controls.RATIONAL,
)
def prime_in_K(scope: Scope) -> list[int]:
    ks = range(2, scope.bound + 1)
    return [k for k in ks if K.ideal(scope.sequence.j(k)).is_prime() != (k in scope.prime_ks)]


@claim(
    "Section 4",
    "No j_k is rational, so none is a prime of O_K whose norm is a square",
    FOR_ALL_K,
    "j_k - 1 has unequal valuations at the two primes above 2",
    controls.RATIONAL,
)
def never_rational(scope: Scope) -> bool:
    # The lead is rational, so the two valuations differ by k times as much as those of the base.
    base = scope.sequence.base
    return bool(base.valuation(K.ideal(alpha)) != base.valuation(K.ideal(alpha.conjugate())))


@claim(
    "Section 4",
    "The k that the theorem leaves out",
    FOR_ALL_K,
    "periods of J_k at bad primes",
    controls.LEAD_4,
)
def excluded(scope: Scope) -> Classes:
    primes = bad_primes([twist.a for twist in scope.twists])
    return reduce(or_, map(scope.sequence.multiples, primes)).shortest()


@claim(
    "Table 1", "The rank of E_a(Q), by PARI and by mwrank", PROVED, "descent", controls.RANK_ZERO
)
def rank(scope: Scope) -> dict[int, list[int]]:
    return {
        name: [len(curves.generators(t.a)), t.P.curve().rank(use_database=False, proof=True)]
        for name, t in scope.named.items()
    }


@claim(
    "Table 1",
    "The generator P_a, up to sign and torsion",
    PROVED,
    "saturation at all primes",
    controls.OTHER_TWIST,
)
def generators(scope: Scope) -> dict[int, Generator]:
    return {name: Generator(*curves.generators(t.a)) for name, t in scope.named.items()}


@claim(
    "Table 1",
    "The a for which P_a is torsion or in 2 E_a(Q)",
    PROVED,
    "division polynomials",
    controls.DOUBLED,
    controls.RANK_ZERO,
)
def not_a_double(scope: Scope) -> list[int]:
    return [t.a for t in scope.twists if t.P.has_finite_order() or t.P.division_points(2)]


@claim(
    "Table 1",
    "The classes of each twist, on admissible k",
    FOR_ALL_K,
    "first fit",
    controls.OTHER_TWIST,
)
def table_1_classes(scope: Scope) -> dict[int, Row]:
    table = first_fit(scope.twists, excluded_classes())
    return {name: Row(table.classes(twist)) for name, twist in scope.named.items()}


@claim(
    "Table 1",
    "The pairs of printed rows that overlap",
    FOR_ALL_K,
    "a whole period",
    controls.ROW_TWICE,
)
def table_1_disjoint(scope: Scope) -> list[list[int]]:
    pairs = combinations(scope.table_1, 2)
    return [[a, b] for (a, first), (b, second) in pairs if (first & second).residues]


@claim(
    "Table 1",
    "The printed rows that leave S_a or T_a",
    FOR_ALL_K,
    "a whole period",
    controls.OTHER_TWIST,
    controls.DOUBLED,
)
def table_1_inside(scope: Scope) -> list[int]:
    usable = {name: twist.usable for name, twist in scope.named.items()}
    return [
        a
        for a, row in scope.table_1
        if a not in usable or (row & usable[a]).shortest() != row.shortest()
    ]


@claim(
    "Table 1",
    "The admissible k that no printed row covers",
    FOR_ALL_K,
    "a whole period",
    controls.ROW_DROPPED,
)
def table_1_covers(scope: Scope) -> Classes:
    sets = [excluded_classes(), *(row for _, row in scope.table_1)]
    return where(lcm(*(s.period for s in sets)), lambda k: all(k not in s for s in sets)).shortest()


@claim(
    "Theorem 4.1",
    "The admissible k for which condition (i) and is_prime differ",
    CHECKED,
    "on the curve, composites too, k <= {bound}",
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def main_theorem(scope: Scope) -> list[int]:
    rows = scope.admissible()
    return [k for k, t in rows if modular.condition_i(k, t.a, t.P) != (k in scope.prime_ks)]


@claim(
    "Remark 4.2",
    "The k from which 2^(k+1) > (sqrt(J_k/3) + 1)^2",
    FOR_ALL_K,
    INTERVALS,
    controls.LEAD_4,
)
def remark_inequality(scope: Scope) -> int | str:
    return holds_from(scope.sequence, lambda t: 2 * t.power - hasse_of_third(t.J))


def zero_modulo(P: curves.Point, N: int) -> Iterator[bool]:
    """Whether N divides the z of P, 2P, 4P, ..., for any N prime to the discriminant.

    With e^2 the denominator of x, z is e^3. Doubling x = X/Z brings in common factors only at the
    bad primes, so modulo N^2, Z is e^2 times a unit. And N divides e^3 when N^2 divides Z^3.

    >>> list(islice(zero_modulo(curves.curve(-1)(1, 8), 11), 4))
    [False, False, False, True]
    """
    a4, a6, modulus = int(P.curve().a4()), int(P.curve().a6()), int(N) ** 2
    X, Z = int(P[0].numerator()), int(P[0].denominator())
    while True:
        yield Z**3 % modulus == 0
        top = (X**2 - a4 * Z**2) ** 2 - 8 * a6 * X * Z**3
        X, Z = top % modulus, 4 * Z * (X**3 + a4 * X * Z**2 + a6 * Z**3) % modulus


@claim(
    "Remark 4.2",
    "The admissible k for which condition (iii) and is_prime differ",
    CHECKED,
    "the z of the rational points, composites too, 6 <= k <= {bound}",
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def third_condition(scope: Scope) -> list[int]:
    def holds(k: int, P: curves.Point) -> bool:
        return list(islice(zero_modulo(P, scope.sequence.J(k)), k, k + 2)) == [False, True]

    return [k for k, t in scope.admissible(least=6) if holds(k, t.P) != (k in scope.prime_ks)]
