"""Short arguments in plain affine arithmetic, sharing nothing with the checker: their conditions,
honest ones, and forgeries on curves whose groups are known."""

import hashlib
from functools import cache
from itertools import count, islice
from math import gcd

from gmpy2 import invert, is_prime

import checker_oracle as oracle

REASONS = {
    "B-unit": "B = x^3 + Ax^2 + x is not coprime to N",
    "tail-range": "the tail is not strictly between 128 d and r",
    "tail-divides": "2^d does not divide r - tail",
    "point-range": "a coordinate is not in [0, N)",
    "on-curve": "a point is not on the curve",
    "end-order": None,  # see order_reason
    "denominators": "a denominator is not coprime to N",
    "last-claim": "the last claim of the halving is false",
}
EDGE = "Boundary"


class Curve:
    """Through P = (x, 1). A denominator that is no unit raises ZeroDivisionError."""

    def __init__(self, n, A, x):
        self.n, self.A, self.P, self.B = n, A, (x, 1), (x**3 + A * x * x + x) % n

    def add(self, one, other):
        (x, y), (u, v), n = one, other, self.n
        if one == other:
            slope = (3 * x * x + 2 * self.A * x + 1) * int(invert(2 * self.B * y, n))
        else:
            slope = (y - v) * int(invert(x - u, n))
        w = (self.B * slope**2 - self.A - x - u) % n
        return w, (slope * (u - w) - v) % n

    def times(self, c, point):
        total = point
        for bit in f"{c:b}"[1:]:
            total = self.add(total, total)
            if bit == "1":
                total = self.add(total, point)
        return total

    def fold(self, c, P, M, Q):
        return self.add(self.times(c, P), M), self.add(self.times(c, M), Q)


def pair(entry):
    return entry["x"], entry["y"]


def entry(point):
    return {"x": point[0], "y": point[1]}


def challenge(claim, middles, bits=128, without=()):
    """For the last of these middles."""
    items = {"N": oracle.subject(claim)} | {key: claim[key] for key in ("A", "x", "r", "tail")}
    items |= {"d": len(claim["middles"])}
    for name, point in [("end", pair(claim["end"])), *enumerate(middles, 1 - len(middles))]:
        items |= {f"{name}.x": point[0], f"{name}.y": point[1]}
    words = ["jk-argument 1", *(f"{value:x}" for key, value in items.items() if key not in without)]
    digest = hashlib.sha256(" ".join(words).encode()).digest()
    return 2**bits + int.from_bytes(digest[:16], "big") // 2 ** (128 - bits)


def conditions(claim, **hashing):
    n, A, x, r, tail = oracle.subject(claim), *(claim[key] for key in ("A", "x", "r", "tail"))
    Q, middles = pair(claim["end"]), [pair(middle) for middle in claim["middles"]]
    for name, holds in oracle.pomerance_conditions(n, A, [(x, r)]):
        if name == "Z-unit":
            break
        yield "point-range" if name == "x-range" else name, holds
    E, d = Curve(n, A, x), len(middles)
    yield "B-unit", gcd(E.B, n) == 1
    yield "tail-range", 128 * d < tail < r
    yield "tail-divides", (r - tail) % 2**d == 0
    yield "point-range", all(0 <= number < n for point in (Q, *middles) for number in point)
    yield "on-curve", all((E.B * v * v - u**3 - A * u * u - u) % n == 0 for u, v in (Q, *middles))
    if not 1 <= tail <= r < 10_000:
        return
    before, last = (oracle.double(n, A, Q[0], steps)[1] for steps in (tail - 1, tail))
    yield "end-order", gcd(before, n) == 1 and last == 0
    P = E.P
    try:
        for i, M in enumerate(middles):
            P, Q = E.fold(challenge(claim, middles[: i + 1], **hashing), P, M, Q)
    except ZeroDivisionError:
        yield "denominators", False
    else:
        X, Z = oracle.double(n, A, P[0], (r - tail) >> d)
        yield "last-claim", (X - Q[0] * Z) % n == 0


def failures(claim, **hashing):
    return {name for name, holds in conditions(claim, **hashing) if not holds}


def order_reason(claim):
    n, A, x, tail = oracle.subject(claim), claim["A"], claim["end"]["x"], claim["tail"]
    zero = oracle.first_zero(n, A, x)
    if zero is None or zero > tail:
        return "the doublings do not reach Z = 0"
    if gcd(oracle.double(n, A, x, zero - 1)[1], n) != 1:
        return "Z is not coprime to N one doubling before Z = 0"
    return "the order of the end is below 2^tail"


def honest(start, d, tail=None, written=lambda point, i: point, **hashing):
    """What an honest prover would write for `start`, a subject with A, x and r, true or not."""
    E, r = Curve(oracle.subject(start), start["A"], start["x"]), start["r"]
    tail = tail or 128 * d + 1 + (r - 128 * d - 1) % 2**d
    half, P, middles = (r - tail) >> d << d, E.P, []
    end = E.times(2**half, P)
    claim = start | {"kind": "argument", "tail": tail, "end": entry(written(end, 0))}
    claim["middles"] = [None] * d
    for i in range(1, d + 1):
        half //= 2
        M = E.times(2**half, P)
        middles.append(written(M, i))
        P = E.add(E.times(challenge(claim, middles, **hashing), P), M)
    return claim | {"middles": [entry(M) for M in middles]}


start_of_J = cache(oracle.prime_claim)


def of_J(k, d, **options):
    return honest(start_of_J(k), d, **options)


@cache
def supersingular(a, index=0):
    """A prime p = f 2^(a+1) - 1, and the x of a point of order 2^a among the p + 1 of A = 6."""
    found = (p for f in count(3, 2) if is_prime(p := f * 2 ** (a + 1) - 1))
    p = [next(found) for _ in range(index + 1)][-1]
    xs = (Curve(p, 6, x).times(p + 1 >> a + 1, (x, 1))[0] for x in count(2))
    return p, next(x for x in xs if oracle.first_zero(p, 6, x) == a)


def of_order(a, r, index=0):
    """A start modulo a prime, whose point has order 2^r."""
    p, x = supersingular(a, index)
    return {"n": p, "A": 6, "x": oracle.affine(p, 6, x, a - r), "r": r}


def on_curve(n, A, r, most):
    """The same on any curve that has a point of order 2^most."""
    x = next(x for x in count(2) if oracle.first_zero(n, A, x) == most)
    return {"n": n, "A": A, "x": oracle.affine(n, A, x, most - r), "r": r}


def start_of_F(k):
    """For a prime F_k, on the curve of 4^(k+2) points."""
    n, (u, v) = oracle.F(k), (1, 0)
    for _ in range(k):
        u, v = -4 * v, u + v
    alpha = (1 - 4 * u) * pow(4 * v, -1, n)
    s = (1 + 2 * pow(alpha, (k + 1) // 2, n)) ** 2
    start = on_curve(n, (s + pow(s, -1, n)) % n, k + 4, 2 * k + 2)
    return {"sequence": "F", "k": k} | {key: start[key] for key in "Axr"}


def crt(a, p, b, q):
    return (a + p * (b - a) * pow(p, -1, q)) % (p * q)


def glued(one, other):
    """The r is the first's."""
    p, q = one["n"], other["n"]
    return one | {"n": p * q} | {key: crt(one[key], p, other[key], q) for key in "Ax"}


class Forger:
    """Modulo a product of two primes, P has order 2^a, and is claimed to have more. Every point
    that the forger uses is a known multiple of P, so that it can solve for a middle."""

    def __init__(self, a, d, tail, T, unit=1):
        start = glued(of_order(a, a), of_order(a, a, 1)) | {"r": T + tail}
        start["x"] = Curve(start["n"], 6, start["x"]).times(unit, (start["x"], 1))[0]
        self.E, self.order = Curve(start["n"], 6, start["x"]), 2**a
        self.claim = start | {"kind": "argument", "tail": tail, "middles": [None] * d}
        self.least = 2 ** (a - tail)  # its odd multiples have order 2^tail

    def point(self, log):
        return self.E.times(log % self.order, self.E.P)

    def attempt(self, odd, guess, **hashing):
        """Each middle makes the next claim true if the challenge is the odd number guessed.
        Once a guess has been right, the same formula gives the honest middle."""
        p, q, middles = 1, odd * self.least, []
        claim = self.claim | {"end": entry(self.point(q))}
        half = claim["r"] - claim["tail"]
        for _ in claim["middles"]:
            half, g = half // 2, guess(claim)
            m = (q - g * 2**half * p) * pow(2**half - g, -1, self.order)
            middles.append(self.point(m))
            c = challenge(claim, middles, **hashing)
            p, q = c * p + m, c * m + q
        return claim | {"middles": [entry(M) for M in middles]}


def first_that_passes(claims, apart_from=(), **hashing):
    return next(
        claim for claim in islice(claims, 99) if failures(claim, **hashing) == set(apart_from)
    )


def unhashed_middle(without=("0.x", "0.y")):
    """The challenge is known before the middle is chosen."""

    def guess(claim):
        return challenge(claim, [(0, 0)], without=without) | 1

    forger = Forger(140, 1, 130, 40)
    attempts = (forger.attempt(odd, guess, without=without) for odd in count(1, 2))
    return first_that_passes(attempts, without=without)


def unhashed_end(without=("end.x", "end.y")):
    """The challenge is known before the end is chosen."""
    forger = Forger(140, 1, 130, 40)

    def attempt(m):
        claim = forger.claim | {"end": entry((0, 0)), "middles": [entry(M := forger.point(m))]}
        c = challenge(claim, [M], without=without)
        return claim | {"end": entry(forger.point(2**20 * (c + m) - c * m))}

    attempts = (attempt(odd * forger.least) for odd in count(1, 2))
    return first_that_passes(attempts, without=without)


def half_true(middle):
    """Honest modulo one prime. Modulo the other the end has its order, and the middle is given."""
    true, small = honest(of_order(400, 400), 1, 130), of_order(140, 140)
    E, p, q = Curve(small["n"], 6, small["x"]), true["n"], small["n"]

    def both(known, point):
        return entry([crt(u, p, v, q) for u, v in zip(pair(known), point, strict=True)])

    middles = [both(true["middles"][0], middle(E))]
    return glued(true, small) | {"end": both(true["end"], E.times(1024, E.P)), "middles": middles}


def changed(claim, **coordinates):
    """In the last middle."""
    return claim | {"middles": [*claim["middles"][:-1], claim["middles"][-1] | coordinates]}


def true_ones():
    yield "One round.", of_J(319, 1)
    yield "Three rounds.", of_J(1129, 3)
    yield "F_167.", honest(start_of_F(167), 1)
    yield "The least tail.", honest(of_order(140, 135), 1, 129), EDGE
    yield "The least T: one doubling is left.", honest(of_order(140, 132), 1, 130), EDGE
    two = of_J(643, 2)
    negative = oracle.J(643) - two["middles"][1]["y"]
    yield "The last middle negated, which the last step cannot see.", changed(two, y=negative)


def false_ones():
    start, mersenne = of_order(140, 140), 2**521 - 1
    good, n, both = honest(start, 1), start["n"], glued(start, of_order(140, 140, 1))
    yield "n-min", "N = 3.", good | {"n": 3}
    yield "n-odd", "Twice a prime.", good | {"n": 2 * n}
    yield "A-range", "A + N in place of A.", honest(start | {"A": 6 + n}, 1)
    yield "nonsingular", "A nodal cubic.", honest(on_curve(mersenne, 2, 270, 521), 1)
    yield "r-range", "r = 2^40.", good | {"r": 2**40}, "Resources"
    yield "r-bound", "A true order, modulo a product.", honest(both, 1)
    yield "B-unit", "x = 0.", good | {"x": 0}
    yield "B-unit", "x is a unit, and has order 2.", good | {"x": pow(8, (n + 1) // 4, n) - 3}
    yield (
        "B-unit",
        "x = 0 modulo one factor.",
        glued(honest(of_order(400, 400), 1), start | {"x": 0}),
    )

    yield "tail-range", "tail = 128 d.", honest(start, 1, 128), EDGE
    yield "tail-range", "tail = 128 d, with two rounds.", honest(of_order(400, 400), 2, 256), EDGE
    P = entry((start["x"], 1))
    yield "tail-range", "tail = r.", good | {"tail": 140, "end": P, "middles": [P]}, EDGE
    yield "tail-range", "tail = r + 2.", good | {"tail": 142}
    yield "tail-range", "tail = -2^40.", good | {"tail": -(2**40)}, "Resources"
    lucky = (Forger(140, 1, 2, 160, unit).attempt(1, lambda _: 1) for unit in count(1, 2))
    comment = "An error of order 4, which one challenge in four hides."
    yield "tail-range", comment, first_that_passes(lucky, ["tail-range"])
    square = on_curve(mersenne, 0, 521, 521) | {"n": mersenne**2, "r": 522}
    yield "tail-divides", "The square of a prime: halving loses a doubling.", honest(square, 1, 131)
    yield "tail-divides", "2 divides T, and 4 does not.", of_J(643, 2, tail=259)

    yield "point-range", "x + N in place of x.", honest(start | {"x": start["x"] + n}, 1)
    for i, name in enumerate(["end", "middle"]):
        for dx, dy, what in (n, 0, "x + N"), (-n, 0, "x - N"), (0, n, "y + N"), (0, -n, "y - N"):

            def written(point, place, shift=(i, dx, dy)):
                return (point[0] + shift[1], point[1] + shift[2]) if place == shift[0] else point

            yield "point-range", f"The {name} has {what}.", honest(start, 1, written=written)
    for key in "xy":
        yield "point-range", f"The middle has {key} = N.", changed(good, **{key: n}), EDGE
        yield "point-range", f"The middle has {key} = -1.", changed(good, **{key: -1}), EDGE
    yield "on-curve", "The end has y = 1.", good | {"end": good["end"] | {"y": 1}}
    yield "on-curve", "The middle has y = 1.", changed(good, y=1)
    yield "on-curve", "The middle is off it modulo one factor.", half_true(lambda _: (5, 7))

    yield "end-order", "True halvings, to an end of small order.", honest(both | {"r": 160}, 1, 130)
    yield "end-order", "r and tail are one too large.", honest(start | {"r": 141}, 1, 131), EDGE
    yield "end-order", "r and tail are one too small.", honest(start | {"r": 139}, 1, 129), EDGE
    yield "end-order", "True halvings from any point.", honest(both | {"x": 5, "r": 160}, 1)
    mixed = glued(of_order(400, 400), start)
    yield "end-order", "The order is too small modulo one factor.", honest(mixed, 1, 390)
    comment = "The middle is (0, 0) modulo one factor, where (0 : 0) would pass for any point."
    yield "denominators", comment, half_true(lambda _: (0, 0))
    yield "denominators", "The middle is (0, 0).", changed(good, x=0, y=0)
    yield "last-claim", "True modulo one factor only.", half_true(lambda E: E.times(3, E.P))
    yield "last-claim", "A wrong guess.", Forger(140, 1, 130, 40).attempt(1, lambda _: 2**128 + 1)
    two = of_J(643, 2)
    yield "last-claim", "The middles change places.", two | {"middles": two["middles"][::-1]}

    yield "last-claim", "Forged for a hash that leaves out the middle.", unhashed_middle(), "Hash"
    yield "last-claim", "Forged for a hash that leaves out the end.", unhashed_end(), "Hash"
    names = {"0.x": "the middle's x", "0.y": "the middle's y", "-1.x": "the earlier middle's x"}
    names["-1.y"] = "the earlier middle's y"
    for item in "N", "A", "x", "r", "tail", "d", "end.x", "end.y", *names:
        claim = of_J(1129, 3, without=[item]) if "-" in item else of_J(643, 2, without=[item])
        yield "last-claim", f"Honest, for a hash without {names.get(item, item)}.", claim, "Hash"
