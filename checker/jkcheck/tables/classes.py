"""The claims about residue classes of k: the sets S_a and T_a, the bad primes, and the cover."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from math import gcd, lcm
from typing import Any

from gmpy2 import jacobi

from jkcheck.kernel import Invalid, J, require
from jkcheck.tables.curves import prime_factors
from jkcheck.tables.ring import ALPHA, ONE, SQRT_MINUS_7, K

Classes = dict[str, Any]  # {"period": m, "classes": [the residues modulo m, rising]}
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
    """
    g = gcd(int(j.u), int(j.v))
    u, v = int(j.u) // g, int(j.v) // g
    n = int(K(u, v).norm())
    image = int(delta.u) - int(delta.v) * u * pow(v, -1, n)
    return int(jacobi(image, n) * jacobi(int(delta.norm()), g))


def period_of_j(modulus: K) -> int:
    """The least m with j_(m+2) = j_2 modulo `modulus`. Each term decides the next, so for k > 1
    the sequence j_k has this period."""
    terms = sequence()
    first = next(terms)
    for m, j in enumerate(islice(terms, LONGEST_PERIOD), start=1):
        if modulus.divides(j - first):
            return m
    raise Invalid(f"there is no period up to the limit of {LONGEST_PERIOD}")


def residues_of_J(p: int) -> list[int]:
    """J_0, J_1, ... modulo an odd p, over their least period: until the state of the recurrence
    J_(k+4) = 4 J_(k+3) - 7 J_(k+2) + 8 J_(k+1) - 4 J_k comes back."""
    terms = [int(j.norm()) % p for j in (K(3), ONE + K(2) * ALPHA, *islice(sequence(), 2))]
    for m in range(1, LONGEST_PERIOD + 1):
        terms.append((4 * terms[-1] - 7 * terms[-2] + 8 * terms[-3] - 4 * terms[-4]) % p)
        if terms[m:] == terms[:4]:
            return terms[:m]
    raise Invalid(f"J_k modulo {p} has no period up to the limit of {LONGEST_PERIOD}")


def classes_where(modulus: K, condition: Callable[[K], bool]) -> Classes:
    """The k > 1 whose j_k meets a condition that depends only on j_k modulo `modulus`."""
    m = period_of_j(modulus)
    terms = zip(range(2, m + 2), sequence(), strict=False)
    return {"period": m, "classes": sorted(k % m for k, j in terms if condition(j))}


@lru_cache
def set_T(delta: K) -> Classes:
    """By quadratic reciprocity in K, (delta / j) depends only on j modulo 4 delta."""
    return classes_where(K(4) * delta, lambda j: symbol(delta, j) == -1)


@lru_cache
def set_S(a: K) -> Classes:
    """For a rational a, (a / J_k) is (a / j_k). Modulo sqrt(-7), the ring is Z/7 and alpha is 4."""
    modulus = K(4) * a * SQRT_MINUS_7
    return classes_where(modulus, lambda j: symbol(a, j) * jacobi(int(j.u + 4 * j.v), 7) == 1)


def check_sets(twist: dict[str, Any]) -> None:
    """The twist's S, T and their intersection are right. Raises Invalid if not."""
    S, T = set_S(K(twist["a"])), set_T(twist["delta"])
    require(twist["S"] == S, "S or its period is wrong")
    require(twist["T"] == T, "T or its period is wrong")
    m = lcm(S["period"], T["period"])
    require(m <= LONGEST_PERIOD, "the period of the intersection is beyond the limit")
    both = {"period": m, "classes": sorted(whole_classes(S, m) & whole_classes(T, m))}
    require(twist["intersection"] == both, "the intersection or its period is wrong")


def whole_classes(subset: Classes, modulus: int) -> set[int]:
    """The classes modulo `modulus` that lie entirely in the subset."""
    m, members = subset["period"], set(subset["classes"])
    step = gcd(m, modulus)
    broken = {k % step for k in range(m) if k not in members}
    return {k for k in range(modulus) if k % step not in broken}


def check_excluded(tables: dict[str, Any]) -> None:
    """The excluded classes are those in which a bad prime properly divides every J_k."""
    primes = {7}.union(*(prime_factors(twist["a"]) for twist in tables["twists"])) - {2}
    listed = [entry["p"] for entry in tables["bad_primes"]]
    require(listed == sorted(primes), "bad_primes are not the odd primes of the discriminants")
    excluded: set[int] = set()
    for entry in tables["bad_primes"]:
        p, residues = entry["p"], residues_of_J(entry["p"])
        require(entry["period"] == len(residues), f"the period of J_k modulo {p} is wrong")
        zeros = [k for k, residue in enumerate(residues) if residue == 0]
        require(entry["classes"] == zeros, f"the classes in which {p} divides J_k are wrong")
        if all(J(k) != p for k in range(1, p.bit_length() + 1)):  # beyond these, J_k > 2^k > p
            excluded |= whole_classes(entry, tables["modulus"])
    require(tables["excluded"] == sorted(excluded), "the excluded classes are wrong")


def check_cover(tables: dict[str, Any]) -> None:
    """Each other class belongs to the first twist whose intersection holds all of it, and no
    smaller modulus would do."""
    left = set(range(tables["modulus"])) - set(tables["excluded"])
    for twist in tables["twists"]:
        fits = left & whole_classes(twist["intersection"], tables["modulus"])
        require(twist["classes"] == sorted(fits), f"a = {twist['a']}: not the classes of first fit")
        left -= fits
    require(not left, f"no twist covers the class {min(left, default=0)}")
    sets = [*tables["bad_primes"], *(twist["intersection"] for twist in tables["twists"])]
    period = lcm(*(subset["period"] for subset in sets))
    for m in range(1, tables["modulus"]):
        if period % m == 0:  # a modulus does no better than its gcd with the period
            decided = set().union(*(whole_classes(subset, m) for subset in sets))
            require(len(decided) < m, f"the modulus is not the least: {m} would do")
