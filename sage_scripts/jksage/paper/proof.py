"""Section 4.4: Lemma 4.14, the proof of Theorem 4.1, and Pinch's remark."""

from jksage.mathematics.symbols import Classes
from jksage.mathematics.tables import Twist
from jksage.paper import controls, reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, Section
from jksage.paper.scope import Scope
from jksage.paper.sizes import INTERVALS, hasse, holds_from

section = Section()
claim = section.claim


@claim(
    "Lemma 4.14",
    "The (k, a) with k in S_a and T_a where alpha^(k+1) does not divide the annihilator of P_a",
    CHECKED,
    reductions.METHOD,
    controls.DOUBLED,
    controls.CONJUGATE_ACTION,
)
def annihilator(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(
        scope, lambda E, t: E.k not in t.usable or E.P_has_full_alpha_part()
    )


@claim(
    "Section 4.4",
    "The (a, p) where p divides disc(E_a) and a J_k that the theorem, as printed, admits",
    FOR_ALL_K,
    "periods",
    controls.BAD_AT_11,
    controls.LEAD_4,
)
def good_reduction(scope: Scope) -> list[list[int]]:
    def is_admitted(ks: Classes) -> bool:
        return (ks | scope.excluded).shortest() != scope.excluded.shortest()

    return [
        [twist.a, p]
        for twist in scope.twists
        for p in scope.curve(twist.a).discriminant().numerator().prime_divisors()
        if is_admitted(scope.sequence.multiples(int(p)))
    ]


@claim(
    "Section 4.4",
    "The k from which 2^(k+1) > ((3 2^(k+1))^(1/4) + 1)^2",
    FOR_ALL_K,
    INTERVALS,
    controls.CREDIT,
)
def first_inequality(scope: Scope) -> int | str:
    return holds_from(scope.sequence, lambda t: scope.credit * 2 * t.power - hasse(6 * t.power))


@claim("Section 4.4", "3 2^(k+1) > J_k for k > 2", FOR_ALL_K, INTERVALS, controls.LEAD_4)
def second_inequality(scope: Scope) -> bool:
    return holds_from(scope.sequence, lambda t: 6 * t.power - t.J) in (1, 2, 3)


@claim(
    "Section 4.4",
    "The k from which 2^(k+1) > (J_k^(1/4) + 1)^2",
    FOR_ALL_K,
    INTERVALS,
    controls.LEAD_8,
)
def order_is_large(scope: Scope) -> int | str:
    return holds_from(scope.sequence, lambda t: 2 * t.power - hasse(t.J))


@claim(
    "Remark 4.15",
    "The (k, a) where, for P_a or 2 P_a, 'in 2E' and 'every x - e_i is a square' differ",
    CHECKED,
    reductions.METHOD,
    controls.OTHER_TWIST,
)
def pinch(scope: Scope) -> list[list[int]]:
    def holds(E: reductions.Reduction, t: Twist) -> bool:
        roots = reductions.reduced(E.k, t, scope.action).roots
        points = (P for P in (E.P, 2 * E.P) if not P.is_zero())
        return all(E.is_double(P) == all((P[0] - e).is_square() for e in roots) for P in points)

    return reductions.exceptions(scope, holds)
