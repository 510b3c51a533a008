"""How many primes the survivors of a sieve should hold. A heuristic: nothing here is proved."""

from collections.abc import Iterator
from math import log

from jkprime.sieve.store import SieveFile

E_TO_GAMMA = 1.781072417990198


def chance(k: int, depth: int) -> float:
    """e^gamma ln L / ln J_k, by Mertens' theorem, for a J_k with no prime factor up to L = depth.

    >>> round(chance(10**6, 2**35), 7), chance(60, 2**35)
    (6.23e-05, 1.0)
    """
    bits, sieved = k + 2, log(max(depth, 2), 2)
    return 1.0 if bits <= 2 * sieved else E_TO_GAMMA * sieved / bits


def chances(state: SieveFile, first: int, last: int) -> Iterator[tuple[int, float]]:
    """(k, chance) for each survivor. A factor beyond the depth counts as a test, not as sieving."""
    for start, end, depth in state.windows(first, last):
        beyond = [k for k, factor in state.factors(start, end) if factor > depth]
        for k in sorted([*state.survivors(start, end), *beyond]):
            yield k, chance(k, depth)
