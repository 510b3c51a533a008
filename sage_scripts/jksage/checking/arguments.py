"""A short argument (docs/certificates.md), followed step by step with Sage's affine group law.

Z/N may be no field. Sage's sum of two points compares their coordinates modulo N, and then inverts
2y or the difference of the x. So it is either the true sum modulo every prime factor of N, or a
ZeroDivisionError. That is not promised of `c * P`, which may work projectively, so only + is used.
"""

import hashlib

from jksage.checking.certificates import Invalid, exceed_hasse, lift, need, order_exponent, subject
from jksage.mathematics import modular
from jksage.mathematics.curves import Point
from jksage.reading.formats import Certificate, with_exact_integers

BITS = 128


def challenge(numbers: list[int]) -> int:
    """The 129-bit multiplier that SHA-256 draws from these numbers."""
    text = " ".join(["jk-argument 1", *(format(int(number), "x") for number in numbers)])
    return int.from_bytes(b"\1" + hashlib.sha256(text.encode()).digest()[: BITS // 8], "big")


def combine(c: int, P: Point, M: Point) -> Point:
    """cP + M. Raises Invalid in the special cases, which the format excludes."""
    R = P
    for bit in bin(c)[3:]:
        R = R + R + P if bit == "1" else R + R
    generic = P[1].is_unit() and R[2] == 1 and (R[0] - M[0]).is_unit()
    need(generic and (R + P)[2] == 1, "a denominator is not coprime to N")
    return R + M


def check(argument: Certificate) -> None:
    """Raise Invalid, or ZeroDivisionError, unless every step of the argument holds."""
    N, A, x, r, tail = subject(argument), *(argument[key] for key in ("A", "x", "r", "tail"))
    pairs = [(entry["x"], entry["y"]) for entry in (argument["end"], *argument["middles"])]
    d = len(pairs) - 1
    need(r <= N.nbits() + 1, "r is too large for any point modulo N")
    P, B = lift(N, A, x)
    exceed_hasse(N, r)
    need(BITS * d < tail < r, "the tail is not between 128 d and r")
    need((r - tail) % 2**d == 0, "2^d does not divide r - tail")
    for u, v in pairs:
        need(0 <= u < N and 0 <= v < N, "a coordinate is not reduced modulo N")
        need(P.curve().is_on_curve(B * u, B**2 * v), "a point is not on the curve")
    Q, *middles = (P.curve()(B * u, B**2 * v) for u, v in pairs)
    need(order_exponent(Q, tail, {}) == tail, "the order of the end is below 2^tail")
    hashed = [N, A, x, r, tail, d, *pairs[0]]
    for M, pair in zip(middles, pairs[1:], strict=True):
        hashed += pair
        c = challenge(hashed)
        P, Q = combine(c, P, M), combine(c, M, Q)
    last = modular.doubled(P, (r - tail) >> d)
    need(last is not None and last[0] == Q[0], "the last claim of the halving is false")


def verdict(argument: Certificate) -> str:
    """Returns "argued", not "prime", as it rests on SHA-256. Raises Invalid if it fails."""
    argument = with_exact_integers(argument)
    need(argument.get("k", 1) >= 1, "k is not positive")
    try:
        check(argument)
    except ZeroDivisionError:
        raise Invalid("a denominator is not coprime to N") from None
    return "argued"
