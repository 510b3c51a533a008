"""Section 5.1: the Montgomery form and Algorithm 5.1."""

from typing import Any

from sage.arith.misc import kronecker
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.checking import certificates
from jksage.mathematics import curves
from jksage.mathematics.field import Element, encode
from jksage.mathematics.symbols import Classes
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.endomorphism import SYMBOLIC, roots_of_cubic
from jksage.paper.scope import Scope
from jksage.paper.values import C, Formula, OnTheForm, a, constant, x, z

section = Section()
claim = section.claim
UP_TO_BOUND = "k <= {bound}"


def form_for(scope: Scope, a: Element) -> curves.Montgomery:
    form = scope.form
    return curves.Montgomery(form.gamma * a, form.A, form.B / a, form.C)


@claim(
    "Section 5.1",
    "E_a has a Montgomery form over Q",
    PROVED,
    "f' is no square at a rational root, with a symbolic",
    controls.CM_BY_I,
)
def montgomery_over_Q(scope: Scope) -> bool:
    # The form needs a rational root e at which f' is a square, and f'(e)/a^2 is a constant.
    rational = (e for e in roots_of_cubic(scope) if constant(e / a) in QQ)
    slopes = (3 * e**2 + scope.family[0] * a**2 for e in rational)
    return any(QQ(constant(slope / a**2)).is_square() for slope in slopes)


@claim(
    "Section 5.1",
    "The Montgomery constants",
    PROVED,
    "from the kernel of alpha",
    controls.CONJUGATE_FORM,
)
def montgomery_constants(scope: Scope) -> dict[str, Formula]:
    return {name: Formula(value) for name, value in vars(form_for(scope, a)).items()}


@claim("Section 5.1", "(B(x - gamma), By) lies on E_(A,B)", PROVED, SYMBOLIC, controls.CM_BY_I)
def montgomery_map(scope: Scope) -> bool:
    form = form_for(scope, a)
    t = form.B * (x - form.gamma)
    return bool(form.B * form.B**2 * scope.cubic(x, a) == t**3 + form.A * t**2 + t)


@claim(
    "Section 5.1",
    "When J_k = 3 mod 4 and (7 / J_k) = -1, so that step 3 is the strong test to base -7",
    FOR_ALL_K,
    "the period modulo 28",
    controls.LEAD_4,
)
def root_of_minus_7(scope: Scope) -> Classes:
    return scope.sequence.classes(28, lambda r: r % 4 == 3 and kronecker(7, r) == -1)


@claim(
    "Section 5.1",
    "x_2/z_2 in the doubling formulas",
    PROVED,
    "Sage's division polynomials",
    controls.OTHER_C,
)
def doubling(scope: Scope) -> Formula:
    c = QQ["c"].fraction_field().gen()
    A = 4 * c + QQ(scope.form.A - 4 * scope.form.C)
    E = EllipticCurve([0, A, 0, 1, 0])  # B does not enter the x-coordinates
    t = E.base_ring()["t"].gen()
    # x(2P) = x - psi_1 psi_3 / psi_2^2
    bottom = E.two_division_polynomial(t)
    top = t * bottom - E.division_polynomial(3, t)

    def form(f: Any) -> Element:
        return sum(p.numerator()(C) * x**i * z ** (4 - i) for i, p in enumerate(f.list()))

    return Formula(form(top) / form(bottom))


def algorithm_5_1(scope: Scope, k: int, start: int) -> bool:
    """The algorithm, with the point of step 6 given the index `start`."""
    twist, N = scope.twist(k), scope.sequence.J(k)
    d = Zmod(N)(7) ** ((N + 1) // 4)
    if twist is None or d**2 != -7:
        return False
    form = form_for(scope, twist.a)
    gamma, b, c = (
        (u + v * (1 + d) / 2) / w for u, v, w in map(encode, (form.gamma, form.B, form.C))
    )
    X, Z = b * (d.parent()(twist.P[0]) - gamma), d.parent()(1)
    for _ in range(start, k + 1):
        before = Z
        X, Z = (X**2 - Z**2) ** 2, 4 * X * Z * ((X - Z) ** 2 + 4 * c * X * Z)
    return bool(before.is_unit() and Z == 0)


@claim(
    "Algorithm 5.1",
    "The index that step 6 must give its point",
    CHECKED,
    "1 < k <= {bound}",
    controls.DOUBLED,
)
def first_index(scope: Scope) -> list[int]:
    ks = range(2, scope.bound + 1)
    return [i for i in (0, 1) if [k for k in ks if algorithm_5_1(scope, k, i)] == scope.prime_ks]


@claim(
    "Algorithm 5.1",
    "The k that it gets wrong, with that index",
    CHECKED,
    UP_TO_BOUND,
    controls.DOUBLED,
    controls.OTHER_TWIST,
)
def every_k(scope: Scope) -> list[int]:
    primes = [1, *scope.prime_ks] if scope.sequence.J(1).is_prime() else scope.prime_ks
    return [k for k in range(1, scope.bound + 1) if algorithm_5_1(scope, k, 0) != (k in primes)]


section.cite(
    "multiplication_time",
    "Proposition 5.2",
    "A k-bit product takes time O(k log k log log k)",
    "Schoenhage and Strassen",
)


@claim(
    "Section 5.1",
    "The composite J_k that pass the strong test to base -7",
    CHECKED,
    UP_TO_BOUND,
    controls.RATIONAL,
)
def pseudoprimes(scope: Scope) -> list[int]:
    composites = {
        k: scope.sequence.J(k) for k in range(2, scope.bound + 1) if k not in scope.prime_ks
    }
    return [k for k, N in composites.items() if not certificates.is_witness(N, N - 7)]


@claim(
    "Section 5.1",
    "y_s^2 for the certificate's point",
    PROVED,
    "from the equation of E_a",
    controls.CM_BY_I,
)
def certificate_y(scope: Scope) -> Formula:
    form = form_for(scope, a)
    y_squared = scope.cubic(x / z / form.B + form.gamma, a)
    return OnTheForm((z * form.B) ** 2 * y_squared, form)
