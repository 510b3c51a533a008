"""The sieve of the paper's section 5.2: run the sequence's recurrence modulo each prime."""

from collections.abc import Iterator

from gmpy2 import next_prime

from jkprime.sequences import Sequence


def multiples(sequence: Sequence, ell: int, first: int, last: int) -> Iterator[int]:
    """The k of first..last for which ell divides the k-th term.

    >>> from jkprime.sequences import J
    >>> list(multiples(J, 5, 1, 60))
    [6, 30, 54]
    """
    n = sequence.ring.q  # the recurrence has the polynomial (x - 1)(x - n)(x^2 - x + n)
    A, B, C, D = n * n, n * (n + 2), 3 * n + 1, n + 2
    a, b, c, d = (sequence.value_mod(first + i, ell) for i in range(4))
    for k in range(first, last + 1):
        if a == 0:
            yield k
        a, b, c, d = b, c, d, (D * d - C * c + B * b - A * a) % ell


def least_factors(sequence: Sequence, first: int, last: int, low: int, high: int) -> dict[int, int]:
    """For k in first..last, the least prime in (low, high] that properly divides the k-th term.

    >>> from jkprime.sequences import J
    >>> least_factors(J, 1, 12, 0, 11)
    {8: 3, 6: 5, 11: 11, 12: 11}
    """
    least: dict[int, int] = {}
    ell = low
    while (ell := int(next_prime(ell))) <= high:
        for k in multiples(sequence, ell, first, last):
            if k >= ell.bit_length() or sequence.value(k) != ell:  # every term is above 2^k
                least.setdefault(k, ell)
    return least
