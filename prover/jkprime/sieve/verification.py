"""The test that every factor has to pass. It shares no arithmetic with either sieve."""

from array import array
from functools import cache, lru_cache

from gmpy2 import lucasv_mod, powmod

from jkprime.sequences import Sequence

SMALL = 2**8
BLOCK, MOST_BLOCKS = 2**14, 2**10  # a Verifier remembers 4 bytes for each k, and at most 64 MB


def is_factor(sequence: Sequence, k: int, factor: int) -> bool:
    """Whether `factor` properly divides the k-th term.

    >>> from jkprime.sequences import J
    >>> [is_factor(J, *pair) for pair in [(11, 11), (1, 11), (11, 13), (11, 1)]]
    [True, False, False, False]
    """
    if k < 1 or factor < 2:
        return False
    if factor.bit_length() > k and factor >= sequence.value(k):  # every term is above 2^k
        return False
    n, c = sequence.ring.q, sequence.c
    if factor < SMALL and (period := _period(n, factor)):
        return _divides_again(n, c, k % period + period, factor)
    return _divides(n, c, k, factor)


def _divides(n: int, c: int, k: int, factor: int) -> bool:
    return bool((powmod(n, k + 2, factor) + c * lucasv_mod(1, n, k, factor) + 1) % factor == 0)


_divides_again = lru_cache(2**15)(_divides)


@cache
def _period(n: int, factor: int) -> int | None:
    """factor^2 - 1, if after so many steps n^k and V_k are seen to start again, modulo the factor.
    Most stored factors are small, and so most powers need not be taken twice."""
    steps = factor * factor - 1
    traces = [lucasv_mod(1, n, steps + i, factor) for i in (0, 1)]
    return steps if (powmod(n, steps, factor), *traces) == (1, 2, 1) else None


class Verifier:
    """`is_factor` for one sequence. It remembers what it has passed, so that a row which is read
    again costs little unless it has changed."""

    def __init__(self, sequence: Sequence) -> None:
        self._sequence = sequence
        self._passed: dict[int, array[int]] = {}  # by block of k: a factor of each term, or 0

    def __call__(self, k: int, factor: int) -> bool:
        """Return whether `factor` properly divides the k-th term."""
        block, place = divmod(k, BLOCK)
        passed = self._passed.get(block)
        if passed and factor and passed[place] == factor:
            return True
        if not is_factor(self._sequence, k, factor):
            return False
        if not passed and len(self._passed) < MOST_BLOCKS:
            passed = self._passed[block] = array("I", [0]) * BLOCK
        if passed and factor < 2**32:
            passed[place] = factor
        return True
