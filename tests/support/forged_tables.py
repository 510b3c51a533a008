"""Altered forms of proofs/tables.json, among them forgeries that are consistent throughout."""

import json
from fractions import Fraction
from functools import reduce
from math import isqrt, lcm
from operator import getitem
from pathlib import Path

from jkcheck.tables import classes, curves
from jkcheck.tables.ring import SQRT_MINUS_7, K

ROOT = Path(__file__).resolve().parents[2]
PATH = ROOT / "proofs" / "tables.json"
TEXT = PATH.read_text()
TABLES = json.loads(TEXT)


def changed(*changes):
    document = json.loads(TEXT)
    for path, value in changes:
        reduce(getitem, path[:-1], document)[path[-1]] = value
    return document


def conjugate(u, v, w):
    return [u + v, -v, w]


def decode(u, v, w):
    return K(Fraction(u, w), Fraction(v, w))


def encode(z):
    w = lcm(z.u.denominator, z.v.denominator)
    return [int(z.u * w), int(z.v * w), w]


def over(z, divisor):
    return z * divisor.conjugate() * K(Fraction(1, divisor.norm()))


def suited(document):
    """The document with all that follows from its choices recomputed, as a forger would."""
    modulus = document["modulus"]
    bad = (classes.whole_classes(entry, modulus) for entry in document["bad_primes"])
    document["excluded"] = sorted(set().union(*bad))
    left = set(range(modulus)) - set(document["excluded"])
    for t in document["twists"]:
        B, gamma = decode(*t["B"]), decode(*t["gamma"])
        t["montgomery_x"] = encode(B * (K(t["point"][0]) - gamma))
        A = K(3) * gamma * B
        document["montgomery"] = {"A": encode(A), "C": encode(over(A + K(2), K(4)))}
        S, T = t["S"], t["T"] = classes.set_S(K(t["a"])), classes.set_T(K(*t["delta"][:2]))
        m = lcm(S["period"], T["period"])
        both = classes.whole_classes(S, m) & classes.whole_classes(T, m)
        t["intersection"] = {"period": m, "classes": sorted(both)}
        t["classes"] = sorted(left & classes.whole_classes(t["intersection"], modulus))
        left -= set(t["classes"])
    return document


def delta_times_square(i, z):
    delta, root = (decode(*TABLES["twists"][i][key]) for key in ("delta", "delta_root"))
    root = max(encode(over(root, z)), encode(over(root, K(-1) * z)))
    return [(("twists", i, "delta"), encode(delta * z * z)), (("twists", i, "delta_root"), root)]


def other_point(i, x, y):
    """With the squarefree delta that belongs to it."""
    a = TABLES["twists"][i]["a"]
    top, bottom = (
        curves.twisted([decode(*c) for c in TABLES["alpha"][key]], a) for key in ("x_num", "x_den")
    )
    c, b = top[0] - K(x) * bottom[0], top[1] - K(x) * bottom[1]
    delta, root = next(
        (delta, root)
        for delta in (K(u, v) for u in range(-8, 9) for v in range(-8, 9))
        if delta != K(0) and delta.divides(K(2 * a) * SQRT_MINUS_7)
        for square in [over(b * b - K(4) * c, delta)]
        for root in roots(square)
    )
    entry = {"point": [x, y], "delta": encode(delta), "delta_root": encode(root)}
    return [(("twists", i), TABLES["twists"][i] | entry)]


def roots(square):
    """(z + conj z)^2 and (z - conj z)^2 follow from the trace and the norm of z^2."""
    norm, trace = isqrt(int(square.norm())), int((square + square.conjugate()).u)
    s, v = isqrt(max(trace + 2 * norm, 0)), isqrt(max(2 * norm - trace, 0) // 7)
    near = (K((sign * s - w) // 2, w) for sign in (1, -1) for w in (v, -v))
    return [z for z in near if z * z == square and (z.u, z.v) > (0, 0)]


def every_twist(key, change):
    return [(("twists", i, key), change(*t[key])) for i, t in enumerate(TABLES["twists"])]


def negative(u, v, w):
    return [-u, -v, w]


FORGERIES = {
    "9 alpha": (delta_times_square(0, K(3)), "a = -1: delta is not squarefree"),
    "25 delta": (delta_times_square(4, K(5)), "a = -111: delta is not squarefree"),
    "-7 delta": (delta_times_square(2, SQRT_MINUS_7), "a = -6: delta is not squarefree"),
    "conjugates": (every_twist("gamma", conjugate) + every_twist("B", conjugate), "kernel"),
    "-A and -B": (every_twist("B", negative), "positive trace"),
    "3 P": (other_point(0, 193, 2680), "least height, which has x = 1"),
    "P + T": (other_point(2, 22, 64), "least height, which has x = 21"),
    "modulus 144": ([(("modulus",), 144)], "72 would do"),
    "modulus 216": ([(("modulus",), 216)], "72 would do"),
}


def with_twists(order):
    return suited(changed((("twists",), [dict(TABLES["twists"][i]) for i in order])))


OTHER_TWISTS = [[1, 0, 2, 3, 4], [0, 1, 3, 4], [0, 1, 2, 3, 4, 0]]
FALSE_META = [("rank", 7), ("rank", True), ("torsion_order", 4), ("point_is_saturated", False)]
