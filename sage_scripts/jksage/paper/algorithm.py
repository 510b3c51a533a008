"""Section 5: the Montgomery form, Algorithm 5.1 and Table 4. Last, alpha as two squarings."""

from typing import Any

from sage.arith.misc import kronecker
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage import curves, verify
from jksage.field import Element, J, alpha, encode
from jksage.paper import reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Scope, Section
from jksage.paper.endomorphism import SYMBOLIC, action, cubic
from jksage.paper.sequence import classes_modulo
from jksage.paper.values import A, B, C, Formula, U, V, a, x, z
from jksage.symbols import Classes
from jksage.tables import table_1

section = Section()
claim = section.claim
UP_TO_BOUND = "k <= {bound}"


def generic_form() -> curves.Montgomery:
    form = curves.montgomery(1)
    return curves.Montgomery(form.gamma * a, form.A, form.B / a, form.C)


@claim(
    "Section 5.1", "E_a has a Montgomery form over Q", PROVED, "f' is no square at a rational root"
)
def montgomery_over_Q(_: Scope) -> bool:
    f = curves.curve(1).hyperelliptic_polynomials()[0]
    return any(f.derivative()(root).is_square() for root, _ in f.roots())


@claim("Section 5.1", "The Montgomery constants", PROVED, "from the kernel of alpha")
def montgomery_constants(_: Scope) -> dict[str, Formula]:
    return {name: Formula(value) for name, value in vars(generic_form()).items()}


@claim("Section 5.1", "(B(x - gamma), By) lies on E_(A,B)", PROVED, SYMBOLIC)
def montgomery_map(_: Scope) -> bool:
    form = generic_form()
    t = form.B * (x - form.gamma)
    return bool(form.B * form.B**2 * cubic(x) == t**3 + form.A * t**2 + t)


@claim(
    "Section 5.1",
    "When J_k = 3 mod 4 and (7 / J_k) = -1, so that step 3 is the strong test to base -7",
    FOR_ALL_K,
    "the period modulo 28",
)
def root_of_minus_7(_: Scope) -> Classes:
    return classes_modulo(28, lambda r: r % 4 == 3 and kronecker(7, r) == -1)


@claim("Section 5.1", "x_2/z_2 in the doubling formulas", PROVED, "Sage's division polynomials")
def doubling(_: Scope) -> Formula:
    c = QQ["c"].fraction_field().gen()
    E = EllipticCurve([0, 4 * c - 2, 0, 1, 0])  # B does not enter the x-coordinates
    t = E.base_ring()["t"].gen()
    # x(2P) = x - psi_1 psi_3 / psi_2^2
    bottom = E.two_division_polynomial(t)
    top = t * bottom - E.division_polynomial(3, t)

    def form(f: Any) -> Element:
        return sum(p.numerator()(C) * x**i * z ** (4 - i) for i, p in enumerate(f.list()))

    return Formula(form(top) / form(bottom))


def algorithm_5_1(k: int, start: int) -> bool:
    """The algorithm, with the point of step 6 given the index `start`.

    >>> algorithm_5_1(10, start=0), algorithm_5_1(10, start=1)
    (True, False)
    """
    twist, N = table_1().twist(k), J(k)
    d = Zmod(N)(7) ** ((N + 1) // 4)
    if twist is None or d**2 != -7:
        return False
    form = curves.montgomery(twist.a)
    gamma, b, c = (
        (u + v * (1 + d) / 2) / w for u, v, w in map(encode, (form.gamma, form.B, form.C))
    )
    X, Z = b * (d.parent()(twist.P[0]) - gamma), d.parent()(1)
    for _ in range(start, k + 1):
        before = Z
        X, Z = (X**2 - Z**2) ** 2, 4 * X * Z * ((X - Z) ** 2 + 4 * c * X * Z)
    return bool(before.is_unit() and Z == 0)


@claim("Algorithm 5.1", "The index that step 6 must give its point", CHECKED, "1 < k <= {bound}")
def first_index(scope: Scope) -> list[int]:
    ks = range(2, scope.bound + 1)
    return [i for i in (0, 1) if [k for k in ks if algorithm_5_1(k, i)] == scope.prime_ks]


@claim("Algorithm 5.1", "The k that it gets wrong, with that index", CHECKED, UP_TO_BOUND)
def every_k(scope: Scope) -> list[int]:
    primes = {J(k) for k in scope.prime_ks}
    return [k for k in range(1, scope.bound + 1) if algorithm_5_1(k, 0) != (J(k) in primes)]


section.cite(
    "multiplication_time",
    "Proposition 5.2",
    "A k-bit product takes time O(k log k log log k)",
    "Schoenhage and Strassen",
)


@claim(
    "Section 5.1", "The composite J_k that pass the strong test to base -7", CHECKED, UP_TO_BOUND
)
def pseudoprimes(scope: Scope) -> list[int]:
    composites = (k for k in range(2, scope.bound + 1) if k not in scope.prime_ks)
    return [k for k in composites if not verify.is_witness(J(k), J(k) - 7)]


@claim("Section 5.1", "y_s^2 for the certificate's point", PROVED, "from the curve's equation")
def certificate_y(_: Scope) -> Formula:
    t = x / z
    return Formula(z**2 * (t**3 + A * t**2 + t) / B)


def abbreviated(N: Any) -> str:
    """
    >>> abbreviated(J(18)), abbreviated(J(28))
    ('1046579', '107...427')
    """
    digits = str(N)
    return digits if len(digits) <= 9 else f"{digits[:3]}...{digits[-3:]}"


@claim("Table 4", "The digits and the twist of each row", PROVED, "as norms, and by Table 1")
def table4(scope: Scope) -> dict[int, list[Any]]:
    twists = {k: table_1().twist(k) for k in scope.table_4}
    return {k: [abbreviated(J(k)), twist and twist.a] for k, twist in twists.items()}


@claim(
    "Table 4",
    "The k > 1 listed in error, or missing",
    CHECKED,
    "is_prime(proof=True), " + UP_TO_BOUND,
)
def table4_complete(scope: Scope) -> list[int]:
    return sorted({k for k in scope.table_4 if k <= scope.bound} ^ set(scope.prime_ks))


section.cite(
    "sieve_survivors",
    "Section 5.2",
    "The k <= 10^6 that survive the sieve to 2^35",
    "too long for this script: `jkprime sieve` recomputes it",
)


@claim("Section 5.2", "The rows of Table 4 with under a million bits", PROVED, "as norms")
def million_bits(scope: Scope) -> int:
    return sum(J(k).nbits() < 10**6 for k in scope.table_4)


@claim("Not in the paper", "alpha on w = U/V = (u + 1)/(alpha (u - 1))", PROVED, "with a symbolic")
def two_squarings(_: Scope) -> Formula:
    form, u = generic_form(), (alpha * U + V) / (alpha * U - V)
    image = action(u / form.B + form.gamma)[0]
    u = form.B * (image - form.gamma)
    return Formula((u + 1) / (alpha * (u - 1)))


@claim(
    "Not in the paper",
    "The k where k - 1 such steps from 2 P_a do not reach alpha U + V = 0",
    CHECKED,
    "prime J_k with " + UP_TO_BOUND,
)
def two_squarings_chain(scope: Scope) -> list[int]:
    def arrives(E: reductions.Reduction) -> bool:
        form, root = curves.montgomery(E.twist.a), E.reduce(alpha)
        u = E.reduce(form.B) * ((2 * E.P)[0] - E.reduce(form.gamma))
        top, bottom = u + 1, root * (u - 1)
        for _ in range(E.k - 1):
            top, bottom = -(top**2 + root * bottom**2), root * top**2 + bottom**2
        return bool(root * top + bottom == 0 and top != 0)

    twists = {k: table_1().twist(k) for k in scope.prime_ks}
    return [k for k, twist in twists.items() if not arrives(reductions.reduced(k, twist))]
