"""The proof of Theorem 4.1 that cites nothing (docs/converse.md), recomputed step by step.

Coq has the whole proof. Sage recomputes each identity and each period that it uses, but not the
reasoning between them.
"""

from typing import Any

from sage.arith.misc import kronecker
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from jksage.mathematics import classfield, cycle, manin, modular, rational_symbols
from jksage.mathematics.classes import Classes
from jksage.mathematics.cycle import A, T, e, t, x
from jksage.mathematics.field import Element, alpha, reduction, sqrt_minus_7
from jksage.mathematics.inequalities import holds_from
from jksage.mathematics.tables import Twist, table_1
from jksage.paper import controls, values
from jksage.paper.claims import BY_INTERVALS, CHECKED, FOR_ALL_K, PROVED, SYMBOLIC, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey
from jksage.paper.values import Formula, X, Y, Z, a, a4, a6

section = Section("Not in the paper: the proof that cites nothing", in_paper=False)
claim = section.claim

CYCLE, INSTANCES, POINTS, HASSE = "The cycle", "The two cycles", "The points", "Hasse's bound"
IN_E, IN_A = "with e symbolic", "with A symbolic"
RECIPROCITY = "a period, by rational reciprocity"
LAST_COMPOSED = 10  # the polynomials of the cycle for J_k have degree 2^(k+2)


def _quotient(pair: cycle.Pair) -> Formula | str:
    return Formula(pair[0] / pair[1]) if pair[1] != 0 else "infinity"


@claim(CYCLE, PROVED, IN_E, controls.OTHER_MAP, controls.OTHER_SOURCE)
def isogeny_doublings(scope: Scope) -> dict[str, list[Formula]]:
    """phi and its dual, in either order, give X and Z of a doubling times these factors."""
    isogeny = scope.isogeny(e)
    sides = {
        "source": (isogeny.dual(*isogeny.phi(t, x)), isogeny.source.double(t, x)),
        "target": (isogeny.phi(*isogeny.dual(t, x)), isogeny.target.double(t, x)),
    }
    return {
        name: [Formula(both[i] / double[i]) for i in (0, 1)]
        for name, (both, double) in sides.items()
    }


@claim(CYCLE, PROVED, IN_E, controls.OTHER_MAP, controls.OTHER_SOURCE)
def isogeny_values(scope: Scope) -> dict[str, Formula | str]:
    """Where the two maps send the points of small order."""
    isogeny = scope.isogeny(e)
    top, bottom = isogeny.phi(t, 1)
    # For each root but 0 of the source's cubic, this takes the value of phi.
    at_the_roots = (top + isogeny.source.f(t) / t, bottom)
    return {
        **{f"phi({z})": _quotient(isogeny.phi(z, 1)) for z in (0, 1, -1)},
        "phi(other roots)": _quotient(at_the_roots),
        "dual(0)": _quotient(isogeny.dual(0, 1)),
        "the target's cubic": Formula(isogeny.target.f(x)),
    }


@claim(
    "The cycle, step 1",
    PROVED,
    "with e, n and d symbolic",
    controls.OTHER_MAP,
    controls.OTHER_SOURCE,
)
def isogeny_multipliers(scope: Scope) -> dict[str, Formula]:
    """The factor that each map puts into f w^2 = d f(n, d), where w = n'd - nd'."""
    isogeny = scope.isogeny(e)
    source, target = isogeny.source, isogeny.target
    return {
        "phi": Formula(cycle.multiplier(isogeny.phi, source, target)),
        "doubling": Formula(cycle.multiplier(source.double, source, source)),
    }


@claim("The cycle, step 2", PROVED, "with A, n and d symbolic", controls.OTHER_CUBIC)
def wronskian_identity(scope: Scope) -> bool:
    """That equation gives (R/E^2)' = 0."""
    return bool(cycle.wronskian_defect(scope.montgomery_curve(A)) == 0)


@claim(
    "The cycle, step 2", CHECKED, "by composing the cycle modulo each prime J_k", controls.LEAD_4
)
def frobenius_identity(scope: Scope) -> Survey:
    """The k where R is not t^p E^2."""

    def holds(k: int) -> bool:
        reduce = reduction(scope.sequence.j(k), GF(scope.sequence.J(k)))
        return cycle.makes_frobenius([scope.isogeny(reduce(-(alpha**2) / 4))] * k, doublings=1)

    return survey((k for k in scope.prime_ks if k <= LAST_COMPOSED), holds)


@claim("The cycle, step 3", PROVED, IN_A, controls.OTHER_CUBIC)
def frobenius_quadratic(scope: Scope) -> Formula:
    """The quadratic that Y = n/d then satisfies, with T for t^p."""
    return Formula(cycle.quadratic(scope.montgomery_curve(A)))


@claim("The cycle, step 3", PROVED, IN_A, controls.OTHER_CUBIC)
def frobenius_discriminant(scope: Scope) -> Formula:
    """Its discriminant, over f(t) f(T)."""
    curve = scope.montgomery_curve(A)
    return Formula(cycle.discriminant(cycle.quadratic(curve), cycle.Y) / (curve.f(t) * curve.f(T)))


@claim("The cycle, step 3", PROVED, IN_E, controls.OTHER_CUBIC)
def frobenius_sign(scope: Scope) -> dict[str, Formula]:
    """The product of the numerators of its two roots, and the first of them at t = 1."""
    curve = scope.montgomery_curve(scope.isogeny(e).source.A)
    return {
        "product": Formula(curve.middle(t, T) ** 2 - 4 * curve.f(t) * curve.f(T)),
        "at 1": Formula(curve.middle(1, 1) + 2 * curve.f(1)),
    }


@claim("The cycle, step 4", PROVED, IN_E, controls.OTHER_MAP, controls.OTHER_SOURCE)
def isogeny_preimage(scope: Scope) -> dict[str, Formula]:
    """The quadratic phi(t) = x, and what h = t + 1/t + A is at its roots."""
    isogeny = scope.isogeny(e)
    top, bottom = isogeny.phi(t, 1)
    h = isogeny.source.f(t) / t**2
    return {
        "quadratic": Formula(x * bottom - top),
        "discriminant": Formula(cycle.discriminant(x * bottom - top, t)),
        "h / (x - e)": Formula(h / (top / bottom - e)),
        "middle term / h": Formula(isogeny.source.middle(t, 1 / t) / h),
    }


def _describe(isogenies: list[cycle.Isogeny], A: Element, root: Element) -> dict[str, Any]:
    """Whether the isogenies make a cycle whose first target has this A, and whose multiplier is
    root^2; and the norms of e, e - 1 and e + 1 for the first."""
    first, turned = isogenies[0], [*isogenies[1:], isogenies[0]]
    multiplier = A.parent().prod(-4 * isogeny.e for isogeny in isogenies)
    return {
        "closes": [i.target for i in isogenies] == [i.source for i in turned],
        "is on the curve": first.target.A == A,
        "multiplier is alpha^2": multiplier == root**2,
        "norms": [Formula((first.e + i).norm()) for i in (0, -1, 1)],
    }


@claim(INSTANCES, PROVED, "in K", controls.OTHER_SOURCE, controls.CONJUGATE_FORM)
def cycle_of_J(scope: Scope) -> dict[str, Any]:
    """e = -alpha^2/4 is a cycle on the paper's curve; the norms of e, e - 1 and e + 1."""
    return _describe([scope.isogeny(-(alpha**2) / 4)], scope.form.A, alpha)


@claim(INSTANCES, PROVED, "in the class field", controls.OTHER_SOURCE)
def cycle_of_F(scope: Scope) -> dict[str, Any]:
    """The same for F_k, with e = -1/(1 + beta)^2 and then -1/(1 - beta)^2."""
    beta = classfield.class_field().gen()
    isogenies = [scope.isogeny(-1 / (1 + root) ** 2) for root in (beta, -beta)]
    return _describe(isogenies, classfield.curve().A, beta**2)


@claim(INSTANCES, FOR_ALL_K, BY_INTERVALS, controls.CREDIT)
def cycle_is_short(scope: Scope) -> dict[str, int | str]:
    """The k from which twice the cycle's degree is below 3 J_k, and 3 F_k."""
    F = scope.sequence_F.norms
    return {
        "J": holds_from(scope.sequence, lambda t: 3 * t.J - 2 * scope.credit * 4 * t.power),
        "F": holds_from(F, lambda t: 3 * t.J - 2 * scope.credit * 16 * t.power**2),
    }


@claim(POINTS, PROVED, "with a symbolic", controls.CONJUGATE_FORM)
def two_symbols(scope: Scope) -> dict[str, Formula]:
    """B a sqrt(-7) and B (conj(gamma) - gamma), which are -e and e."""
    form = scope.form.twisted(a)
    return {
        "-e": Formula(form.B * a * sqrt_minus_7),
        "e": Formula(form.B * (scope.form.gamma.conjugate() * a - form.gamma)),
    }


def _rho_squared(scope: Scope, twist: Twist) -> Element:
    return (twist.P[0] - scope.form.twisted(twist.a).gamma.conjugate()) / twist.delta


@claim(POINTS, PROVED, "in K", controls.CONJUGATE_FORM, controls.DOUBLED)
def rho(scope: Scope) -> dict[int, Formula]:
    """rho^2, where x_0 - conj(gamma) = delta_a rho^2."""
    return {name: Formula(_rho_squared(scope, twist)) for name, twist in scope.named.items()}


@claim(
    POINTS, FOR_ALL_K, "from their primes, as J_k > 2^k", controls.twist(-17, 81, 440, replaces=-1)
)
def rho_is_a_unit(scope: Scope) -> list[int]:
    """The k > 1 where a prime J_k divides y_0 or the norm of rho."""
    found = set()
    for twist in scope.twists:
        for p in ZZ(twist.P[1] * _rho_squared(scope, twist).norm()).prime_divisors():
            ks = range(2, p.nbits())
            found |= {k for k in ks if scope.sequence.J(k) == p and scope.twist(k) is twist}
    return sorted(found)


@claim(POINTS, CHECKED, "beside Legendre's symbols", controls.LEAD_8)
def reciprocity_rules(scope: Scope) -> Survey:
    """The prime J_k where the rules for the symbols of u, v and u + v fail."""

    def holds(k: int) -> bool:
        z, p = scope.sequence.j(k), scope.sequence.J(k)
        u, v, s = rational_symbols.parts(z)
        symbols = [kronecker(part, p) for part in (u, v, s)]
        return p == s**2 + 7 * v**2 and symbols == rational_symbols.predicted_symbols(z)

    return survey(scope.prime_ks, holds)


@claim(POINTS, FOR_ALL_K, "j_k modulo 8 sqrt(-7)", controls.ALPHA_SQUARED)
def rules_period(scope: Scope) -> int:
    """The period of all that those rules depend on."""
    return rational_symbols.period(scope.sequence)


@claim(POINTS, FOR_ALL_K, RECIPROCITY, controls.CONJUGATE, coq="lemma_4_12")
def alpha_is_no_square(scope: Scope) -> Classes:
    """When alpha is no square modulo a prime J_k."""
    return rational_symbols.of_element(scope.sequence, alpha).equals(-1).shortest()


@claim(POINTS, FOR_ALL_K, RECIPROCITY, controls.ALPHA_SQUARED)
def root_is_a_square(scope: Scope) -> Classes:
    """When sqrt(-7) is a square modulo a prime J_k."""
    return rational_symbols.of_element(scope.sequence, sqrt_minus_7).equals(1).shortest()


def _sets(scope: Scope, twist: Twist) -> list[Classes]:
    """The k where a sqrt(-7) is a square, and those where delta_a is none."""
    return [
        rational_symbols.of_element(scope.sequence, z).equals(value).shortest()
        for z, value in ((twist.a * sqrt_minus_7, 1), (twist.delta, -1))
    ]


@claim(POINTS, FOR_ALL_K, RECIPROCITY, controls.OTHER_TWIST, controls.DOUBLED)
def symbols_give_S_and_T(scope: Scope) -> list[int]:
    """The a where the symbols of a sqrt(-7) and delta_a do not give S_a and T_a."""
    return [
        t.a
        for t in table_1().twists
        if _sets(scope, scope.named[t.a]) != [t.S.shortest(), t.T.shortest()]
    ]


@claim(
    POINTS,
    FOR_ALL_K,
    RECIPROCITY,
    controls.OTHER_TWIST,
    controls.DOUBLED,
    coq="table_1_in_S_a table_1_in_T_a",
)
def table_1_symbols(scope: Scope) -> list[int]:
    """The a whose row of Table 1 has a prime J_k with k outside S_a or T_a."""
    table = table_1()
    sets = {t: _sets(scope, scope.named[t.a]) for t in table.twists}
    return [t.a for t in table.twists if not all(table.classes(t) <= ks for ks in sets[t])]


@claim(POINTS, PROVED, "with a symbolic", controls.CM_BY_I)
def rational_doubling(scope: Scope) -> dict[str, Any]:
    """Doubling on E_a over Q with no division, and the resultant of its two forms."""
    E = scope.generic_curve
    t = E.base_ring()["t"].gen()
    top, bottom = modular.rational_double(E.a4(), E.a6(), t, 1)
    doubled = t - E.division_polynomial(3, t) / E.two_division_polynomial(t)
    forms = modular.rational_double(E.a4().numerator()(a), E.a6().numerator()(a), X, Z)
    # As forms both have degree 4. The top is monic, so the lower degree in t changes nothing.
    return {
        "is Sage's doubling": top / bottom == doubled,
        "forms": [Formula(form) for form in forms],
        "resultant": Formula(top.resultant(bottom).numerator()(a)),
    }


@claim(POINTS, PROVED, SYMBOLIC, controls.CM_BY_I)
def halving_identity(scope: Scope) -> bool:
    """x(2Q) - gamma = ((x - gamma)^2 - h'(gamma))^2 / 4h(x), for a root gamma of the cubic h."""
    gamma = scope.form.twisted(a).gamma
    a4, a6 = scope.family[0] * a**2, scope.family[1] * a**3
    top, bottom = modular.rational_double(a4, a6, X, 1)
    square = ((X - gamma) ** 2 - (3 * gamma**2 + a4)) ** 2
    return bool(top / bottom - gamma == square / (4 * scope.cubic(X, a)))


@claim(HASSE, PROVED, "with the curve symbolic", controls.OTHER_FORM)
def symmetric_form(scope: Scope) -> dict[str, Any]:
    """The form S(X, Y) that links neighbours: its symmetry, its degree in t, and S(t, Y)."""
    t = values.t
    S = scope.symmetric_form(a4, a6, t, X, Y)
    return {
        "symmetric": scope.symmetric_form(a4, a6, t, Y, X) == S,
        "degree in t": S.numerator().degree(t.numerator()),
        "S(t, Y)": Formula(scope.symmetric_form(a4, a6, t, t, Y)),
    }


@claim(HASSE, PROVED, "Sage's group law, on two generic points", controls.OTHER_FORM)
def symmetric_form_roots(scope: Scope) -> dict[str, bool]:
    """Its roots are the x of P + Q and P - Q; the second gives the first neighbour of t^p."""
    P, Q = manin.generic_points()
    a4, a6, (t, y), (X, z) = P.curve().a4(), P.curve().a6(), P.xy(), Q.xy()
    # For Q the image of P under Frobenius, X is t^p and yz is f^((p+1)/2).
    start = ((t + X) * (t * X + a4) + 2 * a6 + 2 * y * z) / (X - t) ** 2
    return {
        "roots": all(scope.symmetric_form(a4, a6, t, X, R[0]) == 0 for R in (P + Q, P - Q)),
        "start": (P - Q)[0] == start,
    }
