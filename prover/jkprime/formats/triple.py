"""Certificates as Sutherland's Pomerance triples p,A,x0."""

from gmpy2 import gcd, invert, isqrt, mpz

from jkprime.errors import NotProved
from jkprime.formats.reader import Fields, subject
from jkprime.sequences.algorithm import step_7


def triple_r(N: int) -> int:
    """The least r with 2^r > q + 1 + isqrt(4q), q = isqrt(N): the order that a triple must have.

    >>> triple_r(4211)
    7
    """
    q = isqrt(N)
    return int((q + 1 + isqrt(4 * q)).bit_length())


def to_triple(certificate: Fields) -> str:
    """The line for a pomerance certificate, with its point doubled down to that order.

    Raises `NotProved` if the certificate is plainly invalid.
    """
    N, A = mpz(subject(certificate)), certificate["A"]
    surplus = certificate["r"] - triple_r(N)
    if N < 5 or N % 2 == 0 or not 0 <= surplus <= N.bit_length():
        raise NotProved("the certificate is invalid; jkcheck will say why")
    x, z = step_7(certificate["x"], 1, (A + 2) * invert(4, N), surplus, lambda t: t % N)
    if gcd(z, N) != 1:
        raise NotProved("the certificate is invalid; jkcheck will say why")
    return f"{N},{mpz(A)},{x * invert(z, N) % N}\n"
