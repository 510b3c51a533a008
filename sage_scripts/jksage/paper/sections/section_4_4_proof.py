"""Section 4.4: the proof of Theorem 4.1."""

from jksage.mathematics.inequalities import holds_from, order_bound
from jksage.mathematics.reductions import Reduction
from jksage.mathematics.tables import Twist, table_1
from jksage.paper import controls
from jksage.paper.claims import BY_INTERVALS, CHECKED, FOR_ALL_K, FROM_POINTS, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey, survey_reductions

section = Section("Section 4.4: the proof of Theorem 4.1")
claim = section.claim


@claim("Lemma 4.14", CHECKED, FROM_POINTS, controls.DOUBLED, controls.CONJUGATE_ACTION)
def annihilator(scope: Scope) -> Survey:
    """The (k, a) with k in S_a and T_a where alpha^(k+1) does not divide the annihilator of
    P_a."""
    cases = ([k, t.a] for k in scope.prime_ks for t in table_1().twists if k in t.usable)
    return survey(cases, lambda k, a: scope.reduction(k, a).P_has_full_alpha_part())


@claim("Section 4.4", FOR_ALL_K, "periods", controls.BAD_AT_11, controls.LEAD_4)
def good_reduction(scope: Scope) -> list[list[int]]:
    """The (a, p) where p divides disc(E_a) and a J_k that the theorem, as printed, admits."""
    return [
        [twist.a, p]
        for twist in scope.twists
        for p in scope.curve(twist.a).discriminant().numerator().prime_divisors()
        if not scope.sequence.multiples(int(p)) <= scope.excluded
    ]


@claim("Section 4.4", FOR_ALL_K, BY_INTERVALS, controls.CREDIT)
def first_inequality(scope: Scope) -> int | str:
    """The k from which 2^(k+1) > ((3 2^(k+1))^(1/4) + 1)^2."""
    return holds_from(
        scope.sequence, lambda t: scope.credit * 2 * t.power - order_bound(6 * t.power)
    )


@claim("Section 4.4", FOR_ALL_K, BY_INTERVALS, controls.LEAD_4)
def second_inequality(scope: Scope) -> bool:
    """3 2^(k+1) > J_k for k > 2."""
    return holds_from(scope.sequence, lambda t: 6 * t.power - t.J) in (1, 2, 3)


@claim("Section 4.4", FOR_ALL_K, BY_INTERVALS, controls.LEAD_8)
def order_is_large(scope: Scope) -> int | str:
    """The k from which 2^(k+1) > (J_k^(1/4) + 1)^2."""
    return holds_from(scope.sequence, lambda t: 2 * t.power - order_bound(t.J))


@claim("Remark 4.15", CHECKED, FROM_POINTS, controls.OTHER_TWIST)
def pinch(scope: Scope) -> Survey:
    """The (k, a) where, for P_a or 2 P_a, 'in 2E' and 'every x - e_i is a square' differ."""

    def holds(E: Reduction, t: Twist) -> bool:
        roots = E.roots_of_cubic(t.a)
        points = (P for P in (E.P, 2 * E.P) if not P.is_zero())
        return all(E.is_double(P) == all((P[0] - e).is_square() for e in roots) for P in points)

    return survey_reductions(scope, holds)
