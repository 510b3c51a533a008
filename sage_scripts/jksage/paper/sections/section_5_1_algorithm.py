"""Section 5.1: the Montgomery form and Algorithm 5.1."""

from dataclasses import replace
from typing import Any

from sage.arith.misc import kronecker
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.checking import certificates
from jksage.mathematics.classes import Classes
from jksage.mathematics.field import Element
from jksage.mathematics.montgomery import algorithm_5_1
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, SYMBOLIC, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey
from jksage.paper.values import C, Formula, OnTheForm, a, constant, x, z

section = Section("Section 5.1: the Montgomery form and Algorithm 5.1")
claim = section.claim
BESIDE_IS_PRIME = "run beside is_prime(proof=True)"


@claim(
    "Section 5.1", PROVED, "f' is no square at a rational root, with a symbolic", controls.CM_BY_I
)
def montgomery_over_Q(scope: Scope) -> bool:
    """E_a has a Montgomery form over Q."""
    # The form needs a rational root e at which f' is a square, and f'(e)/a^2 is a constant.
    rational = (e for e in scope.roots_of_cubic(a) if constant(e / a) in QQ)
    slopes = (3 * e**2 + scope.family[0] * a**2 for e in rational)
    return any(QQ(constant(slope / a**2)).is_square() for slope in slopes)


@claim("Section 5.1", PROVED, "from the kernel of alpha", controls.CONJUGATE_FORM)
def montgomery_constants(scope: Scope) -> dict[str, Formula]:
    """The Montgomery constants."""
    return {name: Formula(value) for name, value in vars(scope.form.twisted(a)).items()}


@claim("Section 5.1", PROVED, SYMBOLIC, controls.CM_BY_I)
def montgomery_map(scope: Scope) -> bool:
    """(B(x - gamma), By) lies on E_(A,B)."""
    form = scope.form.twisted(a)
    t = form.B * (x - form.gamma)
    return bool(form.B * form.B**2 * scope.cubic(x, a) == t**3 + form.A * t**2 + t)


@claim("Section 5.1", FOR_ALL_K, "the period modulo 28", controls.LEAD_4)
def root_of_minus_7(scope: Scope) -> Classes:
    """When J_k = 3 mod 4 and (7 / J_k) = -1, so that step 3 is the strong test to base -7."""
    return scope.sequence.classes(28, lambda r: r % 4 == 3 and kronecker(7, r) == -1)


@claim("Section 5.1", PROVED, "Sage's division polynomials", controls.OTHER_C)
def doubling(scope: Scope) -> Formula:
    """x_2/z_2 in the doubling formulas."""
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


def _survey_algorithm(scope: Scope, first_k: int, first_index: int) -> Survey:
    def is_right(k: int) -> bool:
        twist = scope.twist(k)  # step 1 rejects the k that have none
        answer = twist is not None and algorithm_5_1(
            k, scope.sequence.J(k), scope.form.twisted(twist.a), twist.P[0], first_index
        )
        return answer == scope.is_prime(k)

    return survey(range(first_k, scope.bound + 1), is_right)


@claim("Algorithm 5.1", CHECKED, f"each of 0 and 1 is {BESIDE_IS_PRIME}", controls.DOUBLED)
def first_index(scope: Scope) -> Survey:
    """The index that step 6 must give its point."""
    runs = [_survey_algorithm(scope, first_k=2, first_index=i) for i in (0, 1)]
    return replace(runs[0], answer=[i for i, run in enumerate(runs) if not run.exceptions])


@claim("Algorithm 5.1", CHECKED, BESIDE_IS_PRIME, *controls.OTHER_POINTS)
def every_k(scope: Scope) -> Survey:
    """The k that it gets wrong, with that index."""
    return _survey_algorithm(scope, first_k=1, first_index=0)


@claim("Algorithm 5.1", CHECKED, BESIDE_IS_PRIME, *controls.OTHER_POINTS, coq="algorithm_correct")
def corrected_algorithm(scope: Scope) -> Survey:
    """The k > 1 that it gets wrong, with that index."""
    return _survey_algorithm(scope, first_k=2, first_index=0)


section.cite(
    "multiplication_time",
    "Proposition 5.2",
    "A k-bit product takes time O(k log k log log k)",
    "Schoenhage and Strassen",
)


@claim("Section 5.1", CHECKED, "on each composite J_k", controls.RATIONAL)
def pseudoprimes(scope: Scope) -> Survey:
    """The composite J_k that pass the strong test to base -7."""

    def fails_the_test(k: int) -> bool:
        N = scope.sequence.J(k)
        return certificates.is_witness(N, N - 7)

    return survey((k for k in scope.ks if not scope.is_prime(k)), fails_the_test)


@claim("Section 5.1", PROVED, "from the equation of E_a", controls.CM_BY_I)
def certificate_y(scope: Scope) -> Formula:
    """y_s^2 for the certificate's point."""
    form = scope.form.twisted(a)
    y_squared = scope.cubic(x / z / form.B + form.gamma, a)
    return OnTheForm((z * form.B) ** 2 * y_squared, form)
