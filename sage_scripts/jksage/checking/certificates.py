"""The three kinds of certificate, verified in Sage's rings and with its group law."""

from itertools import islice
from typing import Any

from sage.rings.integer_ring import ZZ

from jksage.checking.memory import make_room
from jksage.mathematics import modular
from jksage.mathematics.curves import Point
from jksage.mathematics.sequences import SEQUENCES
from jksage.reading.formats import Certificate, with_exact_integers


class Invalid(Exception):
    """The proof fails, which says nothing about the number."""


def need(condition: bool, otherwise: str) -> None:
    """Raise Invalid, with these words, unless the condition holds."""
    if not condition:
        raise Invalid(otherwise)


def subject(certificate: Certificate) -> Any:
    """The number N that the certificate is about, computed here if it is given by k."""
    if "k" not in certificate:
        return certificate["n"]
    return SEQUENCES[certificate.get("sequence", "J")].value(certificate["k"])


def lift(N: Any, A: Any, x: Any) -> tuple[Point, Any]:
    """The point above x on the curve A modulo N, and B. Raises Invalid if A or x is unfit."""
    need(N >= 5 and N % 2 == 1, "N is not an odd number from 5 up")
    need(0 <= A < N and 0 <= x < N, "A or x is not reduced modulo N")
    need(N.gcd(A**2 - 4) == 1, "the curve is singular modulo a factor of N")
    need(N.gcd(x**3 + A * x**2 + x) == 1, "the point has order 2 modulo a factor of N")
    make_room()
    return modular.on_montgomery(N, A, x)


def order_exponent(P: Point, most: int, expected: dict[int, Any]) -> int:
    """The r <= most such that P has order 2^r modulo every prime factor of N.

    On the way, 2^i P must have the x-coordinate expected[i]. Raises Invalid if it does not,
    or if there is no such r.
    """
    for i, Q in enumerate(islice(modular.doubles(P), int(most))):
        need(i not in expected or Q[0] == expected[i], "a listed point is not on the chain")
        if Q[1] == 0:
            return i + 1
    raise Invalid("the point does not have the claimed order modulo every factor of N")


def exceed_hasse(N: Any, r: int) -> None:
    """Raise Invalid if a curve modulo a prime up to sqrt(N) has room for a point of order 2^r."""
    q = N.isqrt()
    need(r >= 1 and 2**r > q + 1 + (4 * q).isqrt(), "2^r is within Hasse's bound for sqrt(N)")


def pomerance(certificate: Certificate) -> None:
    """Raise Invalid unless the point has order 2^r, too large for any factor of N."""
    N, r, later = subject(certificate), certificate["r"], certificate.get("points", [])
    need(r <= N.nbits() + 1, "r is too large for any point modulo N")
    P, B = lift(N, certificate["A"], certificate["x"])
    exceed_hasse(N, r)
    exponents = [r, *(entry["r"] for entry in later), 0]
    need(exponents == sorted(set(exponents), reverse=True), "the points' r do not fall towards 1")
    need(all(0 <= entry["x"] < N for entry in later), "a listed point is not reduced modulo N")
    expected = {int(r - entry["r"]): B * entry["x"] % N for entry in later}
    need(order_exponent(P, r, expected) == r, "the order of the point is below 2^r")


def triple(certificate: Certificate) -> None:
    """Raise Invalid unless the point's order is a power of 2, too large for any factor of N."""
    N = subject(certificate)
    P, _ = lift(N, certificate["A"], certificate["x"])
    exceed_hasse(N, order_exponent(P, N.nbits() + 1, {}))


def factor(certificate: Certificate) -> None:
    """Raise Invalid unless the factor is a proper divisor of N."""
    d = certificate["factor"]
    need(d > 1, "the factor is not above 1")
    if d.nbits() <= certificate.get("k", 0):  # then d < 2^k < N, which need not be built
        sequence = SEQUENCES[certificate.get("sequence", "J")]
        need(sequence.modulo(certificate["k"], d) == 0, "the factor does not divide N")
    else:
        N = subject(certificate)
        need(d < N, "the factor is not below N")
        need(d.divides(N), "the factor does not divide N")


def is_witness(N: Any, base: Any) -> bool:
    """Whether the odd N fails the strong probable-prime test to this base.

    >>> is_witness(ZZ(2047), 2), is_witness(ZZ(2047), 3)
    (False, True)
    """
    twos, odd = (N - 1).val_unit(2)
    power = ZZ(base).powermod(odd, N)
    if power == 1:
        return False
    for _ in range(twos):
        if power == N - 1:
            return False
        power = power**2 % N
    return True


def witness(certificate: Certificate) -> None:
    """Raise Invalid unless N fails the strong probable-prime test to the base."""
    N, base = subject(certificate), certificate["base"]
    need(N % 2 == 1, "N is even")
    need(1 < base < N - 1, "the base is not between 1 and N - 1")
    need(is_witness(N, base), "N is a strong probable prime to this base")


RULES = {
    "pomerance": (pomerance, "prime"),
    "triple": (triple, "prime"),
    "factor": (factor, "composite"),
    "witness": (witness, "composite"),
}


def verdict(certificate: Certificate) -> str:
    """What the certificate proves: "prime" or "composite". Raises Invalid if it proves neither.

    Its numbers may be of any type that has `__index__`; any other raises TypeError.

    >>> verdict({"kind": "pomerance", "k": 10, "A": 0x3ED, "x": 0xF2D, "r": 8})
    'prime'
    >>> verdict({"kind": "factor", "k": 9, "factor": 3})
    Traceback (most recent call last):
    jksage.checking.certificates.Invalid: the factor does not divide N
    """
    certificate = with_exact_integers(certificate)
    need(certificate.get("k", 1) >= 1, "k is not positive")
    rule, proves = RULES[certificate["kind"]]
    rule(certificate)
    return proves
