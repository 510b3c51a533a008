"""Evidence that a number is composite: a factor, or a strong witness."""

from gmpy2 import gcd, is_strong_prp, next_prime, primorial

from jkprime.sequences.j import J, j


def default_factor_limit(k: int) -> int:
    """A bound that costs about a hundredth of a screening."""
    return min(max(1000, k * k >> 15), 2**24)


def small_factor(k: int, limit: int) -> int | None:
    """The least prime up to `limit` that divides J_k properly. Failing that, the integer above 1,
    if any, that divides j_k: then Z[alpha]/(j_k) is not Z/J_k, as the engines need it to be.

    >>> small_factor(11, 100), small_factor(1, 100), small_factor(70, 5)
    (11, None, 13)
    """
    N = J(k)
    for bound in sorted({min(limit, 1000), limit}):
        common = gcd(N, primorial(bound))
        if common > 1:
            p = 3
            while common % p:
                p = next_prime(p)
            return int(p) if p < N else None
    content = gcd(*j(k))
    return int(content) if content > 1 else None


def find_witness(N: int, tries: int) -> int | None:
    """The least strong witness for the odd N among the first `tries` primes.

    >>> find_witness(3215031751, 20), find_witness(4211, 20)
    (11, None)
    """
    base = 2
    for _ in range(tries):
        if base >= N - 1:
            break
        if N % base == 0 or not is_strong_prp(N, base):
            return int(base)
        base = next_prime(base)
    return None
