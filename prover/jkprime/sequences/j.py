"""The numbers j_k = 1 + 2 alpha^k and J_k = Norm(j_k)."""

from gmpy2 import invert, lucasv, mpz

from jkprime.errors import JkprimeError
from jkprime.sequences.quadratic import Element, alpha_power, norm

# GMP aborts the interpreter rather than raise when a number outgrows it.
LARGEST_VALUE = 2**32 - 8


def require_index(k: int, largest: int = LARGEST_VALUE) -> None:
    if not 1 <= k <= largest:
        raise JkprimeError(f"k must be between 1 and {largest:,}")


def j(k: int, modulus: int | None = None) -> Element:
    u, v = alpha_power(k, modulus)
    return 1 + 2 * u, 2 * v


def J(k: int) -> int:
    """J_k, as a gmpy2 integer.

    >>> [int(J(k)) for k in range(1, 6)]
    [11, 11, 23, 67, 151]
    """
    require_index(k)
    value: int = (mpz(4) << k) + 2 * lucasv(1, 2, k) + 1
    return value


def J_mod(k: int, modulus: int) -> int:
    """J_k modulo a positive integer, without building J_k.

    >>> J_mod(8 * 10**30, 3)
    0
    """
    return int(norm(j(k, modulus)) % modulus)


def alpha_mod_J(k: int) -> int:
    """The image of alpha in Z[alpha]/(j_k) = Z/J_k. No rational prime may divide j_k.

    >>> int(alpha_mod_J(3))
    10
    """
    (u, v), N = j(k), J(k)
    alpha: int = -u * invert(v, N) % N
    return alpha
