import doctest
import json
import pkgutil
from importlib import import_module

import pytest
from gmpy2 import is_prime, is_strong_prp, powmod
from hypothesis import given
from hypothesis import strategies as st

import jkprime
from jkcheck import check_text, kernel
from jkprime import JkprimeError, NotProved, _fft, dumps, estimate, prove, write_census
from jkprime.bench import report, suite
from jkprime.cli.notation import parse_integer, parse_range
from jkprime.formats.certificates import least_r
from jkprime.judge import judge
from jkprime.proving import chain, estimates
from jkprime.proving.composite import small_factor, witness
from jkprime.sequences import SEQUENCES, J, Term, algorithm
from prover_support import ROOT, TABLE_4, shipped


def test_doctests():
    names = [m.name for m in pkgutil.walk_packages(jkprime.__path__, "jkprime.")]
    results = [doctest.testmod(import_module(name)) for name in ["jkprime", *names]]
    assert sum(r.failed for r in results) == 0 < sum(r.attempted for r in results)


@pytest.mark.parametrize("name", ["tables.json", "tables-F.json"])
def test_the_packaged_tables_are_the_committed_ones(name):
    assert (jkprime.shipped.PROOFS / name).read_bytes() == (ROOT / "proofs" / name).read_bytes()


@given(st.sampled_from("JF"), st.integers(1, 3000), st.integers(1, 10**30))
def test_the_sequences(name, k, modulus):
    assert SEQUENCES[name](k) == kernel.SEQUENCES[name](k)
    assert SEQUENCES[name].value_mod(k, modulus) == kernel.SEQUENCES[name](k) % modulus


@pytest.mark.parametrize("factor_limit", [None, 0])
def test_small_k(factor_limit):
    for k in range(1, 400):
        result = prove(k, factor_limit=factor_limit)
        assert result.prime == judge(result.certificate) == (k in [1, *TABLE_4])
        assert result.certificate["k"] == k


@pytest.mark.parametrize("k", [2734, 2735, 2828, 3779, 3780])
def test_both_engines_write_the_same_bytes(k):
    fast, plain = (prove(k, engine=name, factor_limit=0) for name in ("fft", "reference"))
    assert (fast.engine, plain.engine) == ("fft", "reference")
    assert dumps(fast.certificate) == dumps(plain.certificate)
    assert fast.res64 == plain.res64 == f"{int(powmod(7, (J(k) + 1) // 4, J(k))) % 2**64:016X}"
    assert judge(fast.certificate) == (k in TABLE_4)


def test_both_engines_write_the_same_segments(monkeypatch):
    monkeypatch.setattr(chain, "SEGMENTS_ABOVE", 3000)
    fast, plain = (prove(3779, engine=name).certificate for name in ("fft", "reference"))
    assert fast == plain
    assert len(fast["points"]) == 7
    assert judge(fast)


@pytest.mark.parametrize("instruction_set", _fft.instruction_sets())
def test_every_instruction_set_writes_the_shipped_bytes(instruction_set, monkeypatch):
    monkeypatch.setenv("JKPRIME_ISA", instruction_set)
    for k in (2734, 5537, 9247):
        assert dumps(prove(k).certificate) == shipped(k)


def test_no_shipped_prime_needs_a_retry(caplog):
    for k in [k for k in TABLE_4 if k <= 36397] + [83578]:
        assert dumps(prove(k).certificate) == shipped(k)
    assert not caplog.records


@pytest.mark.parametrize(
    ("sequence", "k", "squarings"),
    [("J", 83578, 3), ("J", 114730, 4), ("F", 17145, 3), ("F", 79023, 4)],
)
def test_an_estimate_counts_the_squarings(monkeypatch, sequence, k, squarings):
    monkeypatch.setattr(estimates, "squaring_seconds", lambda engine: 1)
    bits = SEQUENCES[sequence].bits(k)
    assert estimate(k, sequence=sequence) == pytest.approx((bits, squarings * bits), rel=0.01)


def test_the_benchmark_shows_both_sequences():
    results = suite.measure([1025, 4097], 1, lambda *_: None)
    small, large = (row["fft"] for row in results["rows"])
    assert (small, {fft["F"]["k"] for fft in large.values()}) == ({}, {2049})
    assert "F_k of as many bits" in "".join(report.tables(results))


def test_a_second_thread_changes_nothing():
    assert dumps(prove(26207, threads=2).certificate) == shipped(26207)
    assert prove(26209, threads=2, factor_limit=0).certificate["base"] == "0x7"


@given(st.integers(5, 10**40))
def test_least_r(N):
    r = least_r(N)
    assert (2**r - 1) ** 2 > 4 * N >= (2 ** (r - 1) - 1) ** 2


def test_the_least_proper_factor_is_found():
    primes = [p for p in range(3, 3000) if is_prime(p)]
    for k in range(1, 300):
        expected = next((p for p in primes if J(k) % p == 0 and p < J(k)), None)
        assert small_factor(Term(J, k), 3000) == expected


def test_a_rational_factor_of_j_is_found_without_trial_division():
    assert prove(70, factor_limit=0).certificate["factor"] == hex(13)


@pytest.mark.parametrize(("N", "passes_step_3"), [(703, False), (39331, False), (29891, True)])
def test_a_true_witness_is_found_when_7_is_none(N, passes_step_3):
    d = powmod(7, (N + 1) // 4, N)
    assert is_strong_prp(N, 7)
    assert algorithm.step_3(d, N) == passes_step_3
    kernel.check_witness(N, witness(N, d), lambda: None)


def test_a_prime_gets_no_witness():
    with pytest.raises(NotProved, match="probable prime"):
        witness(4211, powmod(7, 1053, 4211))


def test_the_judge_refuses_a_false_certificate():
    with pytest.raises(NotProved, match="invalid"):
        judge({**json.loads(shipped(1129)), "k": 1130})


@pytest.mark.parametrize("ks", [[1, 3], [1, 2], [1, 2, 3, 4], [1, 1, 2, 3]])
def test_a_census_with_a_gap_is_never_written(tmp_path, ks):
    path = tmp_path / "census.jsonl"
    write_census(path, 1, 3, (prove(k).certificate for k in (1, 2, 3)))
    good = path.read_text()
    assert [report.status for report in check_text(good)] == ["prime"] * 3 + ["valid"]
    with pytest.raises(JkprimeError):
        write_census(path, 1, 3, (prove(k).certificate for k in ks))
    assert [p.read_text() for p in tmp_path.iterdir()] == [good]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,111,930", 1111930),
        ("1_000", 1000),
        ("2^16+1", 65537),
        (" 2**16 - 1 ", 65535),
        ("1e6", 10**6),
        ("1.2E+6", 1200000),
        ("3*2^4", 48),
        ("007", 7),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_integer(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "1,11", "1 000", "1.5", "1.25e1", "9^9^9", "2^99999999999", "1e9999", "k", "1+", "\u0663"],
)
def test_numbers_that_are_refused(text):
    with pytest.raises(JkprimeError):
        parse_integer(text)


@given(st.text("0123456789,_^*+-.eE ", max_size=14))
def test_a_range_is_ordered_or_refused(text):
    try:
        first, last = parse_range(text)
    except JkprimeError:
        return
    assert 1 <= first <= last
