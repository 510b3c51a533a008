"""Sections 4.1 and 4.2: the recurrence, its periods, and the sets S_a."""

from typing import Any

from sage.arith.misc import kronecker, primes
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from jksage.mathematics.field import K, sqrt_minus_7
from jksage.mathematics.symbols import Classes, period_of_J, where
from jksage.mathematics.tables import TWISTS, bad_primes
from jksage.paper import controls, reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Section
from jksage.paper.scope import Scope
from jksage.paper.values import Formula, x

section = Section()
claim = section.claim
PERIOD = "a period, proved by the return of the recurrence's state"


def by_residue(scope: Scope, n: int, start: int = 1) -> dict[int, Classes]:
    residues = sorted(set(scope.sequence.cycle(n, start)))
    return {r: scope.sequence.classes(n, r.__eq__, start) for r in residues}


@claim(
    "Lemma 4.4",
    "The weights of J_(k+3), ..., J_k in J_(k+4)",
    FOR_ALL_K,
    "solved from J_1 to J_{bound}; J_k is a sum of four geometric sequences",
    controls.ALPHA_SQUARED,
)
def recurrence(scope: Scope) -> list[int]:
    # A sum of four geometric sequences has a recurrence of order 4, and only one fits these terms.
    J = {k: scope.sequence.J(k) for k in range(1, scope.bound + 1)}
    ks = range(1, scope.bound - 3)
    earlier = matrix([[J[k + i] for i in (3, 2, 1, 0)] for k in ks])
    if earlier.rank() < 4:
        raise ArithmeticError("the terms do not determine the recurrence")
    return list(earlier.solve_right(vector(J[k + 4] for k in ks)))


@claim(
    "Lemma 4.4",
    "The characteristic polynomial, and its factors",
    PROVED,
    "in Z[x]",
    controls.ALPHA_SQUARED,
)
def characteristic_polynomial(scope: Scope) -> list[Formula]:
    whole = scope.sequence.annihilator()
    factors = sorted((f for f, _ in whole.factor()), key=lambda f: (f.degree(), abs(f[0])))
    return [Formula(f(x)) for f in (whole, *factors)]


@claim("Lemma 4.4", "The determinant of (J_(i+j-1))", PROVED, "in Z", controls.LEAD_4)
def determinant(scope: Scope) -> Formula:
    return Formula(matrix(4, 4, lambda i, j: scope.sequence.J(i + j + 1)).det())


section.cite(
    "linear_recurrences",
    "Lemma 4.4",
    "The period is the lcm of the orders of the roots, for every p",
    "the theory of linear recurrences",
)


@claim(
    "Lemma 4.4",
    "The p where m_p is not lcm(ord 2, ord alpha), or does not divide p^2 - 1 (p - 1 if p splits)",
    CHECKED,
    "odd p < min(200, {bound}), 7 included",
    controls.ALPHA_SQUARED,
)
def period_formula(scope: Scope) -> list[int]:
    periods = {int(p): len(scope.sequence.cycle(int(p))) for p in primes(3, min(200, scope.bound))}
    multiple = {p: p - 1 if kronecker(-7, p) == 1 else p**2 - 1 for p in periods}
    return [p for p, m in periods.items() if m != period_of_J(p) or multiple[p] % m]


@claim("Lemma 4.5", "The periods m_p", FOR_ALL_K, PERIOD, controls.ALPHA_SQUARED)
def periods(scope: Scope) -> dict[int, int]:
    return {p: len(scope.sequence.cycle(p)) for p in bad_primes(TWISTS)}


@claim("Lemma 4.5 (i)", "When 3 divides J_k", FOR_ALL_K, PERIOD, controls.LEAD_4)
def divisible_by_3(scope: Scope) -> Classes:
    return scope.sequence.multiples(3)


@claim("Lemma 4.5 (ii)", "When 5 divides J_k", FOR_ALL_K, PERIOD, controls.LEAD_4)
def divisible_by_5(scope: Scope) -> Classes:
    return scope.sequence.multiples(5)


@claim("Lemma 4.5 (iii)", "J_k modulo 7", FOR_ALL_K, PERIOD, controls.LEAD_4)
def modulo_7(scope: Scope) -> dict[int, Classes]:
    return by_residue(scope, 7)


@claim("Lemma 4.5 (iv)", "J_k modulo 8, for k > 1", FOR_ALL_K, PERIOD, controls.LEAD_4)
def modulo_8(scope: Scope) -> dict[int, Classes]:
    return by_residue(scope, 8, start=2)


@claim("Lemma 4.5 (v)", "When 17 divides J_k", FOR_ALL_K, PERIOD, controls.LEAD_4)
def divisible_by_17(scope: Scope) -> Classes:
    return scope.sequence.multiples(17)


@claim("Lemma 4.5 (vi)", "When 37 divides J_k", FOR_ALL_K, PERIOD, controls.LEAD_4)
def divisible_by_37(scope: Scope) -> Classes:
    return scope.sequence.multiples(37)


@claim(
    "Lemma 4.5",
    "The order of alpha modulo 3, and alpha^6 modulo 5",
    PROVED,
    "in O_K",
    controls.ALPHA_SQUARED,
)
def second_proof(scope: Scope) -> list[Any]:
    mod_3, mod_5 = (K.ideal(p).residue_field()(scope.sequence.base) for p in (3, 5))
    return [mod_3.multiplicative_order(), ZZ(mod_5**6)]


section.cite(
    "stark",
    "Lemma 4.6",
    "Frobenius is (a / J_k) (j_k / sqrt(-7)) j_k, for every prime J_k",
    "Stark",
)


@claim(
    "Lemma 4.6 (i)",
    "The (k, a) where 'Frobenius is j_k' and 'k is in S_a' differ",
    CHECKED,
    reductions.METHOD,
    controls.OTHER_TWIST,
)
def frobenius(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E, t: (E.frobenius_sign() == 1) == (E.k in t.S))


@claim(
    "Lemma 4.6 (ii)",
    "The (k, a) where 'the group is Z/2 x Z/2^(k+1)' and 'k is in S_a' differ",
    CHECKED,
    reductions.METHOD,
    controls.OTHER_TWIST,
)
def group_structure(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E, t: E.has_expected_group() == (E.k in t.S))


@claim(
    "Lemma 4.6 (ii)",
    "The (k, a) where 'the O_K-module is O_K/(2 alpha^k)' and 'k is in S_a' differ",
    CHECKED,
    reductions.METHOD,
    controls.OTHER_TWIST,
    controls.CONJUGATE_ACTION,
)
def module_structure(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E, t: E.has_expected_module() == (E.k in t.S))


@claim(
    "Lemma 4.7",
    "When (n / J_k) = -1, for n = -1 and 2",
    FOR_ALL_K,
    "the period modulo 8",
    controls.LEAD_4,
)
def jacobi_symbols(scope: Scope) -> dict[int, Classes]:
    def nonresidue(n: int) -> Classes:
        return scope.sequence.classes(8, lambda r: kronecker(n, r) == -1, start=2)

    return {n: nonresidue(n) for n in (-1, 2)}


@claim(
    "Lemma 4.8",
    "alpha modulo sqrt(-7), and when (j_k / sqrt(-7)) = 1",
    FOR_ALL_K,
    "the order of alpha there",
    controls.LEAD_4,
    controls.ALPHA_SQUARED,
)
def symbol_at_7(scope: Scope) -> list[Any]:
    field = K.ideal(sqrt_minus_7).residue_field()
    base = field(scope.sequence.base)
    period = int(base.multiplicative_order())
    return [ZZ(base), where(period, lambda k: kronecker(ZZ(field(scope.sequence.j(k))), 7) == 1)]


section.cite(
    "reciprocity",
    "Lemma 4.8",
    "The product of the Hilbert symbols over all primes is 1, in Q and in K",
    "Hilbert's reciprocity law",
)


@claim(
    "Table 2",
    "S_a and its period",
    FOR_ALL_K,
    "a period, proved by reciprocity",
    controls.OTHER_TWIST,
)
def S(scope: Scope) -> dict[int, Classes]:
    return {name: twist.S for name, twist in scope.named.items()}
