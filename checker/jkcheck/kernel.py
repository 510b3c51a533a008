"""All the mathematics that a verdict rests on: integers in, a verdict out.

A `check_` function returns when what its docstring states is proved, and raises `Invalid` when it
is not. Throughout, n is the number tested, A the curve's coefficient, and x a point's coordinate.

Theorem (Goldwasser-Kilian, Pomerance). Let n be odd and A^2 - 4 a unit modulo n. Let x-only
doubling on By^2 = x^3 + Ax^2 + x take (x : 1) to a unit Z in r - 1 steps and to Z = 0 in r.
If 2^r > q + 1 + isqrt(4q), with q = isqrt(n), then n is prime.

Proof. A composite n has a prime factor p <= q. For a suitable B the curve is an elliptic curve
over F_p with a point above x, and that point has order 2^r. Hasse's bound allows the curve
only p + 1 + isqrt(4p) < 2^r points.
"""

from collections.abc import Callable, Iterator, Sequence
from operator import index

from gmpy2 import gcd, isqrt, mpz

Reduce = Callable[[int], int]
Tick = Callable[[], object]  # called once a step, so that the caller can show progress
Point = tuple[int, int]  # (x, r): the claim that (x : 1) has order 2^r


class Invalid(Exception):
    """A hypothesis does not hold. That says nothing about the number itself."""


def require(hypothesis: bool, failure: str) -> None:
    """Raises `Invalid`, with these words, unless the hypothesis holds."""
    if not hypothesis:
        raise Invalid(failure)


def integers(*values: int) -> list[int]:
    """Raises TypeError for a float, which would round. NumPy's integers would overflow."""
    return [mpz(index(value)) for value in values]


def norm(q: int, c: int, k: int, reduce: Reduce) -> int:
    """Norm(1 + c alpha^k), where alpha^2 = alpha - q; or its residue, given a reduction."""
    q, c, k = integers(q, c, k)
    require(k >= 1, "k is below 1")
    u, v = 1, 0  # u + v alpha is alpha to the power of the bits of k read so far
    for bit in bin(k)[2:]:
        u, v = reduce(u * u - q * v * v), reduce((2 * u + v) * v)
        if bit == "1":
            u, v = -q * v, u + v
    u, v = 1 + c * u, c * v
    return reduce(u * u + u * v + q * v * v)


def J(k: int, reduce: Reduce = mpz) -> int:
    """J_k, or its residue, given a reduction. Raises `Invalid` if k < 1."""
    return norm(2, 2, k, reduce)


def F(k: int, reduce: Reduce = mpz) -> int:
    """F_k, or its residue, given a reduction. Raises `Invalid` if k < 1."""
    return norm(4, -4, k, reduce)


SEQUENCES = {"J": J, "F": F}


def modulo(n: int) -> Reduce:
    """The map t -> t % n, made fast for n near a power of two.

    With n = 2^e + c, h 2^(e+s) + l and l - h c 2^s differ by h 2^s n. So such a fold keeps the
    residue class whatever e and s are: they decide only the speed. For J_k and F_k, c is half as
    long as n, so two half-length products leave `%` almost nothing to do.
    """
    (n,) = integers(n)
    e = (3 * n).bit_length() - 2  # 2^e is the power of two nearest to n
    c, s = n - (mpz(1) << e), e // 2
    wide, low = (mpz(1) << (e + s)) - 1, (mpz(1) << e) - 1

    def reduce(t: int) -> int:
        t = (t & wide) - ((t >> (e + s)) * c << s)
        t = (t & low) - (t >> e) * c
        return t % n

    return reduce


def doublings(n: int, A: int, x: int, count: int, tick: Tick) -> Iterator[tuple[int, int]]:
    """(X : Z) for 2P, 4P, ..., 2^count P, where P = (x : 1).

    These are Montgomery's formulas with X and Z both multiplied by 4, which avoids a division.
    """
    n, A, x, count = integers(n, A, x, count)
    reduce, X, Z = modulo(n), x, 1
    for _ in range(count):
        plus, minus = reduce((X + Z) ** 2), reduce((X - Z) ** 2)
        cross = plus - minus  # 4XZ
        X, Z = reduce(4 * plus * minus), reduce(cross * reduce(4 * minus + (A + 2) * cross))
        tick()
        yield X, Z


def check_curve(n: int, A: int) -> None:
    """A gives an elliptic curve modulo every prime factor of n."""
    n, A = integers(n, A)
    require(n >= 5, "N is below 5")
    require(n % 2 == 1, "N is even")
    require(0 <= A < n, "A is not in [0, N)")
    require(gcd(A * A - 4, n) == 1, "the curve is singular: A^2 - 4 is not coprime to N")


def check_bound(n: int, r: int) -> None:
    """No curve modulo a prime up to isqrt(n) has 2^r points."""
    n, r = integers(n, r)
    require(1 <= r <= n.bit_length() + 1, "r is not between 1 and the bit length of N plus 1")
    q = isqrt(n)
    require(1 << r > q + 1 + isqrt(4 * q), "the order 2^r is too small to prove N prime")


def order(n: int, A: int, x: int, most: int, tick: Tick) -> int:
    """The r <= most such that (x : 1) has order 2^r modulo every prime factor of n."""
    n, A, x, most = integers(n, A, x, most)
    before = 1
    for r, (_, Z) in enumerate(doublings(n, A, x, most, tick), start=1):
        if Z == 0:
            require(gcd(before, n) == 1, "Z is not coprime to N one doubling before Z = 0")
            return r
        before = Z
    raise Invalid("the doublings do not reach Z = 0")


def check_points(n: int, A: int, points: Sequence[Point]) -> None:
    """What a chain of points must meet before any doubling."""
    check_curve(n, A)
    check_bound(n, points[0][1])
    require(all(0 <= x < n for x, _ in points), "x is not in [0, N)")
    rs = [r for _, r in points] + [0]
    require(all(rs[j] > rs[j + 1] for j in range(len(points))), "the r do not fall towards 1")


def check_segment(n: int, A: int, points: Sequence[Point], i: int, tick: Tick) -> None:
    """Point i doubles to point i + 1 or, if it is the last, has its order. Proves nothing alone."""
    n, A, i = integers(n, A, i)
    points = [(x, r) for x, r in (integers(*point) for point in points)]
    check_points(n, A, points)
    x, r = points[i]
    if i + 1 == len(points):
        require(order(n, A, x, r, tick) == r, "Z = 0 comes before r doublings")
    else:
        # On a nonsingular curve no prime divides both X and Z. So X = x'Z makes Z a unit, and
        # then (X : Z) = (x' : 1) modulo every prime factor of n.
        for X, Z in doublings(n, A, x, r - points[i + 1][1], tick):  # noqa: B007 (the last one)
            pass
        require((X - points[i + 1][0] * Z) % n == 0, "the doublings do not reach the next point")


def check_pomerance(n: int, A: int, points: Sequence[Point], tick: Tick) -> None:
    """n is prime: the segments join up, so the first point has the order that the theorem asks."""
    require(len(points) >= 1, "there is no point")
    for i in range(len(points)):
        check_segment(n, A, points, i, tick)


def check_start(n: int, A: int, x: int) -> None:
    """What a triple must meet before any doubling."""
    check_curve(n, A)
    require(0 <= x < n, "x is not in [0, N)")


def check_triple(n: int, A: int, x: int, tick: Tick) -> int:
    """n is prime, by the theorem with the r that the point turns out to have. Returns that r."""
    n, A, x = integers(n, A, x)
    check_start(n, A, x)
    r = order(n, A, x, n.bit_length() + 1, tick)
    check_bound(n, r)
    return r


def check_factor(n: int, factor: int) -> None:
    """n is composite."""
    n, factor = integers(n, factor)
    require(1 < factor < n, "the factor is not strictly between 1 and N")
    require(n % factor == 0, "the factor does not divide N")


def check_factor_of(term: Callable[..., int], k: int, factor: int) -> None:
    """J_k or F_k is composite. Each is >= (2^(k/2 + 1) - 1)^2 > 2^k, so k bits make it proper."""
    k, factor = integers(k, factor)
    require(factor > 1, "the factor is not strictly between 1 and N")
    if factor.bit_length() <= k:
        require(term(k, lambda t: t % factor) == 0, "the factor does not divide N")
    else:
        check_factor(term(k), factor)


def check_factor_of_J(k: int, factor: int) -> None:
    """J_k is composite."""
    check_factor_of(J, k, factor)


def raised(n: int, base: int, power: int, bits: str, tick: Tick) -> int:
    """base^(e followed by these bits), given power = base^e."""
    n, base, power = integers(n, base, power)
    reduce = modulo(n)
    for bit in bits:
        power = reduce(power * power * (base if bit == "1" else 1))
        tick()
    return power


def check_base(n: int, base: int) -> tuple[int, str]:
    """n is odd and the base is in range. Returns s and the bits of d: n - 1 = 2^s d with d odd."""
    require(n % 2 == 1, "N is even")
    require(1 < base < n - 1, "the base is not strictly between 1 and N - 1")
    s = mpz(n - 1).bit_scan1()
    return s, bin((n - 1) >> s)[2:]


def check_witness_from(n: int, base: int, done: int, power: int, tick: Tick) -> None:
    """n is composite, given that `power` is the base to the first `done` bits of d. Modulo a prime,
    base^(n-1) = 1 and only 1 and -1 square to 1, so base^d = 1, or base^(2^j d) = -1 with j < s."""
    n, base = integers(n, base)
    s, bits = check_base(n, base)
    reduce, power = modulo(n), raised(n, base, power, bits[done:], tick)
    require(power != 1, "N is a strong probable prime to this base")
    for _ in range(s):
        require(power != n - 1, "N is a strong probable prime to this base")
        power = reduce(power * power)
        tick()


def check_witness(n: int, base: int, tick: Tick, raised: object = None) -> None:
    """n is composite. `raised` is ignored: it is there for callers of version 0.2.0."""
    check_witness_from(n, base, 0, 1, tick)
