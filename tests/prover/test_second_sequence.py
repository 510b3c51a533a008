"""Proving F_k."""

import itertools
import json

import pytest
from gmpy2 import is_prime, powmod

from jkcheck import kernel
from jkprime import F, JkprimeError, NotProved, _fft, dumps, estimate, prove, write_census
from jkprime.judge import judge
from jkprime.proving import chain
from jkprime.proving.composite import witness
from jkprime.sequences import Term, f, tables
from prover_support import ROOT, flip, sabotage, zero

K = 3585  # prime, and long enough for the fft engine


@pytest.mark.parametrize("factor_limit", [None, 0])
def test_small_k(factor_limit):
    for k in range(1, 260):
        result = prove(k, sequence="F", factor_limit=factor_limit)
        assert result.prime == judge(result.certificate) == is_prime(kernel.F(k))
        assert (result.sequence, *list(result.certificate.items())[3:5]) == (
            "F",
            ("sequence", "F"),
            ("k", k),
        )


@pytest.mark.parametrize(("k", "segments_above"), [(K, 3000), (K + 2, 10**5)])
def test_every_engine_writes_the_same_bytes(monkeypatch, caplog, k, segments_above):
    monkeypatch.setattr(chain, "SEGMENTS_ABOVE", segments_above)
    plain = prove(k, sequence="F", engine="reference", factor_limit=0)
    assert judge(plain.certificate) == (k == K)
    assert ("points" in plain.certificate) == (segments_above < 2 * k)
    assert plain.res64 == f"{int(powmod(7, (F(k) - 1) // 4, F(k))) % 2**64:016X}"
    for instruction_set in _fft.instruction_sets():
        monkeypatch.setenv("JKPRIME_ISA", instruction_set)
        fast = prove(k, sequence="F", factor_limit=0)
        assert (fast.engine, fast.certificate, fast.res64) == (
            "fft",
            plain.certificate,
            plain.res64,
        )
    assert not caplog.records


def test_a_certificate_without_segments():
    assert judge(prove(K, sequence="F").certificate)


def test_the_chain_is_the_isogeny_that_sage_derived():
    term, x = Term(F, 89), 12345
    N, beta = term.N, 2 * pow(term.alpha, 45, term.N)
    for step, constant in zip(F.chain.alpha, tables.read("tables-F.json")["isogeny"], strict=True):
        (a, b, c, d), s, t = map(term.residue, step), (x + 1) ** 2, (x - 1) ** 2
        image = tables.residue(constant, beta, N) * t * pow(4 * x, -1, N)
        assert ((a * s + b * t) * (image - 1) - (c * s + d * t) * (image + 1)) % N == 0


@pytest.mark.parametrize("k", [3, 5, 9, 15, 25, 89, 123, 167, 197, 2655])
def test_the_shipped_certificates_keep_their_bytes(caplog, k):
    shipped = ROOT / f"proofs/F/primes/F{k}.json"
    assert dumps(prove(k, sequence="F").certificate) == shipped.read_text()
    assert not caplog.records


def test_the_search_for_x_has_no_limit(monkeypatch):
    """The symbols are made to fail for the first 1500 x."""
    asked, jacobi = itertools.count(), f.jacobi
    monkeypatch.setattr(f, "jacobi", lambda a, N: jacobi(a, N) if next(asked) >= 1500 else 0)
    assert judge(prove(89, sequence="F").certificate)
    assert next(asked) > 1500


def test_the_search_for_x_ends_for_a_composite_that_has_none(monkeypatch):
    monkeypatch.setattr(f, "jacobi", lambda a, N: 1)
    monkeypatch.setattr(F, "passes", lambda d, N: True)
    for k in range(7, 120, 2):
        if not is_prime(F(k)):
            assert not judge(prove(k, sequence="F", factor_limit=0).certificate)
    assert F.start(Term(F, 3)) is None  # a prime has no witness, but its x run out


def test_no_other_x_is_tried(monkeypatch):
    monkeypatch.setattr(F, "start", lambda term: 1)
    with pytest.raises(NotProved, match="probable prime"):
        prove(89, sequence="F")


@pytest.mark.parametrize("damage", [flip, zero])
@pytest.mark.parametrize(("name", "call"), [("power", 9), ("chain", 0), ("chain", 1)])
def test_a_fault_changes_nothing(monkeypatch, caplog, name, call, damage):
    clean = prove(K, sequence="F").certificate
    sabotage(monkeypatch, name, {call}, damage)
    assert prove(K, sequence="F").certificate == clean
    assert "failed" in caplog.text


def test_a_true_witness_is_found_when_7_is_none():
    liars = [N for N in range(13, 10**5, 8) if F.passes(pow(7, N // 4, N), N) and not is_prime(N)]
    assert liars
    for N in liars:
        kernel.check_witness(N, witness(N, pow(7, N // 4, N)), lambda: None)


def test_a_census_names_its_sequence_once_and_is_never_mixed(tmp_path):
    path = tmp_path / "census.jsonl"
    write_census(path, 1, 3, (prove(k, sequence="F").certificate for k in (1, 2, 3)), "F")
    lines = list(map(json.loads, path.read_text().splitlines()))
    assert [line.get("sequence") for line in lines] == ["F", None, None, None]
    with pytest.raises(JkprimeError, match="another sequence"):
        write_census(path, 1, 1, [prove(1).certificate], "F")


@pytest.mark.parametrize("call", [prove, estimate])
def test_limits_are_on_bits(call):
    with pytest.raises(JkprimeError, match="25,000,000"):
        call(25_000_001, sequence="F")
    with pytest.raises(JkprimeError, match="no sequence 'G'"):
        call(5, sequence="G")
