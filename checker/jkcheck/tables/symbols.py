"""Residue symbols from their definition, and periods from congruences that persist."""

from collections.abc import Iterator
from itertools import islice
from math import gcd

from gmpy2 import jacobi

from jkcheck.kernel import Invalid
from jkcheck.tables.ring import ALPHA, ONE, K

LONGEST_PERIOD = 5000


def sequence() -> Iterator[K]:
    """j_2, j_3, ..., by j_(k+1) = 1 + alpha (j_k - 1)."""
    j = ONE + K(2) * ALPHA * ALPHA
    while True:
        yield j
        j = ONE + ALPHA * (j - ONE)


def symbol(delta: K, j: K) -> int:
    """The Jacobi symbol (delta / j) of Z[alpha], for j of odd norm.

    Write j = g (u + v alpha) with u and v coprime. Modulo u + v alpha the ring is Z/n, where n is
    the norm and alpha is -u/v. Modulo the rational g the symbol is that of the norm of delta.

    >>> symbol(ALPHA, K(-3, 2)), symbol(ALPHA, K(3)), symbol(K(-3), K(3, 6))
    (-1, -1, 0)
    """
    g = gcd(int(j.u), int(j.v))
    u, v = int(j.u) // g, int(j.v) // g
    n = int(K(u, v).norm())
    image = int(delta.u) - int(delta.v) * u * pow(v, -1, n)
    return int(jacobi(image, n) * jacobi(int(delta.norm()), g))


def symbol_at_7(j: K) -> int:
    """(j / sqrt(-7)). Modulo sqrt(-7) = 2 alpha - 1, the ring is Z/7 and alpha is 4."""
    return int(jacobi(int(j.u + 4 * j.v), 7))


def period_of_j(modulus: K) -> int:
    """The least m with j_(m+2) = j_2 modulo `modulus`. Each term decides the next, so for k > 1
    the sequence j_k has this period.

    >>> period_of_j(K(3))
    8
    """
    terms = sequence()
    first = next(terms)
    for m, j in enumerate(islice(terms, LONGEST_PERIOD), start=1):
        if modulus.divides(j - first):
            return m
    raise Invalid(f"there is no period up to the limit of {LONGEST_PERIOD}")


def one_period(m: int) -> list[tuple[int, K]]:
    """(k mod m, j_k) for 1 < k <= m + 1."""
    return [(k % m, j) for k, j in zip(range(2, m + 2), sequence(), strict=False)]


def residues_of_J(p: int) -> list[int]:
    """J_0, J_1, ... modulo an odd p, over their least period: until the state of the recurrence
    J_(k+4) = 4 J_(k+3) - 7 J_(k+2) + 8 J_(k+1) - 4 J_k comes back.

    >>> residues_of_J(7)
    [2, 4, 4]
    """
    terms = [int(j.norm()) % p for j in (K(3), ONE + K(2) * ALPHA, *islice(sequence(), 2))]
    for m in range(1, LONGEST_PERIOD + 1):
        terms.append((4 * terms[-1] - 7 * terms[-2] + 8 * terms[-3] - 4 * terms[-4]) % p)
        if terms[m:] == terms[:4]:
            return terms[:m]
    raise Invalid(f"J_k modulo {p} has no period up to the limit of {LONGEST_PERIOD}")
