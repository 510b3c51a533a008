"""Writes proofs/vectors.json: python tests/support/checker_vectors.py

The checker is not consulted. Results and reasons are stated here, and the conditions that each
false certificate fails are worked out by checker_oracle.
"""

import json
from itertools import pairwise
from math import gcd

import checker_arguments as arguments
import checker_oracle as oracle
from checker_files import HEAD, VECTORS, census, hexed, line, text
from checker_oracle import J, claim_for, prime_claim, small_claim, with_points

CONDITIONS = {
    "k-min": "k >= 1",
    "n-min": "N >= 5",
    "n-odd": "N is odd",
    "A-range": "0 <= A < N",
    "x-range": "0 <= x < N, for every point",
    "nonsingular": "gcd(A^2 - 4, N) = 1",
    "r-range": "1 <= r <= the bit length of N + 1",
    "r-bound": "2^r > q + 1 + isqrt(4q), where q = isqrt(N)",
    "r-falling": "the r of the points fall strictly, and the last is at least 1",
    "join": "each point but the last doubles to the next",
    "Z-unit": "one doubling before the end, Z is coprime to N",
    "Z-zero": "at the end, Z = 0 modulo N",
    "factor-range": "1 < factor < N",
    "factor-divides": "the factor divides N",
    "base-range": "1 < base < N - 1",
    "base-witness": "N is not a strong probable prime to the base",
    "B-unit": "gcd(x^3 + Ax^2 + x, N) = 1",
    "tail-range": "128 d < tail < r",
    "tail-divides": "2^d divides r - tail",
    "point-range": "each coordinate is in [0, N)",
    "on-curve": "each point lies on the curve",
    "end-order": "the end has order 2^tail modulo every prime factor of N",
    "denominators": "each denominator of the group law is coprime to N",
    "last-claim": "after the last round, the doublings take x(P) to x(Q)",
    "census-range": "1 <= from <= to",
    "census-subject": "each line gives k, not n",
    "census-sequence": "each line is about the header's sequence",
    "census-lines": "each line is valid",
    "census-order": "the lines are for from, from + 1, ... in turn, and none is past to",
    "census-complete": "the lines reach to",
    "syntax": "the file is complete JSON objects, or rows of three fields, and is not empty",
    "keys": "each key is known and comes once, and none is missing",
    "version": "the format, the kind and the sequence are known, and the version is 1",
    "integer": "each number is a JSON integer, or a string of decimal or 0x digits",
    "limit": "k, the nesting and the number of points are within the limits",
}
FLAGS = {
    "FalsePrime": "N is composite: a checker that accepts this calls it prime.",
    "FalseComposite": "N is prime: a checker that accepts this calls it composite.",
    "Alone": "Exactly one condition fails, so only a check of that one refuses it.",
    "Boundary": "On or next to the edge of an inequality.",
    "Segments": "Has the points field.",
    "Triple": "A file of Pomerance triples.",
    "Census": "A census.",
    "Sequence": "Has the key sequence.",
    "Argument": "A jk-argument file.",
    "Hash": "Passes if the challenges leave out something that must be hashed.",
    "Layout": "A valid file as another tool may have saved it.",
    "Pasted": "A valid file in a form that a checker need not read. It may exit with 2 instead.",
    "Resources": "Exhausts time or memory if the checks are made in the wrong order or way.",
}
REASONS = {
    "k-min": "k is below 1",
    "n-min": "N is below 5",
    "n-odd": "N is even",
    "A-range": "A is not in [0, N)",
    "x-range": "x is not in [0, N)",
    "nonsingular": "the curve is singular: A^2 - 4 is not coprime to N",
    "r-range": "r is not between 1 and the bit length of N plus 1",
    "r-bound": "the order 2^r is too small to prove N prime",
    "r-falling": "the r do not fall towards 1",
    "join": "the doublings do not reach the next point",
    "Z-unit": "Z is not coprime to N one doubling before Z = 0",
    "Z-zero": "the doublings do not reach Z = 0",
    "factor-range": "the factor is not strictly between 1 and N",
    "factor-divides": "the factor does not divide N",
    "base-range": "the base is not strictly between 1 and N - 1",
    "base-witness": "N is a strong probable prime to this base",
}
EARLY = "Z = 0 comes before r doublings"
BAD_ARRAY = "the array is truncated, or holds more than certificates"
EDGE = "Boundary"

P10, P49 = prime_claim(10), prime_claim(49)
S49 = prime_claim(49, cuts=(20, 12, 5))
PROOF_2 = claim_for(2)
F8 = {"kind": "factor", "k": 8, "factor": 3}
W14 = {"kind": "witness", "k": 14, "base": 7}


def vector(comment, file, result, *flags, **more):
    return {"comment": comment, "flags": list(flags), "result": result, **more, "file": file}


def about(claim):
    """The flags and fields that follow from a claim."""
    flags = ["Segments"] * ("points" in claim) + ["Triple"] * (claim["kind"] == "triple")
    flags += ["Sequence"] * ("sequence" in claim)
    return flags, {"claim": hexed(claim, keep=())}


def true(comment, claim, *flags):
    assert not oracle.failures(claim), comment
    result = "prime" if claim["kind"] in ("pomerance", "triple") else "composite"
    implied, fields = about(claim)
    if "points" in claim:
        fields["segments"] = ["partial"] * (len(claim["points"]) + 1)
    return vector(comment, text(claim), result, *implied, *flags, **fields)


def false(condition, comment, claim, *flags, reason=None):
    failed = oracle.failures(claim)
    assert condition in failed, (comment, failed)
    implied, fields = about(claim)
    k = claim.get("k", 1)
    n = claim["n"] if "n" in claim else oracle.subject(claim) if 0 <= k < 10_000 else 0
    if n > 1:
        prime = oracle.is_strong_probable_prime(n, 3) if n > 10**12 else oracle.is_prime(n)
        if prime != (claim["kind"] in ("pomerance", "triple")):
            implied.append("FalseComposite" if prime else "FalsePrime")
    if failed == {condition} and k >= 0 and "Resources" not in flags:  # else not all are known
        implied.append("Alone")
    if "points" in claim and failed <= {"join", "Z-unit", "Z-zero"}:
        fields["segments"] = segment_results(n, claim)
    said = {"condition": condition, "also_fails": sorted(failed - {condition})}
    said["reason"] = reason or REASONS[condition]
    return vector(comment, text(claim), "invalid", *implied, *flags, **said, **fields)


def segment_results(n, claim):
    points = [(point["x"], point["r"]) for point in [claim, *claim["points"]]]
    parts = [(pair, {"join"}) for pair in pairwise(points)] + [(points[-1:], {"Z-unit", "Z-zero"})]
    return [
        "partial"
        if all(ok for name, ok in oracle.pomerance_conditions(n, claim["A"], part) if name in own)
        else "invalid"
        for part, own in parts
    ]


def by_n(claim):
    """The same claim with n in place of k."""
    rest = {key: value for key, value in claim.items() if key not in ("kind", "k")}
    return {"kind": claim["kind"], "n": J(claim["k"])} | rest if "k" in claim else claim


def pomerance(n, A, x, r, *points):
    later = {"points": [{"r": s, "x": y} for y, s in points]} if points else {}
    return {"kind": "pomerance", "n": n, "A": A, "x": x, "r": r} | later


def crt(a, p, b, q):
    return (a + p * (b - a) * pow(p, -1, q)) % (p * q)


def product(one, other):
    """The curves and points of two claims as one, modulo the product. The r is the first's."""
    one, other = by_n(one), by_n(other)
    A, x = (crt(one[key], one["n"], other[key], other["n"]) for key in "Ax")
    return pomerance(one["n"] * other["n"], A, x, one["r"])


def square(p, r):
    """Modulo p^2. Z has a double zero at infinity, so Z = 0 modulo p is Z = 0 modulo p^2."""
    return small_claim(p, r) | {"n": p * p}


def chain_faults():
    """False claims that have no points field: condition, comment, claim and flags."""
    n = J(49)
    yield "n-min", "N = 1, where every Z is both a unit and 0.", pomerance(1, 0, 0, 3)
    yield "n-min", "N = 3, which has no point of order 8.", pomerance(3, 0, 1, 3), EDGE
    yield "n-min", "N = 4.", pomerance(4, 1, 2, 3), EDGE
    yield "n-min", "N = 0.", pomerance(0, 0, 0, 1)
    yield "n-min", "The negative of a prime.", by_n(P10) | {"n": -J(10)}
    yield "n-odd", "Twice a prime. Z is always even.", product(P49, pomerance(2, 1, 1, 1))
    for key in "Ax":
        yield f"{key}-range", f"{key} + N in place of {key}.", P49 | {key: P49[key] + n}
        yield f"{key}-range", f"{key} - N in place of {key}.", P49 | {key: P49[key] - n}
    yield "A-range", "A = N in place of 0.", small_claim(7, 3) | {"A": 7}, EDGE
    yield "A-range", "A = -1 in place of N - 1.", pomerance(5, -1, 2, 3), EDGE
    yield "x-range", "x = N.", P49 | {"x": n}, EDGE
    yield "x-range", "x = -1.", P49 | {"x": -1}, EDGE
    for p, A in (127, 2), (257, 255):
        x = next(x for x in range(p) if oracle.first_zero(p, A, x) == 6)
        yield (
            "nonsingular",
            f"A nodal cubic, A = {A}, with a point of order 2^6.",
            pomerance(p, A, x, 6),
        )
    yield "r-bound", "107^2, with 2^r equal to the bound.", square(107, 7), EDGE
    yield "r-bound", "23^2, with 2^r one below the bound.", square(23, 5), EDGE
    yield (
        "r-bound",
        "11 * 13, with 2^r above sqrt(N) + 1.",
        product(small_claim(11, 4), small_claim(13, 4)),
    )
    yield (
        "r-bound",
        "J_49 * J_53, with the largest common order.",
        product(prime_claim(49, 50), prime_claim(53, 50)),
    )
    yield "r-bound", "A prime, with 2^r equal to the bound.", small_claim(83, 4), EDGE
    yield "r-bound", "(0, 0) has order 2 modulo anything.", pomerance(J(14), 1, 0, 1)
    yield (
        "Z-unit",
        "5 J_49: modulo 5, Z is 0 early.",
        product(prime_claim(49, 30), small_claim(5, 3)),
    )
    yield (
        "Z-unit",
        "J_49 * J_53: modulo J_49, Z is 0 early.",
        product(prime_claim(53, 54), prime_claim(49, 50)),
    )
    yield "Z-zero", "7 J_49: modulo 7, Z is never 0.", product(prime_claim(49, 30), ODD_ORDER)
    yield (
        "Z-zero",
        "A composite J_k and any point.",
        {"kind": "pomerance", "k": 14, "A": 3, "x": 5, "r": 10},
    )
    yield "Z-zero", "A true proof for J_49, offered for J_50.", P49 | {"k": 50}
    yield "Z-zero", "A true proof with x changed by 1.", P49 | {"x": P49["x"] + 1}


ODD_ORDER = next(
    pomerance(7, A, x, 1) for A in (0, 1, 3) for x in range(7) if oracle.group_order(7, A, x) == 3
)


def pomerance_vectors():
    for k in 1, 2, 10, 49, 1129:
        yield true(f"J_{k}.", claim_for(k))
    yield true("J_49, given as n.", by_n(P49))
    yield true("J_49, with the whole chain of the paper.", prime_claim(49, 50))
    yield true("The least N, with r its bit length.", small_claim(5, 3), EDGE)
    yield true("A = 0.", small_claim(7, 3), EDGE)
    yield true("A = N - 1.", pomerance(5, 4, 2, 3), EDGE)
    yield true("2^r is one above the bound.", small_claim(479, 5), EDGE)
    for fault in chain_faults():
        yield false(*fault)
    most = J(49).bit_length() + 1
    yield false("k-min", "k = 0.", {"kind": "pomerance", "k": 0, "A": 0, "x": 2, "r": 3}, EDGE)
    yield false("r-range", "r = 0.", P49 | {"r": 0}, EDGE)
    yield false("r-range", "r = -1.", P49 | {"r": -1})
    yield false("r-range", "r is the bit length plus 2.", P49 | {"r": most + 1}, EDGE)
    yield false(
        "r-range", "r = 2^40: 2^r would not fit in memory.", P49 | {"r": 2**40}, "Resources"
    )
    yield false("r-range", "r + 2^64 in place of r.", P49 | {"r": P49["r"] + 2**64}, "Resources")
    yield false("Z-unit", "r is the bit length plus 1.", P49 | {"r": most}, EDGE, reason=EARLY)
    yield false("Z-unit", "r is one too large.", P49 | {"r": P49["r"] + 1}, EDGE, reason=EARLY)
    yield false("Z-unit", "(0, 0), with a large r.", pomerance(J(14), 1, 0, 10), reason=EARLY)
    yield false("Z-zero", "r is one too small.", prime_claim(49, 40) | {"r": 39}, EDGE)


def moved(claim, i, **changes):
    points = [point | changes if j == i else point for j, point in enumerate(claim["points"])]
    return claim | {"points": points}


def segment_vectors():
    n, r, first = J(49), S49["r"], S49["points"][0]
    yield true("Two segments.", prime_claim(49, cuts=(13,)))
    yield true("Four unequal segments.", S49)
    yield true("Eight segments.", prime_claim(1129, cuts=range(497, 70, -71)), EDGE)
    yield true("First and last segments of one doubling.", prime_claim(49, cuts=(r - 1, 1)), EDGE)
    yield true("The last point is (0, 0).", with_points(small_claim(7, 3), 7, (2, 1)), EDGE)
    for i, point in enumerate(S49["points"]):
        yield false("join", f"Point {i + 1} has x changed by 1.", moved(S49, i, x=point["x"] + 1))
    yield false("join", "The first x is changed by 1.", S49 | {"x": S49["x"] + 1})
    yield false("join", "A point has r changed by 1.", moved(S49, 1, r=13))
    yield false("join", "The first r is one too large.", S49 | {"r": r + 1})
    # Modulo the composite J_49 * J_53 there is a true chain of 50 doublings, too short for a proof.
    short = product(prime_claim(49, 50), prime_claim(53, 50))
    N, A = short["n"], short["A"]
    tail = with_points(short, N, (50, 20))["points"]
    x = next(x for x in range(99) if gcd(oracle.double(N, A, x, 61)[1], N) == 1)
    junk = with_points(pomerance(N, A, x, 60), N, (55,))
    yield false("join", "A composite whose first segment alone is false.", junk | {"points": tail})
    yield false(
        "join",
        "A composite whose middle segment alone is false.",
        junk | {"points": junk["points"] + tail[1:]},
    )
    yield false(
        "Z-zero", "A composite whose last segment alone is false.", with_points(junk, N, (40, 20))
    )
    yield false("r-bound", "A composite whose segments all hold.", with_points(short, N, (30, 10)))
    yield false(
        "join",
        "Any point, then (0, 0).",
        {"kind": "pomerance", "k": 14, "A": 3, "x": 5, "r": 10, "points": [{"r": 1, "x": 0}]},
    )
    yield false(
        "join", "The first segment passes through Z = 0.", pomerance(J(14), 1, 0, 10, (0, 1))
    )
    long = prime_claim(49, 30, cuts=(3,))
    end = by_n(long) | long["points"][0]
    half = product(long, ODD_ORDER | {"A": 0, "x": 0}) | {
        "points": [{"r": 3, "x": product(end, small_claim(7, 3))["x"]}]
    }
    yield false("join", "7 J_49: the segments join modulo J_49 only.", half)
    early = product(long, small_claim(5, 3) | {"x": 0})
    yield false(
        "join",
        "5 J_49: modulo 5, Z is 0 before the join.",
        early | {"points": [{"r": 3, "x": product(end, small_claim(5, 3))["x"]}]},
    )
    yield false(
        "nonsingular",
        "The node doubles to (0 : 0), which joins any point.",
        pomerance(J(14), 2, J(14) - 1, 10, (0, 1)),
    )
    long = prime_claim(49, 30, cuts=(1,))
    end = product(by_n(long) | long["points"][0], pomerance(5, 2, 0, 1))
    node = product(long, pomerance(5, 2, 4, 1)) | {"points": [{"r": 1, "x": end["x"]}]}
    yield false("nonsingular", "5 J_49: the same, singular modulo 5 only.", node)
    yield false("x-range", "A point has x + N.", moved(S49, 1, x=S49["points"][1]["x"] + n))
    yield false("x-range", "A point has x - N.", moved(S49, 2, x=S49["points"][2]["x"] - n))
    yield false(
        "x-range",
        "A point has N in place of 0.",
        moved(with_points(small_claim(7, 3), 7, (1,)), 0, x=7),
        EDGE,
    )
    yield false(
        "r-falling", "The first point again.", S49 | {"points": [{"r": r, "x": S49["x"]}]}, EDGE
    )
    yield false("r-falling", "A point twice.", S49 | {"points": [first, first]}, EDGE)
    yield false("r-falling", "The points in reverse.", S49 | {"points": S49["points"][::-1]})
    yield false(
        "r-falling",
        "A composite whose last point has r = 0, so that no Z is tested.",
        with_points(junk, N, (0,)),
        EDGE,
    )
    yield false("r-falling", "The same with r = -1.", with_points(junk, N, (-1,)))
    yield false("r-falling", "A point has r = 2^40.", moved(S49, 2, r=2**40), "Resources")
    yield false("r-falling", "A point has r = -2^40.", moved(S49, 2, r=-(2**40)), "Resources")


def factor_vectors():
    def of_J(k, factor):
        return {"kind": "factor", "k": k, "factor": factor}

    def of(n, factor):
        return {"kind": "factor", "n": n, "factor": factor}

    yield true("3 divides J_8.", F8)
    yield true("A composite factor of more than k bits.", of_J(8, J(8) // 3))
    yield true("The largest k. J_k is not to be built.", of_J(50_000_000, 3), EDGE, "Resources")
    yield true("The least N and factor.", of(4, 2), EDGE)
    for make, subject, n in (of_J, 49, J(49)), (of, 101, 101):
        yield false("factor-range", "1 divides a prime.", make(subject, 1), EDGE)
        yield false("factor-range", "A prime divides itself.", make(subject, n), EDGE)
        yield false("factor-range", "-1 divides a prime.", make(subject, -1))
        yield false("factor-range", "-N divides a prime.", make(subject, -n))
        yield false("factor-range", "0.", make(subject, 0))
        yield false("factor-range", "2N.", make(subject, 2 * n))
        yield false("factor-divides", "2 and a prime.", make(subject, 2), EDGE)
        yield false("factor-divides", "N - 1 and a prime.", make(subject, n - 1), EDGE)
    for k in 1, 2, 3, 9:
        yield false("factor-range", f"J_{k} divides itself.", of_J(k, J(k)), EDGE)
    yield false("factor-range", "N = 0.", of(0, 3))
    yield false("factor-range", "N = -9.", of(-9, 3))
    yield false("factor-divides", "A factor of J_8, offered for J_9.", of_J(9, 3))
    yield false("factor-divides", "A multiple of a factor.", of_J(8, 15))
    yield false("factor-divides", "A factor of the next J_k.", of_J(49_999_999, 3), "Resources")
    yield false("k-min", "The formula gives J_0 = 9.", of_J(0, 3), EDGE)
    yield false("k-min", "k = -8.", of_J(-8, 3))


def witness_vectors():
    def of(n, base):
        return {"kind": "witness", "n": n, "base": base}

    W49 = W14 | {"k": 49}
    yield true("J_14.", W14)
    yield true("The least N and base.", of(9, 2), EDGE)
    yield true("The largest base.", of(9, 7), EDGE)
    yield true("A base that shares a factor with N.", of(15, 3))
    yield true("A Carmichael number, which Fermat's test misses.", of(561, 2))
    yield true("An Euler pseudoprime: base^((N-1)/2) = 1.", of(1729, 2))
    yield true("A strong pseudoprime to base 2, and base 3.", of(2047, 3))
    yield false("k-min", "The formula gives J_0 = 9.", W14 | {"k": 0, "base": 2}, EDGE)
    yield false("n-odd", "An even N.", of(10, 3))
    yield false("n-odd", "N = 2.", of(2, 2))
    yield false("base-range", "0 passes for a witness against a prime.", W49 | {"base": 0})
    yield false("base-range", "So does N.", W49 | {"base": J(49)})
    yield false("base-range", "Base 1.", W14 | {"base": 1}, EDGE)
    yield false("base-range", "Base N - 1.", W14 | {"base": J(14) - 1}, EDGE)
    yield false("base-range", "A witness plus N.", W14 | {"base": J(14) + 7})
    yield false("base-range", "The negative of a witness.", W14 | {"base": -7})
    yield false("base-range", "N = 1.", of(1, 2))
    yield false("base-witness", "A prime J_k.", W49)
    yield false("base-witness", "A prime, with base^d = 1.", of(7, 2))
    yield false("base-witness", "A prime, with base^d = -1.", of(7, 3))
    yield false("base-witness", "A prime, with -1 midway.", of(257, 2))
    yield false("base-witness", "A prime, with -1 at the last squaring.", of(257, 3), EDGE)
    yield false("base-witness", "A strong pseudoprime: composite, but not by this.", of(2047, 2))


def triple_vectors():
    def triple(claim):
        return {"kind": "triple"} | {key: by_n(claim)[key] for key in ("n", "A", "x")}

    yield true("The least p.", triple(small_claim(5, 3)), EDGE)
    yield true("p = 13, with the least r that the bound allows.", triple(small_claim(13, 3)), EDGE)
    yield true("p = 13, with the next r.", triple(small_claim(13, 4)))
    yield true("J_49, with an r far above the least.", triple(prime_claim(49, 50)))
    for condition, comment, claim, *flags in chain_faults():
        if condition in oracle.failures(triple(claim)):
            yield false(condition, comment, triple(claim), *flags)
    rows = "# p,A,x0\r\np;A;x0\r\n5;1;2\r\n\r\n7\t0\t2 # tabs\r\n5 4  3\r\n0x5, 0X4, 2"
    yield vector("A heading, comments and every separator.", rows, "prime", "Triple", "Layout")
    said = {"condition": "Z-zero", "reason": REASONS["Z-zero"]}
    rows = "5,1,2\n" + text(triple(ODD_ORDER)) + "7,0,2\n"
    yield vector("One false triple among true ones.", rows, "invalid", "Triple", **said)


def census_vectors():
    lines = [claim_for(k) for k in range(1, 21)]

    def good(comment, first, last, file, *flags):
        primes = [k for k in range(first, last + 1) if oracle.is_prime(J(k))]
        return vector(comment, file, "valid", "Census", *flags, primes=primes)

    def bad(condition, comment, reason, first, last, claims):
        said = {"condition": f"census-{condition}", "reason": reason}
        return vector(comment, census(first, last, claims), "invalid", "Census", **said)

    def swap(k, claim):
        return [*lines[: k - 1], claim, *lines[k:]]

    yield good("k = 1..20.", 1, 20, census(1, 20, lines))
    yield good("One k.", 10, 10, census(10, 10, lines[9:10]), EDGE)
    yield good("No prime.", 11, 16, census(11, 16, lines[10:16]))
    whole = census(7, 10, [HEAD | claim for claim in lines[6:10]])
    yield good("Lines with format and version.", 7, 10, whole)
    yield good("CRLF and blank lines.", 7, 10, whole.replace("\n", "\r\n\r\n"), "Layout")
    indented = "\n".join(json.dumps(json.loads(row), indent=2) for row in whole.splitlines())
    yield good("Each line re-indented.", 7, 10, indented, "Layout")
    reason = "the range is not 1 <= from <= to"
    yield bad("range", "An empty range, with no line.", reason, 5, 4, [])
    yield bad("range", "From 0, with J_0 = 9.", reason, 0, 20, [F8 | {"k": 0}, *lines])
    due = "line {} has k = {} where k = {} is due".format
    yield bad(
        "order", "The prime J_10 is left out.", due(11, 11, 10), 1, 20, lines[:9] + lines[10:]
    )
    yield bad("order", "A repeat.", due(12, 10, 11), 1, 20, lines[:10] + lines[9:])
    yield bad(
        "order",
        "A repeat that hides a prime and keeps the count.",
        due(11, 8, 10),
        1,
        20,
        swap(10, F8),
    )
    yield bad(
        "order", "Two lines change places.", due(2, 2, 1), 1, 20, [lines[1], lines[0], *lines[2:]]
    )
    yield bad("order", "The first line is missing.", due(2, 2, 1), 1, 20, lines[1:])
    yield bad("order", "A line before the range.", due(2, 1, 2), 2, 20, lines)
    yield bad(
        "order", "A line after the range.", "line 21 comes after the end of the range", 1, 19, lines
    )
    yield bad(
        "complete", "The last line is missing.", "the file ends before k = 20", 1, 20, lines[:-1]
    )
    yield bad("complete", "No line.", "the file ends before k = 1", 1, 20, [])
    yield bad(
        "complete",
        "The largest range, and 20 lines.",
        "the file ends before k = 21",
        1,
        50_000_000,
        lines,
    )
    for condition, comment, claim in (
        (
            "subject",
            "A true line about n = 9 hides a prime.",
            {"kind": "factor", "n": 9, "factor": 3},
        ),
        ("subject", "A true line about n = J_10.", by_n(P10)),
        ("lines", "The factor 1 hides a prime.", F8 | {"k": 10, "factor": 1}),
        ("lines", "A false witness hides a prime.", {"kind": "witness", "k": 10, "base": 7}),
        ("lines", "A false proof.", P10 | {"x": 0}),
    ):
        yield bad(condition, comment, "line 11 is invalid", 1, 20, swap(10, claim))


def layout_vectors():
    clean, document = text(P49), hexed(HEAD | P49)
    decimal = {key: str(value) for key, value in P49.items()}
    for comment, file in (
        ("A byte-order mark.", "\ufeff" + clean),
        ("No final newline.", clean.rstrip()),
        ("Blank lines.", f"\n \n{clean}\n\t\n"),
        ("Re-indented, with CRLF.", json.dumps(document, indent=4).replace("\n", "\r\n")),
        ("Re-ordered.", json.dumps(dict(reversed(document.items())))),
        ("Upper-case hex.", text(P49 | {key: hex(P49[key]).upper() for key in "Ax"})),
        ("Decimal strings.", text(decimal)),
        ("JSON integers.", json.dumps(HEAD | P49)),
        ("A comment and meta.", text(P49 | {"comment": 'a "} \\', "meta": {"k": [1.5, None]}})),
        ("Nesting of depth 32.", clean[:-2] + ', "meta": ' + "[" * 31 + "]" * 31 + "}"),
    ):
        yield vector(comment, file, "prime", "Layout")
    long = json.dumps(HEAD | {"kind": "factor", "n": 0, "factor": 3}).replace("0", "9" * 4400)
    yield vector("A JSON integer of 4,400 digits.", long, "composite", "Layout")


def unreadable_files():
    """Condition, comment, file and reason."""
    clean = text(F8)
    truncated = "the JSON object that starts here never ends: is the file truncated?"
    one = "exactly one of k and n must be given"
    empty = "the file is empty, or holds no certificate"
    row = "the line is neither JSON nor a triple p,A,x0: {} fields, expected 3".format
    yield "syntax", "Nothing.", "", empty
    yield "syntax", "Blank lines.", "\n \n", empty
    yield "syntax", "A heading and a comment.", "p,A,x0\n# none\n", empty
    yield "syntax", "No closing brace.", clean[:-2], truncated
    yield "syntax", "Cut inside a number.", text(P49)[:100], truncated
    yield "syntax", "A census cut inside a line.", census(8, 8, [F8])[:-9], truncated
    yield (
        "syntax",
        "A missing comma.",
        clean.replace("8,", "8"),
        "the JSON is malformed: Expecting ',' delimiter",
    )
    yield "syntax", "An array with no end.", f"[{clean}", BAD_ARRAY
    yield "syntax", "Text after the end.", clean + "x", "a JSON object should start here, not 'x'"
    yield "syntax", "Two fields.", "5,1\n", row(2)
    yield "syntax", "Four fields.", "5,1,2,3\n", row(4)
    yield (
        "syntax",
        "Two censuses.",
        census(8, 8, [F8]) * 2,
        "the first line of a census must be the first of its file",
    )
    for claim in P10, F8, W14, {"kind": "census", "from": 1, "to": 1}:
        for key in HEAD | claim if claim is P10 else sorted(claim.keys() - {"kind", "k"}):
            file = line({name: value for name, value in (HEAD | claim).items() if name != key})
            yield "keys", f"No {key}.", file, one if key == "k" else f"the key '{key}' is missing"
    yield "keys", "Both k and n: which is prime?", text(P10 | {"k": 14, "n": J(10)}), one
    yield "keys", "Both k and n, in agreement.", text(P10 | {"n": J(10)}), one
    yield "keys", "An unknown key.", text(P10 | {"B": 1}), "the key 'B' is unknown"
    yield "keys", "A key of another kind.", text(F8 | {"base": 7}), "the key 'base' is unknown"
    yield (
        "keys",
        "A factor with points.",
        text(F8 | {"points": S49["points"]}),
        "the key 'points' is unknown",
    )
    yield "keys", "An unknown key in a point.", text(moved(S49, 0, y=1)), "the key 'y' is unknown"
    yield "keys", "A point with no r.", text(S49 | {"points": [{"x": 0}]}), "the key 'r' is missing"
    yield (
        "keys",
        "A point as a list.",
        text(S49 | {"points": [[1, 0]]}),
        "an entry of points is not an object",
    )
    yield (
        "keys",
        "An unknown key in a census line.",
        census(8, 8, [F8 | {"B": 1}]),
        "the key 'B' is unknown",
    )
    twice = "the key 'k' is repeated"
    yield (
        "keys",
        "k twice: readers disagree on which.",
        text(P10).replace('"k"', '"k": 14, "k"'),
        twice,
    )
    yield "keys", "k twice, once escaped.", text(P10).replace('"k"', '"\\u006b": 14, "k"'), twice
    yield "keys", "A repeat inside meta.", clean[:-2] + ', "meta": {"k": 1, "k": 1}}', twice
    version = "the version is {} 1, the one that this jkcheck reads".format
    yield "version", "Version 2.", text(F8 | {"version": 2}), version("newer than")
    yield "version", "Version 0.", text(F8 | {"version": 0}), version("not")
    yield (
        "version",
        "Version 2 in a census line.",
        census(8, 8, [F8 | {"version": 2}]),
        version("newer than"),
    )
    yield "version", "Another format.", text(F8 | {"format": "jk"}), "the format 'jk' is unknown"
    yield "version", "Another kind.", text(F8 | {"kind": "ecpp"}), "the kind 'ecpp' is unknown"
    changed = "{} is a {}, not an integer: a tool may have rounded or changed it".format
    yield "integer", "A whole float.", text(F8 | {"k": 8.0}), changed("k", "float")
    yield "integer", "A rounded number.", text(P49 | {"A": P49["A"] * 1e9}), changed("A", "float")
    yield "integer", "true for k = 1.", text(claim_for(1) | {"k": True}), changed("k", "boolean")
    yield (
        "integer",
        "true for version 1.",
        text(F8 | {"version": True}),
        changed("version", "boolean"),
    )
    yield (
        "integer",
        "null.",
        text(F8 | {"factor": None}),
        "factor is neither an integer nor a string of digits",
    )
    yield (
        "integer",
        "Infinity.",
        text(F8 | {"factor": float("inf")}),
        "Infinity is not JSON: a tool may have rounded a long number to it",
    )
    spaces, rounded = ": it has spaces in it", ": a tool may have rounded it"
    for digits, hint in (
        ("1 07", spaces), ("3\n", spaces), ("3.0", rounded), ("3e0", rounded), ("1_07", ""),
        ("+3", ""), ("0b11", ""), ("0x", ""), ("", ""), ("6b", ""), ("\u0663", ""),
    ):  # fmt: skip
        reason = f"factor is {digits!a}, not an integer{hint}"
        yield "integer", f"The string {digits!a}.", text(F8 | {"factor": digits}), reason
    yield (
        "integer",
        "A triple with a space in a number.",
        "4 211,1005,3885\n",
        "p is '4 211', not an integer" + spaces,
    )
    yield (
        "integer",
        "A triple from a spreadsheet.",
        "4.2E+03,1005,3885\n",
        "p is '4.2E+03', not an integer" + rounded,
    )
    yield (
        "integer",
        "A damaged first triple is no heading.",
        "S,1,2\n5,1,3\n",
        "p is 'S', not an integer",
    )
    for name in "NaN", "null":
        reason = f"p is '{name}', not an integer"
        yield "integer", f"A row of {name} is no heading.", f"{name},{name},{name}\n5,1,2\n", reason
    beyond = "{} is beyond the limit of 50,000,000".format
    yield "limit", "k = 50,000,001.", text(F8 | {"k": 50_000_001}), beyond("k")
    yield "limit", "k + 2^64 in place of k.", text(P10 | {"k": 10 + 2**64}), beyond("k")
    yield "limit", "A census to 50,000,001.", census(8, 50_000_001, [F8]), beyond("to")
    yield (
        "limit",
        "Nesting of depth 33.",
        clean[:-2] + ', "meta": ' + "[" * 32 + "]" * 32 + "}",
        "the nesting is deeper than 32",
    )
    entries = "points is not a list of 1 to 7 entries"
    yield "limit", "Nine true segments.", text(prime_claim(49, cuts=range(8, 0, -1))), entries
    yield "limit", "An empty list of points.", text(P49 | {"points": []}), entries


def unreadable_vectors():
    for condition, comment, file, reason in unreadable_files():
        yield vector(comment, file, "unreadable", condition=condition, reason=reason)


def of_F(k, claim):
    rest = {key: value for key, value in claim.items() if key not in ("kind", "k", "n")}
    return {"kind": claim["kind"], "sequence": "F", "k": k} | rest


def sequence_vectors():
    def refused(condition, comment, file, reason, result="unreadable", *flags):
        said = {"condition": condition, "reason": reason}
        return vector(comment, file, result, "Sequence", *flags, **said)

    F = oracle.F
    one, three, two = of_F(1, small_claim(61, 5)), of_F(3, small_claim(1069, 7)), of_F(2, F8)
    yield true("F_1 = 61.", one)
    yield true("F_3, in two segments.", with_points(three, F(3), (4,)))
    yield true("3 divides F_2.", two)
    yield true("The algebraic factor of F_4.", of_F(4, F8 | {"factor": 79}))
    yield true("A witness for F_7.", of_F(7, W14))
    yield true("J, spelt out.", {"kind": "pomerance", "sequence": "J"} | P10)
    yield false("factor-divides", "A factor of J_11, for F_11.", of_F(11, F8 | {"factor": 11}))
    yield false("factor-range", "F_3 divides itself.", of_F(3, F8 | {"factor": F(3)}), EDGE)
    yield false("base-witness", "F_15 is prime, and J_15 is not.", of_F(15, W14))
    yield false("Z-zero", "The proof for J_49, offered for F_49.", of_F(49, P49) | {"r": 53})
    yield false("k-min", "The formula gives F_0 = 9.", of_F(0, F8), EDGE)
    large = text(of_F(25_000_000, F8 | {"factor": 3}))
    yield vector("The largest k of F.", large, "composite", "Sequence", "Resources", EDGE)
    bare = [{key: claim[key] for key in claim if key != "sequence"} for claim in (one, two, three)]
    for comment, claims in ("Lines inherit it.", bare), ("Lines repeat it.", [one, two, three]):
        file = census(1, 3, claims, sequence="F")
        yield vector(comment, file, "valid", "Sequence", "Census", primes=[1, 3])
    for comment, file, reason in (
        ("A line on F_2 hides the prime J_2.", census(2, 2, [two]), "F_k, not J_k"),
        (
            "A line on J_2 makes F_2 a prime.",
            census(2, 2, [PROOF_2 | {"sequence": "J"}], sequence="F"),
            "J_k, not F_k",
        ),
    ):
        reason = f"line 2 is about {reason}"
        yield refused("census-sequence", comment, file, reason, "invalid", "Census")
    for name, quoted in ("f", "'f'"), ("G", "'G'"), (None, "(not a string)"):
        file = text(F8 | {"sequence": name})
        yield refused("version", f"The sequence {name}.", file, f"the sequence {quoted} is unknown")
    file = text(by_n(P10) | {"sequence": "F"})
    yield refused("keys", "A sequence beside n.", file, "a sequence goes with k, not with n")
    beyond = "{} is beyond the limit of 25,000,000".format
    yield refused("limit", "k = 25,000,001.", text(of_F(25_000_001, F8)), beyond("k"))
    yield refused("limit", "A census to it.", census(2, 25_000_001, [], sequence="F"), beyond("to"))


def argument_vectors():
    for comment, claim, *flags in arguments.true_ones():
        assert not arguments.failures(claim), comment
        implied, fields = about(claim)
        yield vector(comment, text(claim), "argued", "Argument", *implied, *flags, **fields)
    for condition, comment, claim, *flags in arguments.false_ones():
        failed, (implied, fields) = arguments.failures(claim), about(claim)
        assert condition in failed, (comment, failed)
        n = oracle.subject(claim)
        flags += ["FalsePrime"] * (n > 3 and not oracle.is_strong_probable_prime(n, 3))
        flags += ["Alone"] * (failed == {condition} and "Resources" not in flags)
        reason = (REASONS | arguments.REASONS)[condition] or arguments.order_reason(claim)
        fields |= {"condition": condition, "also_fails": sorted(failed - {condition})}
        fields["reason"] = reason
        yield vector(comment, text(claim), "invalid", "Argument", *implied, *flags, **fields)
    good = arguments.of_J(319, 1)
    entries = "middles is not a list of 1 to 20 entries"
    for condition, comment, file, reason in (
        ("limit", "No middle.", text(good | {"middles": []}), entries),
        ("limit", "21 middles.", text(good | {"middles": [{"x": 0, "y": 0}] * 21}), entries),
        ("keys", "An end with no y.", text(good | {"end": {"x": 0}}), "the key 'y' is missing"),
        ("keys", "An end as a list.", text(good | {"end": [0, 0]}), "end is not an object"),
        ("keys", "With points.", text(good | {"points": []}), "the key 'points' is unknown"),
        (
            "keys",
            "An argument has no place in a census.",
            census(319, 319, []) + text(good),
            "a line of a census must be a certificate",
        ),
    ):
        yield vector(comment, file, "unreadable", "Argument", condition=condition, reason=reason)


def form_vectors():
    """Places where a false triple might hide, and forms that other tools write."""
    clean, true_row = text(P10), "1009,7,27\n"
    for comment, file, *flags in (
        ("An array of certificates.", f"[{clean}, {clean}]"),
        ("A Markdown fence.", f"```json\n{clean}```\n"),
        ("An index, and columns in another order.", ",A,x0,p\n0,7,27,1009\n", "Triple"),
        ("A formula and a remark.", "1. $(10^{3}+9, 7, 27)$, found in 2026\n", "Triple"),
    ):
        yield vector(comment, file, "prime", "Pasted", *flags)
    yield vector("A triple in a comment.", "# 1011,7,27\n" + true_row, "prime", "Triple")
    beside = "there are numbers beside the triple: put # before a remark"
    no_integer = "p is '{}', not an integer".format
    for comment, file, reason in (
        ("A false triple is no remark.", "(1009, 7, 27) (1011 7 27)\n", beside),
        ("Nor is a part of one.", "triples = [(1009, 7, 27), (1011, ", beside),
        ("It is no heading.", "p=1011, A=7, x0=27\n" + true_row, no_integer("p=1011")),
        ("A spreadsheet's error is no comment.", true_row + "#NV;7;27\n", no_integer("#NV")),
        ("Nor is its narrow column.", true_row + "####,7,27\n", no_integer("####")),
        ("This is not 2^89 - 1.", "(2^{8}9-1, 0, 3)\n", no_integer("2^{8}9-1")),
        (
            "One number, or three.",
            "5,001,002\n",
            "'5,001,002' could be one number: leave out the leading zeros",
        ),
        (
            "A truncated list.",
            "[(1009, 7, 27),\n",
            "a bracket is never closed: is the file truncated?",
        ),
        (
            "Two columns for p.",
            "p,prime,A,x0\n1009,1011,7,27\n",
            "the heading 'p,prime,A,x0' leaves p, A or x0 in doubt",
        ),
        (
            "A false triple in another column.",
            "p,A,x0,note\n1009,7,27,1011 7 27\n",
            "column 4 is not checked, and could hold a triple",
        ),
        ("A false triple in an array.", f"[{clean}, [1011, 7, 27]]", BAD_ARRAY),
        (
            "A false triple after a fence.",
            f"```\n{clean}```\n1011,7,27\n",
            "a JSON object should start here, not '1'",
        ),
    ):
        yield vector(comment, file, "unreadable", condition="syntax", reason=reason)
    entries = "points is not a list of 1 to 7 entries"
    nan = "NaN is not JSON: a tool may have rounded a long number to it"
    for condition, comment, file, reason in (
        ("limit", "Points as an empty string.", text(P10 | {"points": ""}), entries),
        ("limit", "Points as an empty object.", text(P10 | {"points": {}}), entries),
        ("syntax", "NaN in meta.", text(P10 | {"meta": float("nan")}), nan),
    ):
        yield vector(comment, file, "unreadable", condition=condition, reason=reason)


def document():
    """The text of the file, a vector to a line. Add new vectors at the end of their group."""
    groups = {
        "pomerance": pomerance_vectors,
        "segments": segment_vectors,
        "factor": factor_vectors,
        "witness": witness_vectors,
        "triple": triple_vectors,
        "census": census_vectors,
        "layout": layout_vectors,
        "unreadable": unreadable_vectors,
        "sequence": sequence_vectors,
        "argument": argument_vectors,
        "form": form_vectors,
    }
    rows = [
        json.dumps({"id": f"{name}-{number}"} | fields)
        for name, group in groups.items()
        for number, fields in enumerate(group(), start=1)
    ]
    head = {"format": "jk-vectors", "version": 1, "conditions": CONDITIONS, "flags": FLAGS}
    return (
        json.dumps(head, indent=2)[:-2]
        + ',\n  "vectors": [\n    '
        + ",\n    ".join(rows)
        + "\n  ]\n}\n"
    )


if __name__ == "__main__":
    VECTORS.write_text(document(), encoding="ascii", newline="\n")
