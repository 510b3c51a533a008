"""The extracted model and kernel.py give the same answers, function by function."""

import functools
import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jkcheck import kernel

pytestmark = pytest.mark.coq
seeded = settings(max_examples=400, derandomize=True, deadline=None)


def idle():
    pass


def pairs(flat):
    return list(zip(flat[::2], flat[1::2], strict=True))


# How kernel.py answers the calls of proofs/coq/extracted/calls.ml that it takes in another form.
ADAPTED = {
    "modulo": lambda n, t: kernel.modulo(n)(t),
    "doublings": lambda *a: "{} {}".format(*[*kernel.doublings(*a, idle)][-1]),
    "order": lambda *a: kernel.order(*a, idle),
    "check_points": lambda n, A, *flat: kernel.check_points(n, A, pairs(flat)),
    "check_segment": lambda n, A, i, *flat: kernel.check_segment(n, A, pairs(flat), i, idle),
    "check_pomerance": lambda n, A, *flat: kernel.check_pomerance(n, A, pairs(flat), idle),
    "check_triple": lambda *a: kernel.check_triple(*a, idle),
    "check_factor_of_F": lambda *a: kernel.check_factor_of(kernel.F, *a),
    "norm": lambda *a: kernel.norm(*a, int),
    "raised": lambda n, base, power, *bits: kernel.raised(n, base, power, map(str, bits), idle),
    "check_base": lambda *a: "{} {}".format(*kernel.check_base(*a)),
    "check_witness_from": lambda *a: kernel.check_witness_from(*a, idle),
    "check_witness": lambda *a: kernel.check_witness(*a, idle),
}


def python(name, *arguments):
    try:
        result = (ADAPTED.get(name) or getattr(kernel, name))(*arguments)
    except kernel.Invalid:
        return "invalid"
    return "valid" if result is None else str(result)


@pytest.fixture(scope="module")
def agreed(model):
    def answer(name, *arguments):
        expected = python(name, *arguments)
        assert model(name, *arguments) == expected, (name, arguments)
        return expected

    return answer


@functools.cache
def true_chains():
    """(n, A, every point of a chain that proves n prime)."""
    chains = []
    for n in (101, 479, 4211, 65537, 1046579):
        triples = ((A, x) for x in range(2, n) for A in range(min(n, 3000)))
        A, x = next(t for t in triples if python("check_triple", n, *t) != "invalid")
        r = kernel.check_triple(n, A, x, idle)
        later = [int(X * pow(Z, -1, n) % n) for X, Z in kernel.doublings(n, A, x, r - 1, idle)]
        chains.append((n, A, list(zip([x, *later], range(r, 0, -1), strict=True))))
    return chains


@st.composite
def nearly_true_certificates(draw):
    """[n, A, x, r, x, r, ...]: a true certificate in segments, with up to two numbers changed."""
    n, A, (first, *later) = draw(st.sampled_from(true_chains()))
    kept = [point for point in later if draw(st.booleans())]
    numbers = [n, A, *itertools.chain(first, *kept)]
    for _ in range(draw(st.integers(0, 2))):
        i = draw(st.integers(0, len(numbers) - 1))
        numbers[i] += draw(st.sampled_from([-1, 1, -2, 2, -n, n, -numbers[i], 2**70]))
    return numbers


integers = st.integers(-5, 300) | st.integers(-(2**400), 2**400)
moduli = st.integers(1, 2**200) | st.builds(
    lambda e, c: max(1, 2**e + c), st.integers(0, 200), st.integers(-(2**20), 2**20)
)


@seeded
@given(moduli, integers)
def test_folding(agreed, n, t):
    assert agreed("modulo", n, t) == str(t % n)


@seeded
@given(st.integers(1, 3000), st.integers(-5, 5), st.integers(-5, 5))
def test_norms(agreed, k, q, c):
    agreed("J", k)
    agreed("F", k)
    agreed("norm", q, c, k)


@seeded
@given(moduli, integers, integers, st.lists(st.integers(0, 1)))
def test_raised(agreed, n, base, power, bits):
    agreed("raised", n, base, power, *bits)


@seeded
@given(moduli, integers, integers, st.integers(1, 30))
def test_doublings_and_order(agreed, n, A, x, count):
    agreed("doublings", n, A, x, count)
    agreed("order", n, A, x, count)


@seeded
@given(nearly_true_certificates())
def test_certificates_in_segments(agreed, numbers):
    n, A, *flat = numbers
    agreed("check_pomerance", *numbers)
    agreed("check_points", *numbers)
    agreed("check_start", n, A, flat[0])
    agreed("check_triple", n, A, flat[0])
    for i in range(len(flat) // 2):
        agreed("check_segment", n, A, i, *flat)


@seeded
@given(integers, integers)
def test_any_two_integers(agreed, n, other):
    for name in ("check_curve", "check_factor", "check_base", "check_witness"):
        agreed(name, n, other)
    agreed("check_factor", n * other, other)
    agreed("check_pomerance", n, other)


@seeded
@given(st.integers(2, 2**40), st.integers(1, 50), st.integers(0, 45), integers)
def test_a_witness_resumes_from_any_bit(agreed, half, base, done, any_power):
    n = 2 * half + 1
    agreed("check_witness_from", n, base, done, any_power)
    if (found := agreed("check_base", n, base)) != "invalid":
        power = pow(base, int("0" + found.split()[1][:done], 2), n)
        assert agreed("check_witness_from", n, base, done, power) == agreed(
            "check_witness", n, base
        )


def test_true_chains_pass_whole_and_at_every_cut(agreed):
    for n, A, (first, *later) in true_chains():
        for kept in [[], later, *([point] for point in later)]:
            assert agreed("check_pomerance", n, A, *itertools.chain(first, *kept)) == "valid"


def test_every_small_triple(agreed):
    proved = set()
    for n in range(-1, 40):
        for A, x in itertools.product(range(-1, n + 1), repeat=2):
            if (r := agreed("check_triple", n, A, x)) != "invalid":
                proved.add(n)
                for claimed in (int(r) - 1, int(r), int(r) + 1):
                    agreed("check_pomerance", n, A, x, claimed)
    assert proved == {5, 7, 11, 13, 17, 19, 23, 29, 31, 37}


def test_every_small_order(agreed):
    for n in (9, 15, 21, 25, 33, 35):  # here Z can vanish modulo one factor first
        for A, x in itertools.product(range(n), repeat=2):
            agreed("order", n, A, x, 4)


def test_every_small_bound(agreed):
    squares = [q * q + d for q in range(2, 300) for d in (-1, 0)]
    for n in [*range(1, 130), *squares]:
        for r in range(-1, n.bit_length() + 3):
            agreed("check_bound", n, r)


def test_every_small_witness_and_factor(agreed):
    for n in [*range(-3, 130), 561, 2047]:
        answers = {
            name: {agreed(name, n, other) for other in range(-1, n + 2)}
            for name in ("check_witness", "check_factor")
        }
        composite = any(n % d == 0 for d in range(2, math.isqrt(max(n, 0)) + 1))
        assert ("valid" in answers["check_factor"]) == composite
        assert ("valid" in answers["check_witness"]) == (composite and n % 2 == 1)


@pytest.mark.parametrize(("name", "largest"), [("J", 50_000_000), ("F", 25_000_000)])
def test_factors_of_a_term_on_both_branches(agreed, name, largest):
    term, check = kernel.SEQUENCES[name], f"check_factor_of_{name}"
    for k in range(-2, 60):
        N = int(term(max(k, 1)))
        small = range(-3, 150)
        for factor in [*small, *(N // d for d in small if d), N + 1, 2 * N]:
            agreed(check, k, factor)
    assert agreed(check, 8, 3) == "valid"
    assert agreed(check, 8, int(term(8)) // 3) == "valid"
    assert agreed(check, largest, 3) == "valid"
