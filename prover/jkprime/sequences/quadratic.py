"""Exact arithmetic in Z[alpha], where alpha^2 = alpha - 2. The pair (u, v) is u + v alpha."""

from gmpy2 import mpz

Element = tuple[int, int]


def times(x: Element, y: Element) -> Element:
    """
    >>> times((0, 1), conjugate((0, 1)))
    (2, 0)
    """
    low, high = x[0] * y[0], x[1] * y[1]
    return low - 2 * high, (x[0] + x[1]) * (y[0] + y[1]) - low


def conjugate(x: Element) -> Element:
    return x[0] + x[1], -x[1]


def norm(x: Element) -> int:
    return x[0] * (x[0] + x[1]) + 2 * x[1] * x[1]


def alpha_power(e: int, modulus: int | None = None) -> Element:
    """
    >>> [int(c) for c in alpha_power(5)]
    [6, -1]
    """
    u, v = mpz(1), mpz(0)
    for bit in f"{e:b}":
        u, v = times((u, v), (u, v))
        if bit == "1":
            u, v = -2 * v, u + v
        if modulus is not None:
            u, v = u % modulus, v % modulus
    return u, v
