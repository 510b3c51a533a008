"""The discrete-logarithm sieve, on each instruction set, against oracles that share none of it."""

import os
import shlex
import subprocess
import sys
import threading
from array import array
from functools import cache
from itertools import product
from math import isqrt
from pathlib import Path

import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from jkprime import _sieve
from jkprime.bench import sieve as bench
from jkprime.sequences.j import J
from jkprime.sieve import reference

SETS = _sieve.instruction_sets()
SOURCES = Path(__file__).parents[3] / "prover" / "native" / "sieve"
on_every_set = pytest.mark.parametrize("method", SETS)


def native(first, last, low, high, method, sequence="J"):
    words = array("Q", _sieve.sieve(first, last, low, high, method, sequence)[0])
    return dict(zip(words[::2], words[1::2], strict=True))


def primes_between(low, high):
    return [n for n in range(low + 1, high + 1) if gmpy2.is_prime(n)]


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    first=st.integers(1, 60) | st.integers(1, 2**30 - 2000),
    span=st.integers(0, 40) | st.integers(0, 2000),
    low=st.integers(0, 30) | st.integers(0, 5000),
    width=st.integers(0, 400),
)
def test_agrees_with_the_reference_in_any_window(first, span, low, width):
    task = first, first + span, low, low + width
    expected = reference.least_factors(J, *task)
    for method in SETS + ["recurrence"] * (first <= 60):
        assert native(*task, method) == expected


@pytest.mark.parametrize(
    "task",
    [
        (1, 100, 0, 2**21),  # several batches, segments and windows of primes
        (1, 6000, 0, 70_000),
        (300_000, 400_000, 30_000, 34_000),
        (1, 10**6, 2**20, 2**20 + 1500),
    ],
)
def test_agrees_with_the_compiled_recurrence(task):
    expected = native(*task, "recurrence")
    assert len(expected) > 50
    for method in SETS:
        assert native(*task, method) == expected


@on_every_set
def test_each_small_prime_alone_finds_all_of_its_multiples(method):
    """Within an interval, the least factor would hide what the larger primes miss."""
    for ell in primes_between(0, 1200):
        task = 1, 5000, ell - 1, ell
        assert native(*task, method) == native(*task, "recurrence"), ell


def logarithms(ell, first, last):
    """Textbook baby steps and giant steps on alpha^k = -1/2, in pairs (u, v) for u + v alpha."""
    if gmpy2.legendre(-7, ell) != 1:
        return
    for delta in range(ell):
        u, v = 1, 0  # (delta + alpha)^((ell - 1) / 2) is +-1 at each root of x^2 - x + 2
        for bit in bin(ell // 2)[2:]:
            u, v = (u * u - 2 * v * v) % ell, (2 * u + v) * v % ell
            if bit == "1":
                u, v = (delta * u - 2 * v) % ell, (u + (delta + 1) * v) % ell
        if v:
            break
    root, n = (1 - u) * pow(v, -1, ell) % ell, isqrt(last - first) + 1
    for a in (root, (1 - root) % ell):
        babies, x = {}, pow(a, first, ell)
        for i in range(n):
            babies.setdefault(x, []).append(first + i)
            x = x * a % ell
        stride, y = pow(a, -n, ell), ell // 2
        for i in range(n):
            yield from (k + i * n for k in babies.get(y, ()) if k + i * n <= last)
            y = y * stride % ell


def test_agrees_with_plain_logarithms_on_the_longest_range():
    task = first, last, low, high = 2**30 - 2**22 + 1, 2**30, 2**24, 2**24 + 1500
    expected = {k: ell for ell in primes_between(low, high) for k in logarithms(ell, first, last)}
    assert len(expected) > 5
    for method in SETS:
        assert native(*task, method) == expected


@cache
def large_factors():
    """(k, a prime factor of J_k between 2^24 and 2^50), found as a cofactor."""
    found = []
    small = gmpy2.primorial(2**20) ** 3
    for k in range(30, 110):
        rest = J(k) // gmpy2.gcd(J(k), small)
        if 2**24 < rest < min(2**50, J(k)) and gmpy2.is_prime(rest):
            found.append((k, int(rest)))
    return found


@on_every_set
def test_finds_large_factors(method):
    assert max(ell for _, ell in large_factors()) > 2**48
    for k, ell in large_factors():
        last = 10 ** (2 + k % 5) + 10
        assert native(1 + k % 2 * (k - 1), last, ell - 300, ell, method).get(k) == ell


def test_the_factors_do_not_depend_on_where_a_window_ends():
    """Too deep for any oracle, but other windows take other steps to each factor."""
    primes = 2**35, 2**35 + 2**22
    whole = native(1, 2**22, *primes, SETS[0])
    assert len(whole) > 10
    assert whole == native(1, 999_999, *primes, SETS[0]) | native(10**6, 2**22, *primes, SETS[0])
    for k, ell in whole.items():
        for method in SETS:
            assert native(max(1, k - 10**6), k + 7, ell - 1, ell, method) == {k: ell}


@on_every_set
def test_finds_a_factor_at_the_end_of_a_window_of_any_length(method):
    """The length decides between trying each k and baby steps, and how many of either."""
    factors = native(5000, 25_000, 2**20, 2**20 + 30_000, "recurrence")
    safe = {k: ell for k, ell in factors.items() if gmpy2.is_prime(ell // 2)}  # little to narrow
    assert len(safe) >= 2
    for (k, ell), span in product(safe.items(), range(0, 1100, 3)):
        assert native(k - span, k, ell - 1, ell, method).get(k) == ell


def test_finds_inert_primes():
    """They divide j_k itself."""
    primes = [ell for ell in primes_between(7, 30_000) if ell % 7 in (3, 5, 6)]
    contents = {k: content for k in range(1, 8000) if (content := gmpy2.gcd(*J.element(k))) > 15}
    inert = {ell: k for k, content in contents.items() for ell in primes if content % ell == 0}
    assert len(inert) > 5
    for ell, k in inert.items():
        for method, last in product(SETS, (k, 200_000)):
            assert native(max(1, k - 777), last, ell - 1, ell, method).get(k) == ell


@on_every_set
def test_a_prime_J_k_is_not_its_own_factor(method):
    for k in (1, 2, 3, 10, 18, 28, 38):
        assert k not in native(1, 100, J(k) - 1, J(k), method)
    assert native(1, 12, 10, 11, method) == {6: 11, 11: 11, 12: 11}


@pytest.mark.parametrize(
    "low, high",
    [(0, 0), (0, 2), (2, 3), (250, 66_100), (2**40 - 2000, 2**40), (2**50 - 999, 2**50)],
)
def test_goes_through_every_prime(low, high):
    assert _sieve.sieve(1, 1, low, high, SETS[0])[1] == len(primes_between(low, high))


def test_goes_through_every_prime_of_many_segments():
    assert _sieve.sieve(1, 1, 0, 10**7, SETS[0])[1] == 664_579


@pytest.mark.parametrize(
    "task",
    [
        (0, 5, 0, 9),
        (6, 5, 0, 9),
        (1, 2**22 + 1, 0, 9),
        (1, 2**32 + 5, 0, 9),
        (1, 5, -1, 9),
        (1, 5, 9, 8),
        (1, 5, 0, 2**50 + 1),
    ],
)
def test_refuses_a_task_out_of_range(task):
    with pytest.raises(ValueError, match="must have"):
        _sieve.sieve(*task, "portable")


def test_refuses_an_unknown_instruction_set():
    with pytest.raises(ValueError, match="no instruction set mmx"):
        _sieve.sieve(1, 5, 0, 9, "mmx")


def test_releases_the_gil():
    interval, order = sys.getswitchinterval(), []

    def work():
        _sieve.sieve(1, 10**6, 2**32, 2**32 + 2**22, SETS[0])
        order.append("sieved")

    sys.setswitchinterval(1000)  # a thread now runs until it lets go by itself
    try:
        thread = threading.Thread(target=work)
        thread.start()
        order.append("ran beside it")
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert order == ["ran beside it", "sieved"]


def test_the_benchmark_reports_every_set(monkeypatch):
    monkeypatch.setattr(bench, "WIDTHS", dict.fromkeys(bench.WIDTHS, 100))
    result = bench.measure(rounds=1)
    assert list(result["logarithm_seconds"]) == SETS
    assert result["ratio"] == result["recurrence_seconds"] / result["logarithm_seconds"][SETS[0]]
    for name in SETS:
        ratio = result["F_seconds"][name] / result["logarithm_seconds"][name]
        assert result["F_over_J"][name] == ratio


def test_under_the_sanitizers(tmp_path):
    sources = [path for path in SOURCES.glob("*.cpp") if path.name != "module.cpp"]
    compiler = shlex.split(os.environ.get("CXX", "c++"))
    flags = ["-std=c++17", "-D_GLIBCXX_ASSERTIONS", "-fno-sanitize-recover=all", f"-I{SOURCES}"]
    flags += ["-fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero"]
    driver = Path(__file__).with_name("driver.cpp")
    subprocess.run([*compiler, *flags, driver, *sources, "-o", tmp_path / "driver"], check=True)
    tasks = [
        (1, 1, 0, 100),
        (1, 8, 0, 400_000),  # fills a batch
        (1, 3000, 0, 3000),
        (100_000, 300_000, 50_000, 50_400),
        (1, 100_000, 2**40 - 1000, 2**40),
    ]
    run = subprocess.run(
        [tmp_path / "driver", *(str(word) for s in "JF" for task in tasks for word in (s, *task))],
        capture_output=True,
        text=True,
        env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"},  # it needs ptrace, often forbidden
    )
    assert (run.returncode, run.stderr) == (0, "")
    counts = [len(native(*task, SETS[0], sequence)) for sequence in "JF" for task in tasks]
    assert run.stdout.split() == list(map(str, counts))
