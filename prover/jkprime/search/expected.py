"""How many primes the survivors of a sieve should hold. A heuristic: nothing here is proved."""

from math import log
from typing import NamedTuple

from jkprime.search.tally import Tally
from jkprime.sequences import Sequence

E_TO_GAMMA = 1.781072417990198


def chance(bits: int, depth: int) -> float:
    """e^gamma ln L / ln N, by Mertens' theorem, for an N with no prime factor up to L = depth.

    >>> round(chance(10**6, 2**35), 7), chance(60, 2**35)
    (6.23e-05, 1.0)
    """
    sieved = log(max(depth, 2), 2)
    return 1.0 if bits <= 2 * sieved else E_TO_GAMMA * sieved / bits


class Survivors(NamedTuple):
    """Those of one stretch, which all have about the same chance."""

    k: int
    chance: float
    decided: int
    undecided: int


def survivors(sequence: Sequence, tally: Tally) -> Survivors:
    """A factor beyond the depth counts as a test, not as sieving."""
    first, last, depth = tally.stretch
    decided = last - first + 1 - tally.sieved_out - tally.undecided
    each = chance(sequence.bits(tally.middle + 2), depth)  # a term is near Norm(alpha)^(k+2)
    return Survivors(tally.middle, each, decided, tally.undecided)
