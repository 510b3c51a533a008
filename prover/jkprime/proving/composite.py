"""Evidence that a number is composite: a factor, or a strong witness."""

from gmpy2 import gcd, is_strong_prp, next_prime, primorial

from jkprime.errors import NotProved
from jkprime.sequences import Term

WITNESS_TRIES = 20


def default_factor_limit(term: Term) -> int:
    """A bound that costs about a hundredth of a screening."""
    return min(max(1000, term.bits**2 >> 15), 2**24)


def small_factor(term: Term, limit: int) -> int | None:
    """The least prime up to `limit` that divides N properly. Failing that, the term's content,
    unless it is 1, as the engines need it to be.

    >>> from jkprime.sequences import J
    >>> [small_factor(Term(J, k), limit) for k, limit in [(11, 100), (1, 100), (70, 5)]]
    [11, None, 13]
    """
    N = term.N
    for bound in sorted({min(limit, 1000), limit}):
        common = gcd(N, primorial(bound))
        if common > 1:
            p = 3
            while common % p:
                p = next_prime(p)
            return int(p) if p < N else None
    return term.content if term.content > 1 else None


def witness(N: int, d: int) -> int:
    """A strong witness for N = 3 mod 4 or 5 mod 8, which has failed with d = 7^((N + 1) // 4).

    Raises `NotProved` if it finds none.

    >>> witness(3215031751, pow(7, 3215031752 // 4, 3215031751))
    11
    """
    liar = d * d % N in (7 % N, -7 % N) if N % 4 == 3 else d in (1, N - 1) or d * d % N == N - 1
    if not liar:
        return 7
    base = 2
    for _ in range(WITNESS_TRIES):
        if base < N - 1 and (N % base == 0 or not is_strong_prp(N, base)):
            return int(base)
        base = next_prime(base)
    raise NotProved(
        "the proof failed, yet no witness shows the number composite: it is a probable prime "
        "and not proved; suspect the hardware"
    )
