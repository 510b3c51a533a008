"""Section 4.3: the endomorphism and the sets T_a."""

from typing import Any

from jksage.mathematics.classes import Classes, where
from jksage.mathematics.endomorphism import preimage_discriminant
from jksage.mathematics.field import Element, K, alpha
from jksage.mathematics.symbols import residue_symbol
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, FROM_POINTS, PROVED, SYMBOLIC, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey_reductions
from jksage.paper.values import Formula, SquareClass, a, x, y

section = Section("Section 4.3: the endomorphism and the sets T_a")
claim = section.claim


@claim("Definition 4.9", FOR_ALL_K, "periods", controls.twist(-1, 1, 8, replaces=-17))
def delta_up_to_squares(scope: Scope) -> list[int]:
    """The a whose T_a changes if delta is the raw discriminant."""
    return [
        name
        for name, t in scope.named.items()
        if residue_symbol(preimage_discriminant(t.a, t.P)).equals(-1).shortest() != t.T
    ]


@claim("Lemma 4.10", PROVED, "with a symbolic, and on the five twists", controls.CM_BY_I)
def two_torsion(scope: Scope) -> int:
    """The number of points of E_a[2] that lie over K."""
    on_twists = (scope.curve(t.a).change_ring(K)(0).division_points(2) for t in scope.twists)
    return min(1 + len(scope.roots_of_cubic(a)), *map(len, on_twists))


@claim("Lemma 4.10", CHECKED, FROM_POINTS, *controls.OTHER_POINTS)
def image_of_alpha(scope: Scope) -> Survey:
    """The (k, a) where 'P_a is outside the image of alpha' and 'k is in T_a' differ."""
    return survey_reductions(scope, lambda E, t: E.P_is_in_image_of_alpha() != (E.k in t.T))


@claim("Lemma 4.11", PROVED, "from Velu's isogeny", controls.CONJUGATE_ACTION)
def alpha_formula(scope: Scope) -> dict[str, Formula]:
    """alpha (x, y)."""
    X, Y = scope.action.at(x, a)
    return {"x": Formula(X), "y": Formula(y * Y)}


@claim("Lemma 4.11", PROVED, SYMBOLIC, controls.CM_BY_I)
def alpha_endomorphism(scope: Scope) -> bool:
    """The formula maps E_a to itself."""
    X, Y = scope.action.at(x, a)
    return bool(scope.cubic(x, a) * Y**2 == scope.cubic(X, a))


@claim("Lemma 4.11", PROVED, SYMBOLIC, controls.IDENTITY_ACTION)
def alpha_degree(scope: Scope) -> Any:
    """Its degree."""
    X = scope.action.at(x, a)[0]
    return max(f.degree(x.numerator()) for f in (X.numerator(), X.denominator()))


@claim("Lemma 4.11", PROVED, SYMBOLIC, controls.CONJUGATE_ACTION)
def alpha_differential(scope: Scope) -> Formula:
    """Its action on dx/y."""
    X, Y = scope.action.at(x, a)
    return Formula(X.derivative(x.numerator()) / Y)


@claim("Lemma 4.11", PROVED, "Sage's group law", controls.IDENTITY_ACTION)
def alpha_polynomial(scope: Scope) -> bool:
    """alpha^2 - alpha + 2 kills the generic point."""
    # With f = y^2, a point (X, y Y) of E_a is the point (f X, f^2 Y) of its twist by f.
    f = scope.cubic(x, a)
    twisted = scope.curve(a * f)
    X, Y = scope.action.at(x, a)
    XX, YY = scope.action.at(X, a)
    R, once, twice = (twisted(f * s, f**2 * t) for s, t in ((x, 1), (X, Y), (XX, Y * YY)))
    return bool(twice - once == -(R + R))


@claim("Lemma 4.11", PROVED, "the discriminant of alpha R = P_a", *controls.OTHER_POINTS)
def delta(scope: Scope) -> dict[int, SquareClass]:
    """delta_a, up to squares."""
    return {name: SquareClass(twist.delta) for name, twist in scope.named.items()}


def _hilbert_symbols(scope: Scope, prime: Element) -> Classes:
    """Where (j_k, alpha) = -1 at a prime above 2. For k > 1, j_k modulo 8 has period 2."""
    j, base = scope.sequence.j, scope.sequence.base
    if not ((j(4) - j(2)) / 8).is_integral():
        raise ArithmeticError("j_k modulo 8 does not have period 2")
    return where(2, lambda k: K.hilbert_symbol(j(k), base, K.ideal(prime)) == -1).shortest()


@claim(
    "Lemma 4.12",
    FOR_ALL_K,
    "the valuation of 2 alpha^k is linear in k",
    controls.ALPHA_SQUARED,
    controls.LEAD_4,
)
def hensel(scope: Scope) -> Any:
    """Hensel: the k from which |j_k - 1| < |4| at alpha."""
    parts = (scope.sequence.lead, scope.sequence.base, 4)
    lead, step, four = (K(z).valuation(K.ideal(alpha)) for z in parts)
    return (four - lead) // step + 1


@claim("Lemma 4.12", PROVED, "in K", controls.ALPHA_SQUARED)
def conjugate_power(scope: Scope) -> Formula:
    """The fifth power of the conjugate of alpha."""
    return Formula(scope.sequence.base.conjugate() ** 5)


@claim("Lemma 4.12", FOR_ALL_K, "the period modulo 8", controls.ALPHA_SQUARED)
def hilbert(scope: Scope) -> dict[str, Classes]:
    """When the Hilbert symbol (j_k, alpha) is -1."""
    return {
        "alpha": _hilbert_symbols(scope, alpha),
        "conjugate": _hilbert_symbols(scope, alpha.conjugate()),
    }


@claim("Lemma 4.12", FOR_ALL_K, "those symbols, and reciprocity", controls.ALPHA_SQUARED)
def alpha_symbol(scope: Scope) -> Classes:
    """When (alpha / j_k) = -1."""
    return residue_symbol(scope.sequence.base).equals(-1)


@claim("Lemma 4.13", FOR_ALL_K, "a period, proved by reciprocity", *controls.OTHER_POINTS)
def T(scope: Scope) -> dict[int, Classes]:
    """T_a and its period."""
    return {name: twist.T for name, twist in scope.named.items()}
