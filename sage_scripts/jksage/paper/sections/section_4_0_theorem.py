"""Section 4: Table 1 and Theorem 4.1."""

from functools import reduce
from itertools import combinations, islice
from math import lcm
from operator import or_

from jksage.mathematics import generators as rational
from jksage.mathematics import modular
from jksage.mathematics.classes import Classes, where
from jksage.mathematics.curves import bad_primes
from jksage.mathematics.field import K, alpha
from jksage.mathematics.inequalities import holds_from, weak_order_bound
from jksage.mathematics.tables import excluded_classes, first_fit
from jksage.paper import controls
from jksage.paper.claims import BY_INTERVALS, CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey
from jksage.paper.values import Generator, Row

section = Section("Section 4: Table 1 and Theorem 4.1")
claim = section.claim


@claim("Section 4", CHECKED, "by Sage's test of ideals", controls.RATIONAL)
def prime_in_K(scope: Scope) -> Survey:
    """The k where 'J_k is prime' and 'j_k is prime in O_K' differ."""
    return survey(scope.ks, lambda k: K.ideal(scope.sequence.j(k)).is_prime() == scope.is_prime(k))


@claim(
    "Section 4",
    FOR_ALL_K,
    "j_k - 1 has unequal valuations at the two primes above 2",
    controls.RATIONAL,
)
def never_rational(scope: Scope) -> bool:
    """No j_k is rational, so none is a prime of O_K whose norm is a square."""
    # The lead is rational, so the two valuations differ by k times as much as those of the base.
    base = scope.sequence.base
    return bool(base.valuation(K.ideal(alpha)) != base.valuation(K.ideal(alpha.conjugate())))


@claim("Section 4", FOR_ALL_K, "periods of J_k at bad primes", controls.LEAD_4)
def excluded(scope: Scope) -> Classes:
    """The k that the theorem leaves out."""
    primes = bad_primes(tuple(twist.a for twist in scope.twists))
    return reduce(or_, map(scope.sequence.multiples, primes)).shortest()


@claim("Table 1", PROVED, "descent", controls.RANK_ZERO)
def rank(scope: Scope) -> dict[int, list[int]]:
    """The rank of E_a(Q) by PARI, and mwrank's upper bound on it."""
    return {
        name: [len(rational.independent_points(t.a)), rational.selmer_bound(t.a)]
        for name, t in scope.named.items()
    }


@claim(
    "Table 1",
    PROVED,
    "division by each prime up to a proved bound on the index",
    controls.OTHER_TWIST,
)
def generators(scope: Scope) -> dict[int, Generator]:
    """The generator P_a, up to sign and torsion."""
    return {name: Generator(*rational.generators(t.a)) for name, t in scope.named.items()}


@claim("Table 1", PROVED, "division polynomials", controls.DOUBLED, controls.RANK_ZERO)
def not_a_double(scope: Scope) -> list[int]:
    """The a for which P_a is torsion or in 2 E_a(Q)."""
    return [t.a for t in scope.twists if t.P.has_finite_order() or t.P.division_points(2)]


@claim("Table 1", FOR_ALL_K, "first fit", controls.OTHER_TWIST)
def table_1_classes(scope: Scope) -> dict[int, Row]:
    """The classes of each twist, on admissible k."""
    table = first_fit(scope.twists, excluded_classes())
    return {name: Row(table.classes(twist)) for name, twist in scope.named.items()}


@claim("Table 1", FOR_ALL_K, "a whole period", controls.ROW_TWICE)
def table_1_disjoint(scope: Scope) -> list[list[int]]:
    """The pairs of printed rows that overlap."""
    pairs = combinations(scope.table_1, 2)
    return [[a, b] for (a, first), (b, second) in pairs if (first & second).residues]


@claim("Table 1", FOR_ALL_K, "a whole period", controls.OTHER_TWIST, controls.DOUBLED)
def table_1_inside(scope: Scope) -> list[int]:
    """The printed rows that leave S_a or T_a."""
    usable = {name: twist.usable for name, twist in scope.named.items()}
    return [a for a, row in scope.table_1 if not (a in usable and row <= usable[a])]


@claim("Table 1", FOR_ALL_K, "a whole period", controls.ROW_DROPPED)
def table_1_covers(scope: Scope) -> Classes:
    """The admissible k that no printed row covers."""
    sets = [excluded_classes(), *(row for _, row in scope.table_1)]
    return where(lcm(*(s.period for s in sets)), lambda k: all(k not in s for s in sets)).shortest()


@claim(
    "Theorem 4.1",
    CHECKED,
    "on the curve, composites too",
    *controls.OTHER_POINTS,
    coq="theorem_4_1",
)
def main_theorem(scope: Scope) -> Survey:
    """The admissible k for which condition (i) and is_prime differ."""

    def holds(k: int) -> bool:
        twist = scope.admissible[k]
        return modular.condition_i(k, twist.a, twist.P) == scope.is_prime(k)

    return survey(scope.admissible, holds)


@claim("Remark 4.2", FOR_ALL_K, BY_INTERVALS, controls.LEAD_4)
def remark_inequality(scope: Scope) -> int | str:
    """The k from which 2^(k+1) > (sqrt(J_k/3) + 1)^2."""
    return holds_from(scope.sequence, lambda t: 2 * t.power - weak_order_bound(t.J))


@claim(
    "Remark 4.2",
    CHECKED,
    "the z of the rational points, composites too",
    *controls.OTHER_POINTS,
    coq="remark_4_2",
)
def third_condition(scope: Scope) -> Survey:
    """The admissible k >= 6 for which condition (iii) and is_prime differ."""

    def holds(k: int) -> bool:
        zeros = modular.zero_modulo(scope.admissible[k].P, scope.sequence.J(k))
        return (list(islice(zeros, k, k + 2)) == [False, True]) == scope.is_prime(k)

    return survey((k for k in scope.admissible if k >= 6), holds)
