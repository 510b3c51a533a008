"""Algorithm 5.1 in gmpy2, under the paper's names. Steps 1 and 4 are `tables.twist`."""

from collections.abc import Callable
from functools import cached_property

from gmpy2 import gcd, mpz, t_divmod_2exp

from jkprime.sequences import tables
from jkprime.sequences.j import J, alpha_mod_J

Reduce = Callable[[int], int]
FOLD_FROM = 4000  # below this k, plain % is faster


def reduction(k: int, N: int) -> Reduce:
    """t -> t mod J_k. Here 2^(k+2) = -c with c half as long, so the top of t folds down cheaply."""
    if k < FOLD_FROM:
        return lambda t: t % N
    c = N - (mpz(4) << k)

    def reduce(t: int) -> int:
        for shift in (k // 2, 0):
            high, low = t_divmod_2exp(t, k + 2 + shift)
            t = low - (c * high << shift)
        return t % N

    return reduce


def step_2(d: int, bits: str, reduce: Reduce) -> int:
    """Go on with a power of 7. From d = 1, all the bits of (J_k + 1)/4 give the paper's d."""
    for bit in bits:
        d = reduce(7 * (d * d) if bit == "1" else d * d)
    return d


def step_3(d: int, N: int) -> bool:
    return (d * d + 7) % N == 0


def steps_5_and_6(twist: tables.Twist, d: int, N: int) -> tuple[int, int]:
    """C and x_0, with d for sqrt(-7)."""
    alpha = (1 + d) * ((N + 1) // 2) % N
    return tables.residue(tables.montgomery("C"), alpha, N), tables.start(twist, alpha, N)


def step_7(x: int, z: int, C: int, count: int, reduce: Reduce) -> tuple[int, int]:
    """`count` doublings, each of two squarings, three products and four additions."""
    for _ in range(count):
        total, difference = x + z, x - z
        total, difference = reduce(total * total), reduce(difference * difference)
        four_xz = total - difference
        x, z = reduce(total * difference), reduce(four_xz * (difference + reduce(C * four_xz)))
    return x, z


def step_8(z_k: int, z_next: int, N: int) -> bool:
    return bool(gcd(z_k, N) == 1 and z_next % N == 0)


class ReferenceEngine:
    """The `Engine` whose elements are gmpy2 integers."""

    name = "reference"

    def __init__(self, k: int) -> None:
        self.k, self.N = k, J(k)
        self.reduce = reduction(k, self.N)
        self.stretch = max(2**31 // k, 2**12)
        self.stride = max(2**21 // k, 1)

    @cached_property
    def alpha(self) -> int:
        return alpha_mod_J(self.k)

    def load(self, value: int) -> int:
        return value % self.N

    def store(self, x: int) -> int:
        return x

    def power(self, x: int, bits: str) -> int:
        return step_2(x, bits, self.reduce)

    def multiply(self, x: int, y: int) -> int:
        return self.reduce(x * y)

    def chain(self, U: int, V: int, doubling: bool, count: int) -> tuple[int, int]:
        reduce, alpha = self.reduce, self.alpha
        for scalar in [1 - alpha, alpha] * count if doubling else [alpha] * count:
            s, t = reduce(U * U), reduce(V * V)
            if doubling:
                U, V = reduce(scalar * (s + t)), s - t
            else:
                U, V = reduce(-s - scalar * t), reduce(scalar * s + t)
        return U, V % self.N

    def safer(self) -> "ReferenceEngine":
        return self
