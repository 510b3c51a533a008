"""The native sieve on F_k, on each instruction set, against gmpy2's Lucas sequences."""

from array import array
from itertools import product

import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jkprime import _sieve
from search_support import F

SETS = _sieve.instruction_sets()


def divides(ell, k):
    return (pow(4, k + 2, ell) - 4 * gmpy2.lucasv_mod(1, 4, k, ell) + 1) % ell == 0


def on_every_set(*task, methods=SETS):
    """What all of them find."""
    (words,) = {_sieve.sieve(*task, method, "F")[0] for method in methods}
    numbers = array("Q", words)
    return dict(zip(numbers[::2], numbers[1::2], strict=True))


def by_recurrence(*task):
    return on_every_set(*task, methods=["recurrence"])


@settings(max_examples=40)
@given(
    first=st.integers(1, 60) | st.integers(1, 2**30 - 200),
    span=st.integers(0, 200),
    low=st.integers(0, 6) | st.integers(0, 900),
    width=st.integers(0, 200),
)
def test_agrees_with_division_in_any_window(first, span, low, width):
    primes = [n for n in range(low + width, max(low, 2), -1) if gmpy2.is_prime(n)]
    expected = {
        k: ell
        for ell, k in product(primes, range(first, first + span + 1))
        if (k % 2 or ell == 3) and divides(ell, k) and (k > 9 or F(k) != ell)
    }
    methods = SETS + ["recurrence"] * (first <= 60)
    assert on_every_set(first, first + span, low, low + width, methods=methods) == expected


@pytest.mark.parametrize(
    "task",
    [
        (1, 100, 0, 2**21),
        (2, 6000, 3, 70_000),
        (300_000, 400_000, 30_000, 34_000),
        (1, 10**6, 2**20, 2**20 + 3000),
    ],
)
def test_agrees_with_the_compiled_recurrence(task):
    expected = by_recurrence(*task)
    assert len(expected) > 50 and on_every_set(*task) == expected


def test_each_small_prime_alone_finds_all_of_its_multiples():
    inert = set()
    for ell in filter(gmpy2.is_prime, range(2500)):
        found = by_recurrence(1, 5000, ell - 1, ell)
        assert on_every_set(1, 5000, ell - 1, ell) == found, ell
        inert |= {ell} if found and ell > 5 and gmpy2.legendre(-15, ell) == -1 else set()
    assert len(inert) >= 3


def test_finds_large_factors():
    small = gmpy2.primorial(2**20) ** 3
    rests = {k: F(k) // gmpy2.gcd(F(k), small) for k in range(13, 70, 2)}
    large = {k: int(n) for k, n in rests.items() if 2**24 < n < min(2**50, F(k))}
    large = {k: ell for k, ell in large.items() if gmpy2.is_prime(ell)}
    assert max(large.values()) > 2**44
    for k, ell in large.items():
        assert on_every_set(1, 10 ** (2 + k % 5), ell - 300, ell).get(k) == ell


def test_the_factors_do_not_depend_on_where_a_window_ends():
    whole = on_every_set(1, 2**22, 2**33, 2**33 + 2**21, methods=SETS[:1])
    assert len(whole) > 5 and all(divides(ell, k) for k, ell in whole.items())
    for (k, ell), span in product(whole.items(), (0, 1, 2, 63, 600, 10**5 + 1)):
        assert on_every_set(max(1, k - span), k, ell - 1, ell) == {k: ell}


def test_a_prime_F_k_is_not_its_own_factor():
    for k in (1, 3, 5, 9, 15):
        assert k not in on_every_set(1, 100, F(k) - 1, F(k))


def test_refuses_an_unknown_sequence():
    with pytest.raises(ValueError, match="no sequence G"):
        _sieve.sieve(1, 5, 0, 9, "portable", "G")
