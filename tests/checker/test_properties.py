"""Whatever the file, a verdict is true and a fault is a report."""

import gzip
import json
from functools import cache
from math import gcd, prod

from gmpy2 import is_prime, next_prime
from hypothesis import given, settings
from hypothesis import strategies as st

import checker_oracle as oracle
from checker_files import HEAD, VECTORS, hexed, statuses, text
from checker_vectors import F8, P10, S49, W14, product
from jkcheck import check_text
from jkcheck.batch.checking import Checker

seeded = settings(max_examples=200, derandomize=True, deadline=None, database=None)
PRIMES = [p for p in range(5, 62) if oracle.is_prime(p)]
FILES = [
    vector["file"].encode()
    for vector in json.loads(VECTORS.read_text())["vectors"]
    if len(vector["file"]) < 900
    and "Resources" not in vector["flags"]
    and "000" not in vector["file"]
]


@cache
def points_of_even_order(p):
    """Every (r, A, x) that reaches Z = 0 modulo p, singular curves too, the largest r first."""
    found = ((oracle.first_zero(p, A, x), A, x) for A in range(p) for x in range(p))
    return sorted((point for point in found if point[0]), reverse=True)


@st.composite
def forgeries(draw):
    """For a composite n, a chain that reaches Z = 0 modulo every prime factor: the best attack."""
    primes = draw(st.lists(st.sampled_from(PRIMES), min_size=1, max_size=3, unique=True))
    claim = None
    for p in primes:
        r, A, x = draw(st.sampled_from(points_of_even_order(p)))
        part = {"kind": "pomerance", "n": p * p if len(primes) == 1 else p, "A": A, "x": x, "r": r}
        claim = product(claim, part) | {"r": max(r, claim["r"])} if claim else part
    n = claim["n"]
    claim["r"] += draw(st.integers(0, 6))
    points = []
    for r in draw(st.lists(st.integers(0, claim["r"]), max_size=3).map(sorted))[::-1]:
        X, Z = oracle.double(n, claim["A"], claim["x"], claim["r"] - r)
        points.append({"r": r, "x": X * pow(Z, -1, n) % n if gcd(Z, n) == 1 else 0})
    return claim | {"points": points} if points else claim


@seeded
@given(forgeries())
def test_a_composite_with_points_of_even_order_is_never_prime(claim):
    assert statuses(check_text(text(claim))) == ["invalid"]
    assert statuses(check_text(text(claim | {"kind": "triple"}))) == ["invalid"]


@seeded
@given(st.lists(st.integers(2, 2**40), min_size=2, max_size=3), st.data())
def test_a_composite_is_never_prime(factors, data):
    n = prod(factors)
    A, x = (data.draw(st.integers(-1, n)) for _ in "Ax")
    claim = {"kind": "pomerance", "n": n, "A": A, "x": x, "r": data.draw(st.integers(-1, 125))}
    assert statuses(check_text(text(claim))) == ["invalid"]


@seeded
@given(st.integers(1, 2**80), st.sampled_from([0, 1, 2, 9, 10, 49, 100]), st.data())
def test_a_prime_is_never_composite(start, k, data):
    n = oracle.J(k) if k else int(next_prime(start))
    number = data.draw(st.integers(-n, 2 * n) | st.sampled_from([0, 1, n - 1, n, n + 1]))
    subject = {"k": k} if k else {"n": n}
    for claim in {"kind": "factor", "factor": number}, {"kind": "witness", "base": number}:
        assert statuses(check_text(text(claim | subject))) == ["invalid"]


def assert_sane(data):
    checker = Checker(1, False, None)
    reports = list(checker.run(checker.file_drafts("damaged", iter([data]), in_folder=False)))
    assert reports
    for report in reports:
        if report.status in ("prime", "composite", "argued"):
            n = (
                report.n
                if report.k is None
                else {"J": oracle.J, "F": oracle.F}[report.sequence](report.k)
            )
            assert is_prime(n) == (report.status != "composite")
        elif report.status != "valid":
            assert report.reason.isprintable() and "did not finish" not in report.reason


def damage(data, edits):
    for place, cut, patch in edits:
        place %= len(data) + 1
        data = data[:place] + patch + data[place + cut :]
    return data


PATCHES = st.sampled_from([bytes([c]) for c in b'{}[]",:\\-.e#; \n\r\0\x1b\xff']) | st.binary(
    max_size=1
)
EDITS = st.lists(
    st.tuples(st.integers(0, 900), st.sampled_from([0, 1, 7, 900]), PATCHES), max_size=2
)
WRAPPERS = [bytes, gzip.compress, lambda data: data.decode().encode("utf-16")]


@settings(seeded, max_examples=600)
@given(st.sampled_from(FILES), st.sampled_from(WRAPPERS), EDITS)
def test_damaged_bytes(file, wrap, edits):
    assert_sane(damage(wrap(file), edits))


@seeded
@given(st.binary(max_size=60))
def test_any_bytes(data):
    assert_sane(data)


def test_any_value_under_any_key():
    values = [None, True, 0, -1, 2, 1.5, 1e999, "", "x", "\ud800", [], [0], [{}], {}, {"r": 1}]
    for claim in P10, S49, F8, W14, {"kind": "census", "from": 1, "to": 2}:
        document = hexed(HEAD | claim)
        for key in *document, "n", "points", "meta":
            for value in *values, *([{"r": value, "x": value}] for value in values):
                assert_sane(json.dumps(document | {key: value}).encode())
