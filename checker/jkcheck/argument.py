"""The mathematics of a short argument: Pietrzak's halving protocol (ITCS 2019), on the curve.

It is no proof of primality, as it rests on SHA-256. A composite n passes only if some challenge is
one of two values, out of 2^128, that were fixed before it was hashed.

Why. Let p be the least prime factor of n. In E(F_p), let v(R) be the exponent of 2 in the order of
R, and call Q - 2^T P the error of the claim Q = 2^T P. A middle M splits it as 2^(T/2) E1 + E2,
where E1 = M - 2^(T/2) P and E2 = Q - 2^(T/2) M, and the next claim has the error c E1 + E2. With
m = max(v(E1), v(E2)), at most one c gives v(c E1 + E2) <= m - 128: two would give v(E1) < m, and
then every c gives m. So any other c lowers v by less than 128. The last error is 0, up to a sign
that admits a second bad c. Hence the first has v < 128 d < tail = v(Q), which forces v(P) = r, and
by the kernel's bound on r the curve has too few points for that.
"""

import hashlib
from collections.abc import Iterator, Sequence

from gmpy2 import gcd, invert

from .kernel import Tick, check_bound, check_curve, doublings, modulo, order, require

BITS = 128
Affine = tuple[int, int]  # (x, y) on By^2 = x^3 + Ax^2 + x


def challenges(statement: Sequence[int], middles: Sequence[Affine]) -> Iterator[int]:
    """One for each middle, from the hash of all that stands before it, and of itself."""
    transcript = "jk-argument 1" + "".join(f" {number:x}" for number in statement)
    for x, y in middles:
        transcript += f" {x:x} {y:x}"
        digest = int(hashlib.sha256(transcript.encode()).hexdigest(), 16)
        yield (1 << BITS) + (digest >> (256 - BITS))


def inverse(t: int, n: int) -> int:
    """1/t modulo n. Raises Invalid unless t is a unit."""
    require(gcd(t, n) == 1, "a denominator is not coprime to N")
    w: int = invert(t, n)
    return w


def combine(n: int, A: int, B: int, c: int, P: Affine, M: Affine, tick: Tick) -> Affine:
    """cP + M, by the true group law modulo every prime factor of n.

    The ladder holds jP and (j + 1)P, and is exact unless P = (0, 0). The first inverse rules that
    out, and shows that cP and (c + 1)P are finite. The second shows that cP is not M or -M.
    """
    reduce, (x, y), (u, v) = modulo(n), P, M
    ladder = [(1, 0), (x, 1)]
    for bit in map(int, bin(c)[2:]):
        (X, Z), (U, W) = ladder[bit], ladder[1 - bit]
        s, t = reduce((X - Z) * (U + W)), reduce((X + Z) * (U - W))
        ladder[1 - bit] = reduce((s + t) ** 2), reduce(x * reduce((s - t) ** 2))
        plus, minus = reduce((X + Z) ** 2), reduce((X - Z) ** 2)
        cross = plus - minus
        ladder[bit] = reduce(4 * plus * minus), reduce(cross * reduce(4 * minus + (A + 2) * cross))
        tick()
    (X, Z), (U, W) = ladder
    w = inverse(2 * B * y % n * Z % n * W % n, n)
    x1, x2 = 2 * B * y % n * W % n * X % n * w % n, 2 * B * y % n * Z % n * U % n * w % n
    # Okeya and Sakurai: the y of cP, from P and the x of cP and of (c + 1)P.
    y1 = ((x1 * x + 1) % n * (x1 + x + 2 * A) - 2 * A - (x1 - x) ** 2 % n * x2) % n
    y1 = y1 * Z % n * W % n * w % n
    slope = (v - y1) * inverse(u - x1, n) % n
    x3 = (B * slope % n * slope - A - x1 - u) % n
    return x3, (slope * (x1 - x3) - y1) % n


def check_argument(
    n: int, A: int, x: int, r: int, tail: int, end: Affine, middles: Sequence[Affine], tick: Tick
) -> None:
    """n is prime, unless SHA-256 has failed us. `end` is said to be 2^(r - tail) (x, 1)."""
    check_curve(n, A)
    check_bound(n, r)
    B, d, P, Q = ((x + A) * x % n + 1) * x % n, len(middles), (x, 1), end
    require(gcd(B, n) == 1, "B = x^3 + Ax^2 + x is not coprime to N")
    require(BITS * d < tail < r, "the tail is not strictly between 128 d and r")
    require((r - tail) % (1 << d) == 0, "2^d does not divide r - tail")
    for u, v in (P, Q, *middles):
        require(0 <= u < n and 0 <= v < n, "a coordinate is not in [0, N)")
        require((B * v % n * v - ((u + A) * u % n + 1) * u) % n == 0, "a point is not on the curve")
    require(order(n, A, Q[0], tail, tick) == tail, "the order of the end is below 2^tail")
    for M, c in zip(middles, challenges([n, A, x, r, tail, d, *end], middles), strict=True):
        P, Q = combine(n, A, B, c, P, M, tick), combine(n, A, B, c, M, Q, tick)
    for X, Z in doublings(n, A, P[0], (r - tail) >> d, tick):  # noqa: B007 (the last is wanted)
        pass
    require((X - Q[0] * Z) % n == 0, "the last claim of the halving is false")
