"""The claims about residue classes of k: the sets S_a and T_a, the bad primes, and the cover."""

from collections.abc import Callable
from functools import lru_cache
from math import gcd, lcm
from typing import Any

from jkcheck.kernel import J, require
from jkcheck.tables.curves import prime_factors
from jkcheck.tables.ring import SQRT_MINUS_7, K
from jkcheck.tables.symbols import (
    LONGEST_PERIOD,
    one_period,
    period_of_j,
    residues_of_J,
    symbol,
    symbol_at_7,
)

Classes = dict[str, Any]  # {"period": m, "classes": [the residues modulo m, rising]}


def classes_where(modulus: K, condition: Callable[[K], bool]) -> Classes:
    """The k > 1 whose j_k meets a condition that depends only on j_k modulo `modulus`."""
    m = period_of_j(modulus)
    return {"period": m, "classes": sorted(k for k, j in one_period(m) if condition(j))}


@lru_cache
def set_T(delta: K) -> Classes:
    """By quadratic reciprocity in K, (delta / j) depends only on j modulo 4 delta."""
    return classes_where(K(4) * delta, lambda j: symbol(delta, j) == -1)


@lru_cache
def set_S(a: K) -> Classes:
    """For a rational a, (a / J_k) is (a / j_k)."""
    return classes_where(K(4) * a * SQRT_MINUS_7, lambda j: symbol(a, j) * symbol_at_7(j) == 1)


def check_sets(twist: dict[str, Any]) -> None:
    S, T = set_S(K(twist["a"])), set_T(twist["delta"])
    require(twist["S"] == S, "S or its period is wrong")
    require(twist["T"] == T, "T or its period is wrong")
    m = lcm(S["period"], T["period"])
    require(m <= LONGEST_PERIOD, "the period of the intersection is beyond the limit")
    both = {"period": m, "classes": sorted(whole_classes(S, m) & whole_classes(T, m))}
    require(twist["intersection"] == both, "the intersection or its period is wrong")


def whole_classes(subset: Classes, modulus: int) -> set[int]:
    """The classes modulo `modulus` that lie entirely in the subset.

    >>> whole_classes({"period": 4, "classes": [0, 1, 2]}, 6)
    {0, 2, 4}
    """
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
