"""The test that every factor has to pass. It shares no arithmetic with either sieve."""

from gmpy2 import lucasv_mod, powmod

from jkprime.sequences import Sequence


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
    return bool((powmod(n, k + 2, factor) + c * lucasv_mod(1, n, k, factor) + 1) % factor == 0)
