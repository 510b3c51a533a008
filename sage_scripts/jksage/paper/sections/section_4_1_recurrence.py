"""Section 4.1: the recurrence and its periods."""

from dataclasses import replace
from typing import Any

from sage.arith.misc import kronecker, primes
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from jksage.mathematics.classes import Classes
from jksage.mathematics.curves import bad_primes
from jksage.mathematics.field import K
from jksage.mathematics.recurrence import period_of_J
from jksage.paper import controls
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.surveys import Survey, survey
from jksage.paper.values import Formula, x

section = Section("Section 4.1: the recurrence and its periods")
claim = section.claim
PERIOD = "a period, proved by the return of the recurrence's state"
LAST_P = 199


def _by_residue(scope: Scope, n: int, start: int = 1) -> dict[int, Classes]:
    residues = sorted(set(scope.sequence.cycle(n, start)))
    return {r: scope.sequence.classes(n, r.__eq__, start) for r in residues}


@claim(
    "Lemma 4.4",
    FOR_ALL_K,
    "solved from J_1 to J_8, as J_k is a sum of four geometric sequences; then tried",
    controls.ALPHA_SQUARED,
    coq="J_recurrence",
)
def recurrence(scope: Scope) -> Survey:
    """The weights of J_(k+3), ..., J_k in J_(k+4)."""

    def before(k: int) -> Any:
        return vector(scope.sequence.J(k - i) for i in (1, 2, 3, 4))

    # A sum of four geometric sequences has a recurrence of order 4, and only one fits these terms.
    ks = range(5, 9)
    weights = matrix([before(k) for k in ks]).inverse() * vector(map(scope.sequence.J, ks))
    found = survey(range(5, scope.bound + 1), lambda k: weights * before(k) == scope.sequence.J(k))
    return replace(
        found, answer=f"none fit at k = {found.exceptions}" if found.exceptions else list(weights)
    )


@claim("Lemma 4.4", PROVED, "in Z[x]", controls.ALPHA_SQUARED)
def characteristic_polynomial(scope: Scope) -> list[Formula]:
    """The characteristic polynomial, and its factors."""
    whole = scope.sequence.annihilator()
    factors = sorted((f for f, _ in whole.factor()), key=lambda f: (f.degree(), abs(f[0])))
    return [Formula(f(x)) for f in (whole, *factors)]


@claim("Lemma 4.4", PROVED, "in Z", controls.LEAD_4)
def determinant(scope: Scope) -> Formula:
    """The determinant of (J_(i+j-1))."""
    return Formula(matrix(4, 4, lambda i, j: scope.sequence.J(i + j + 1)).det())


section.cite(
    "linear_recurrences",
    "Lemma 4.4",
    "The period is the lcm of the orders of the roots, for every p",
    "the theory of linear recurrences",
)


@claim(
    "Lemma 4.4",
    CHECKED,
    "by running the recurrence modulo odd p, 7 included",
    controls.ALPHA_SQUARED,
)
def period_formula(scope: Scope) -> Survey:
    """The p where m_p is not lcm(ord 2, ord alpha), or does not divide p^2 - 1 (p - 1 if p
    splits)."""

    def holds(p: int) -> bool:
        m = len(scope.sequence.cycle(p))
        multiple = p - 1 if kronecker(-7, p) == 1 else p**2 - 1
        return m == period_of_J(p) and multiple % m == 0

    return survey(map(int, primes(3, min(LAST_P, scope.bound) + 1)), holds, letter="p")


@claim("Lemma 4.5", FOR_ALL_K, PERIOD, controls.ALPHA_SQUARED)
def periods(scope: Scope) -> dict[int, int]:
    """The periods m_p."""
    return {p: len(scope.sequence.cycle(p)) for p in bad_primes()}


@claim("Lemma 4.5 (i)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def divisible_by_3(scope: Scope) -> Classes:
    """When 3 divides J_k."""
    return scope.sequence.multiples(3)


@claim("Lemma 4.5 (ii)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def divisible_by_5(scope: Scope) -> Classes:
    """When 5 divides J_k."""
    return scope.sequence.multiples(5)


@claim("Lemma 4.5 (iii)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def modulo_7(scope: Scope) -> dict[int, Classes]:
    """J_k modulo 7."""
    return _by_residue(scope, 7)


@claim("Lemma 4.5 (iv)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def modulo_8(scope: Scope) -> dict[int, Classes]:
    """J_k modulo 8, for k > 1."""
    return _by_residue(scope, 8, start=2)


@claim("Lemma 4.5 (v)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def divisible_by_17(scope: Scope) -> Classes:
    """When 17 divides J_k."""
    return scope.sequence.multiples(17)


@claim("Lemma 4.5 (vi)", FOR_ALL_K, PERIOD, controls.LEAD_4, coq="J_divisibility")
def divisible_by_37(scope: Scope) -> Classes:
    """When 37 divides J_k."""
    return scope.sequence.multiples(37)


@claim("Lemma 4.5", PROVED, "in O_K", controls.ALPHA_SQUARED)
def second_proof(scope: Scope) -> list[Any]:
    """The order of alpha modulo 3, and alpha^6 modulo 5."""
    mod_3, mod_5 = (K.ideal(p).residue_field()(scope.sequence.base) for p in (3, 5))
    return [mod_3.multiplicative_order(), ZZ(mod_5**6)]
