"""The conditions of docs/certificates.md in plain integers, sharing nothing with the checker.

Where the checker stops at the first condition that fails, `failures` names them all.
"""

from itertools import pairwise
from math import gcd, isqrt


def J(k, m=None):
    """2^(k+2) + 2 V_k + 1, with V the Lucas sequence of x^2 - x + 2; modulo m if that is given."""
    v, w, power = 2, 1, 1  # V_i, V_(i+1), 2^i
    for bit in f"{k:b}":
        if bit == "0":
            v, w, power = v * v - 2 * power, v * w - power, power * power
        else:
            v, w, power = v * w - power, w * w - 4 * power, 2 * power * power
        if m:
            v, w, power = v % m, w % m, power % m
    value = 4 * power + 2 * v + 1
    return value % m if m else value


def F(k):
    """4^(k+2) - 4 V_k + 1, with V the Lucas sequence of x^2 - x + 4."""
    v, w = 2, 1
    for _ in range(k):
        v, w = w, w - 4 * v
    return 4 ** (k + 2) - 4 * v + 1


def subject(claim):
    return claim["n"] if "n" in claim else {"J": J, "F": F}[claim.get("sequence", "J")](claim["k"])


def is_prime(n):
    return n > 1 and all(n % d for d in range(2, isqrt(n) + 1))


def double(n, A, x, count):
    X, Z = x, 1
    for _ in range(count):
        X, Z = (X * X - Z * Z) ** 2 % n, 4 * X * Z * (X * X + A * X * Z + Z * Z) % n
    return X, Z


def affine(n, A, x, count):
    X, Z = double(n, A, x, count)
    return X * pow(Z, -1, n) % n


def first_zero(n, A, x):
    """How many doublings first give Z = 0, or None if the bit length plus 1 do not."""
    X, Z = x, 1
    for r in range(1, n.bit_length() + 2):
        X, Z = (X * X - Z * Z) ** 2 % n, 4 * X * Z * (X * X + A * X * Z + Z * Z) % n
        if Z == 0:
            return r
    return None


def group_order(p, A, x):
    """The order of (x, 1) on B y^2 = x^3 + A x^2 + x over F_p, by chords and tangents."""
    B = (x**3 + A * x * x + x) % p
    if B == 0:
        return 2  # (x, 0) lies on every twist
    u, v, order = x, 1, 1
    while (u, v) != (x, p - 1):
        if u == x:
            slope = (3 * x * x + 2 * A * x + 1) * pow(2 * B, -1, p)
        else:
            slope = (v - 1) * pow(u - x, -1, p)
        u = (B * slope * slope - A - x - u) % p
        v = (slope * (x - u) - 1) % p
        order += 1
    return order + 1


def is_strong_probable_prime(n, base):
    s = next(s for s in range(n.bit_length()) if (n - 1) >> s & 1)
    d = (n - 1) >> s
    return pow(base, d, n) == 1 or any(pow(base, d << j, n) == n - 1 for j in range(s))


def pomerance_conditions(n, A, points):
    (_, r), (last_x, last_r) = points[0], points[-1]
    yield "n-min", n >= 5
    yield "n-odd", n % 2 == 1
    yield "A-range", 0 <= A < n
    yield "x-range", all(0 <= x < n for x, _ in points)
    yield "nonsingular", gcd(A * A - 4, n) == 1
    yield "r-range", 1 <= r <= n.bit_length() + 1
    yield (
        "r-falling",
        len(points) == 1 or all(a > b for a, b in pairwise([s for _, s in points] + [0])),
    )
    if n < 1 or any(abs(s) > 10_000 for _, s in points):
        return  # what follows has no meaning, or is out of reach
    yield "r-bound", 2**r > isqrt(n) + 1 + isqrt(4 * isqrt(n))
    for (x, s), (next_x, next_s) in pairwise(points):
        X, Z = double(n, A, x, s - next_s)
        yield "join", (X - next_x * Z) % n == 0
    if last_r >= 1:
        yield "Z-unit", gcd(double(n, A, last_x, last_r - 1)[1], n) == 1
        yield "Z-zero", double(n, A, last_x, last_r)[1] == 0


def conditions(claim):
    kind, k = claim["kind"], claim.get("k")
    if k is not None:
        yield "k-min", k >= 1
        if k < 0:
            return
        if kind == "factor" and k > 100_000:
            yield "factor-range", claim["factor"] > 1
            yield "factor-divides", J(k, claim["factor"]) == 0
            return
    n = subject(claim)
    if kind == "factor":
        yield "factor-range", 1 < claim["factor"] < n
        yield "factor-divides", claim["factor"] != 0 and n % claim["factor"] == 0
    elif kind == "witness":
        yield "n-odd", n % 2 == 1
        yield "base-range", 1 < claim["base"] < n - 1
        yield "base-witness", n > 1 and not is_strong_probable_prime(n, claim["base"])
    else:
        A, x = claim["A"], claim["x"]
        r = claim.get("r")
        if kind == "triple":
            r = (n > 0 and first_zero(n, A, x)) or n.bit_length() + 1
        later = [(point["x"], point["r"]) for point in claim.get("points", [])]
        yield from pomerance_conditions(n, A, [(x, r), *later])


def failures(claim):
    """The names of the conditions that a claim, a certificate's keys with integer values, fails."""
    return {name for name, holds in conditions(claim) if not holds}


def prime_claim(k, r=None, cuts=()):
    """A proof for a prime J_k, k >= 2, on a curve of 2^(k+2) points; `cuts` are the later r."""
    n = J(k)
    A = (-15 + 3 * pow(-7, (n + 1) // 4, n)) * pow(8, -1, n) % n
    r = r or next(r for r in range(1, k + 9) if (2**r - 1) ** 2 > 4 * n)
    x, most = next((x, s) for x in range(2, 999) if (s := first_zero(n, A, x) or 0) >= r)
    claim = {"kind": "pomerance", "k": k, "A": A, "x": affine(n, A, x, most - r), "r": r}
    return with_points(claim, n, cuts)


def with_points(claim, n, cuts):
    points = [{"r": s, "x": affine(n, claim["A"], claim["x"], claim["r"] - s)} for s in cuts]
    return claim | {"points": points} if points else claim


def small_claim(n, r):
    """The first curve and point modulo n of order 2^r, whether or not that proves anything."""
    for A in range(n):
        for x in range(n if gcd(A * A - 4, n) == 1 else 0):
            if first_zero(n, A, x) == r and gcd(double(n, A, x, r - 1)[1], n) == 1:
                return {"kind": "pomerance", "n": n, "A": A, "x": x, "r": r}
    raise ValueError(f"no point has order 2^{r} modulo {n}")


def claim_for(k):
    """A true claim about J_k, for a k small enough that seven is a witness or J_k is prime."""
    n = J(k)
    for factor in range(3, min(n, 12)):
        if n % factor == 0:
            return {"kind": "factor", "k": k, "factor": factor}
    if not is_strong_probable_prime(n, 7):
        return {"kind": "witness", "k": k, "base": 7}
    if k > 5:
        return prime_claim(k)
    claim = small_claim(n, {1: 3, 2: 3, 3: 4, 4: 4, 5: 5}[k])
    return {"kind": "pomerance", "k": k} | {key: claim[key] for key in ("A", "x", "r")}
