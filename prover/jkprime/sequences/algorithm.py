"""Algorithm 5.1 in gmpy2, under the paper's names. Steps 1 and 4 are `tables.twist`."""

from collections.abc import Callable

from gmpy2 import gcd

from jkprime.sequences import tables

Reduce = Callable[[int], int]


def step_2(d: int, bits: str, reduce: Reduce) -> int:
    """Go on with a power of 7. From d = 1, all the bits of (J_k + 1)/4 give the paper's d."""
    for bit in bits:
        d = reduce(7 * (d * d) if bit == "1" else d * d)
    return d


def step_3(d: int, N: int) -> bool:
    """Whether d is a square root of -7, as it is for a prime."""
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
    """The verdict, from z after k doublings and after one more."""
    return bool(gcd(z_k, N) == 1 and z_next % N == 0)
