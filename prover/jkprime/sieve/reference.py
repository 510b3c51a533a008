"""The sieve of the paper's section 5.2: run the recurrence of J_k modulo each prime."""

from collections.abc import Iterator

from gmpy2 import next_prime

from jkprime.sequences.j import J


def multiples(ell: int, first: int, last: int) -> Iterator[int]:
    """The k of first..last for which ell divides J_k.

    >>> list(multiples(5, 1, 60))
    [6, 30, 54]
    """
    a, b, c, d = (J.value_mod(first + i, ell) for i in range(4))
    for k in range(first, last + 1):
        if a == 0:
            yield k
        a, b, c, d = b, c, d, (4 * d - 7 * c + 8 * b - 4 * a) % ell


def least_factors(first: int, last: int, low: int, high: int) -> dict[int, int]:
    """For k in first..last, the least prime in (low, high] that properly divides J_k.

    >>> least_factors(1, 12, 0, 11)
    {8: 3, 6: 5, 11: 11, 12: 11}
    """
    least: dict[int, int] = {}
    ell = low
    while (ell := int(next_prime(ell))) <= high:
        for k in multiples(ell, first, last):
            if k >= ell.bit_length() or J(k) != ell:  # J_k > 2^k
                least.setdefault(k, ell)
    return least
