"""Exact arithmetic in Z[alpha]. The pair (u, v) is u + v alpha."""

from typing import NamedTuple

from gmpy2 import mpz

Element = tuple[int, int]


class Ring(NamedTuple):
    """alpha^2 = alpha - q, so q is the norm of alpha.

    >>> Ring(2).times((0, 1), Ring(2).conjugate((0, 1))), [int(c) for c in Ring(2).power(5)]
    ((2, 0), [6, -1])
    """

    q: int

    def times(self, x: Element, y: Element) -> Element:
        """The product of x and y."""
        low, high = x[0] * y[0], x[1] * y[1]
        return low - self.q * high, (x[0] + x[1]) * (y[0] + y[1]) - low

    def conjugate(self, x: Element) -> Element:
        """The image of x under alpha -> 1 - alpha."""
        return x[0] + x[1], -x[1]

    def norm(self, x: Element) -> int:
        """x times its conjugate."""
        return x[0] * (x[0] + x[1]) + self.q * x[1] * x[1]

    def power(self, k: int, modulus: int | None = None) -> Element:
        """alpha^k for k >= 0, with its coordinates reduced if there is a modulus."""
        u, v = mpz(1), mpz(0)
        for bit in f"{k:b}":
            u, v = self.times((u, v), (u, v))
            if bit == "1":
                u, v = -self.q * v, u + v
            if modulus is not None:
                u, v = u % modulus, v % modulus
        return u, v
