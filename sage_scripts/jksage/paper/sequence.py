"""Sections 4.1 and 4.2: the recurrence, its periods, and the sets S_a."""

from collections.abc import Callable
from typing import Any

from sage.arith.misc import kronecker
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from jksage.field import J, K, alpha, sqrt_minus_7
from jksage.paper import reductions
from jksage.paper.claims import CHECKED, FOR_ALL_K, PROVED, Scope, Section
from jksage.paper.values import Formula, x
from jksage.symbols import Classes, odd_symbol, period_of_J, where
from jksage.tables import TWISTS, bad_primes, table_1

section = Section()
claim = section.claim
PERIOD = "a period, proved by the return of the recurrence's state"
SMALL_PRIMES = [p for p in range(3, 200) if ZZ(p).is_prime()]


def annihilator() -> Any:
    """J_k = (1 + 2 alpha^k)(1 + 2 conj(alpha)^k) is a sum of powers of this polynomial's roots."""
    t = K["t"].gen()
    roots = [first * second for first in (1, alpha) for second in (1, alpha.conjugate())]
    return K["t"].prod(t - root for root in roots).change_ring(ZZ)


def cycle(n: int, start: int = 1) -> list[int]:
    """One least period of J_k modulo n, for k >= start, as a list indexed by k modulo its length.

    >>> cycle(7), cycle(8, start=2)
    ([2, 4, 4], [3, 7])
    """
    weights = [-int(c) for c in annihilator().list()[:4]]
    terms = [int(J(start + i) % n) for i in range(4)]
    for m in range(1, n**4 + 1):
        terms.append(sum(w * term for w, term in zip(weights, terms[-4:], strict=True)) % n)
        if terms[m:] == terms[:4]:
            return [terms[(k - start) % m] for k in range(m)]
    raise ArithmeticError(f"J_k modulo {n} is not periodic from k = {start}")


def classes_modulo(n: int, condition: Callable[[int], bool], start: int = 1) -> Classes:
    residues = cycle(n, start)
    return where(len(residues), lambda k: condition(residues[k % len(residues)])).shortest()


def by_residue(n: int, start: int = 1) -> dict[int, Classes]:
    return {r: classes_modulo(n, r.__eq__, start) for r in sorted(set(cycle(n, start)))}


@claim("Lemma 4.4", "The weights of J_(k+3), ..., J_k in J_(k+4)", FOR_ALL_K, "from the roots")
def recurrence(_: Scope) -> list[int]:
    return [-c for c in reversed(annihilator().list()[:4])]


@claim("Lemma 4.4", "The characteristic polynomial, and its factors", PROVED, "in Z[x]")
def characteristic_polynomial(_: Scope) -> list[Formula]:
    factors = sorted((f for f, _ in annihilator().factor()), key=lambda f: (f.degree(), abs(f[0])))
    return [Formula(f(x)) for f in (annihilator(), *factors)]


@claim("Lemma 4.4", "The determinant of (J_(i+j-1))", PROVED, "in Z")
def determinant(_: Scope) -> Formula:
    return Formula(matrix(4, 4, lambda i, j: J(i + j + 1)).det())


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
    "odd p < 200, 7 included",
)
def period_formula(_: Scope) -> list[int]:
    periods = {p: len(cycle(p)) for p in SMALL_PRIMES}
    multiple = {p: p - 1 if kronecker(-7, p) == 1 else p**2 - 1 for p in SMALL_PRIMES}
    return [p for p, m in periods.items() if m != period_of_J(p) or multiple[p] % m]


@claim("Lemma 4.5", "The periods m_p", FOR_ALL_K, PERIOD)
def periods(_: Scope) -> dict[int, int]:
    return {p: len(cycle(p)) for p in bad_primes(TWISTS)}


@claim("Lemma 4.5 (i)", "When 3 divides J_k", FOR_ALL_K, PERIOD)
def divisible_by_3(_: Scope) -> Classes:
    return classes_modulo(3, lambda r: r == 0)


@claim("Lemma 4.5 (ii)", "When 5 divides J_k", FOR_ALL_K, PERIOD)
def divisible_by_5(_: Scope) -> Classes:
    return classes_modulo(5, lambda r: r == 0)


@claim("Lemma 4.5 (iii)", "J_k modulo 7", FOR_ALL_K, PERIOD)
def modulo_7(_: Scope) -> dict[int, Classes]:
    return by_residue(7)


@claim("Lemma 4.5 (iv)", "J_k modulo 8, for k > 1", FOR_ALL_K, PERIOD)
def modulo_8(_: Scope) -> dict[int, Classes]:
    return by_residue(8, start=2)


@claim("Lemma 4.5 (v)", "When 17 divides J_k", FOR_ALL_K, PERIOD)
def divisible_by_17(_: Scope) -> Classes:
    return classes_modulo(17, lambda r: r == 0)


@claim("Lemma 4.5 (vi)", "When 37 divides J_k", FOR_ALL_K, PERIOD)
def divisible_by_37(_: Scope) -> Classes:
    return classes_modulo(37, lambda r: r == 0)


@claim("Lemma 4.5", "The order of alpha modulo 3, and alpha^6 modulo 5", PROVED, "in O_K")
def second_proof(_: Scope) -> list[Any]:
    mod_3, mod_5 = (K.ideal(p).residue_field()(alpha) for p in (3, 5))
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
)
def frobenius(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E: (E.frobenius_sign() == 1) == (E.k in E.twist.S))


@claim(
    "Lemma 4.6 (ii)",
    "The (k, a) where 'the group is Z/2 x Z/2^(k+1)' and 'k is in S_a' differ",
    CHECKED,
    reductions.METHOD,
)
def group_structure(scope: Scope) -> list[list[int]]:
    return reductions.exceptions(scope, lambda E: E.has_expected_group() == (E.k in E.twist.S))


@claim("Lemma 4.7", "When (n / J_k) = -1, for n = -1 and 2", FOR_ALL_K, "the period modulo 8")
def jacobi_symbols(_: Scope) -> dict[int, Classes]:
    def nonresidue(n: int) -> Classes:
        return classes_modulo(8, lambda r: kronecker(n, r) == -1, start=2)

    return {n: nonresidue(n) for n in (-1, 2)}


@claim(
    "Lemma 4.8",
    "alpha modulo sqrt(-7), and when (j_k / sqrt(-7)) = 1",
    FOR_ALL_K,
    "the order of alpha there",
)
def symbol_at_7(_: Scope) -> list[Any]:
    prime = K.ideal(sqrt_minus_7)
    return [ZZ(prime.residue_field()(alpha)), odd_symbol(prime).equals(1)]


section.cite(
    "reciprocity",
    "Lemma 4.8",
    "The product of the Hilbert symbols over all primes is 1, in Q and in K",
    "Hilbert's reciprocity law",
)


@claim("Table 2", "S_a and its period", FOR_ALL_K, "a period, proved by reciprocity")
def S(_: Scope) -> dict[int, Classes]:
    return {twist.a: twist.S for twist in table_1().twists}
