"""Quick tests that take the kernel as an argument, so that they serve for its mutants too."""

import json
import random
from functools import cache
from itertools import count, product

from gmpy2 import mpz

import checker_oracle as oracle
from checker_files import VECTORS, unhexed

CLAIMS = [
    (unhexed(vector["claim"]), vector)
    for vector in json.loads(VECTORS.read_text())["vectors"]
    if "claim" in vector
]
CLAIMS.sort(key=lambda pair: len(pair[1]["file"]))
failures = cache(lambda *items: oracle.failures(dict(items)))


def decide(kernel, claim, segment=None):
    """The reason for refusing a claim, or None; and how many steps that took."""
    ticks = count()

    def tick():
        assert next(ticks) < 2000, "the loop does not end"

    kind, k = claim["kind"], claim.get("k")
    try:
        if kind == "factor" and k is not None:
            kernel.check_factor_of_J(k, claim["factor"])
            return None, 0
        n = mpz(claim["n"]) if k is None else kernel.J(k)
        if kind == "factor":
            kernel.check_factor(n, claim["factor"])
        elif kind == "witness":
            kernel.check_witness(n, claim["base"], tick)
        elif kind == "triple":
            r = kernel.check_triple(n, claim["A"], claim["x"], tick)
            assert r == oracle.first_zero(claim["n"], claim["A"], claim["x"])
        else:
            points = [(point["x"], point["r"]) for point in [claim, *claim.get("points", [])]]
            if segment is None:
                kernel.check_pomerance(n, claim["A"], points, tick)
            else:
                kernel.check_segment(n, claim["A"], points, segment, tick)
    except kernel.Invalid as failure:
        return str(failure), next(ticks)
    return None, next(ticks)


def refuses(kernel, function, *arguments):
    try:
        function(*arguments)
    except kernel.Invalid:
        return True
    return False


def sequence(kernel):
    for k in range(1, 40):
        assert kernel.J(k) == oracle.J(k)
        assert kernel.J(k, lambda t: t % 1009) == oracle.J(k) % 1009


def reduction(kernel):
    rng = random.Random(1)
    for n in *range(1, 20), oracle.J(49), oracle.J(50), 3**40:
        for t in 0, n, -1, *(rng.randrange(-(n**3), n**3) for _ in range(5)):
            assert kernel.modulo(n)(t) == t % n


def doublings(kernel):
    """Four times the textbook's X and Z, and reduced."""
    n, A, before = oracle.J(50), 3**31, (5**20, 1)
    for X, Z in kernel.doublings(n, A, 5**20, 4, lambda: None):
        x, z = before
        assert (
            4 * (x * x - z * z) ** 2 % n,
            16 * x * z * (x * x + A * x * z + z * z) % n,
        ) == (X, Z)
        before = X, Z


def small_factor_needs_no_large_number(kernel):
    def reduce(t):
        assert abs(t) < 10**8
        return t % 1009

    assert kernel.J(10**6 + 1, reduce) == oracle.J(10**6 + 1, 1009)
    original = kernel.J
    try:
        kernel.J = lambda k, reduction: original(k, reduction)  # fails if asked for J_k itself
        for k, factor in (8, 3), (8, 2), (8, 255), (16, 3):
            assert refuses(kernel, kernel.check_factor_of_J, k, factor) == (factor != 3)
    finally:
        kernel.J = original


def vectors(kernel):
    for claim, vector in CLAIMS:
        reason, steps = decide(kernel, claim)
        assert reason == vector.get("reason"), vector["id"]
        if reason is None and claim["kind"] == "pomerance":
            assert steps == claim["r"], vector["id"]
        for i, status in enumerate(vector.get("segments", [])):
            assert (decide(kernel, claim, i)[0] is None) == (status == "partial"), vector["id"]


def no_point(kernel):
    assert refuses(kernel, kernel.check_pomerance, 5, 1, [], lambda: None)


def bounds(kernel):
    for n, r in product([*range(1, 150), 440, 441, 483, 484], range(-1, 12)):
        q = max(q for q in range(23) if q * q <= n)
        most_points = max(q + 1 + t for t in range(23) if t * t <= 4 * q)
        allowed = most_points < 2**r <= 4 * n
        assert refuses(kernel, kernel.check_bound, n, r) != allowed


def agrees_with_oracle(kernel, kind, **ranges):
    for values in product(*ranges.values()):
        items = [("kind", kind), *zip(ranges, values, strict=True)]
        reason, steps = decide(kernel, dict(items))
        assert (reason is None) == (not failures(*items)), items
        if reason is None and kind == "witness":
            assert steps == dict(items)["n"].bit_length()


def small_factors(kernel):
    agrees_with_oracle(kernel, "factor", n=range(-2, 13), factor=range(-2, 14))
    agrees_with_oracle(kernel, "factor", k=range(-1, 9), factor=[*range(-1, 26), 67, 107, 275, 321])


def small_witnesses(kernel):
    agrees_with_oracle(kernel, "witness", n=[*range(-1, 28), 65, 85, 91], base=range(-1, 28))


def small_triples(kernel):
    agrees_with_oracle(kernel, "triple", n=range(3, 16), A=range(-1, 14), x=range(-1, 14))


KILLERS = [
    sequence,
    doublings,
    reduction,
    no_point,
    small_factor_needs_no_large_number,
    vectors,
    small_factors,
    small_witnesses,
    bounds,
    small_triples,
]
