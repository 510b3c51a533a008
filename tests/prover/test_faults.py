"""Faults are injected under the engines; the answer must be right, or there must be none."""

import itertools

import pytest

from jkprime import NotProved, dumps, prove
from jkprime.engines import fft, gmp, lengths
from jkprime.errors import ArithmeticFault
from jkprime.judge import judge
from jkprime.proving import chain
from jkprime.proving import verdict as proving
from jkprime.sequences import algorithm
from prover_support import flip, sabotage, shipped, zero

K = 5537  # prime


@pytest.mark.parametrize("damage", [flip, zero])
@pytest.mark.parametrize("name", ["power", "multiply"])
def test_a_fault_anywhere_in_the_screening_is_rolled_back(monkeypatch, caplog, name, damage):
    clean = prove(K)
    for call in itertools.count():
        caplog.clear()
        with monkeypatch.context() as patch:
            hit = sabotage(patch, name, {call}, damage)
            result = prove(K)
        assert (result.certificate, result.res64) == (clean.certificate, clean.res64)
        if not hit:
            break
        assert "Gerbicz-Li check failed" in caplog.text
    assert call > 30


def test_a_fault_does_not_change_the_res64_of_a_composite(monkeypatch):
    clean = prove(K + 2, factor_limit=0)
    assert not clean.prime
    hit = sabotage(monkeypatch, "power", {7, 90}, flip)
    assert prove(K + 2, factor_limit=0, checkpoint_steps=1000).res64 == clean.res64
    assert hit == [7, 90]


def test_the_reference_screening_is_checked_too(monkeypatch, caplog):
    real, counter = gmp.step_2, itertools.count()
    monkeypatch.setattr(gmp, "step_2", lambda *a: real(*a) + (next(counter) == 3))
    assert dumps(prove(1129).certificate) == shipped(1129)
    assert "Gerbicz-Li" in caplog.text


def test_high_roundoff_moves_to_a_longer_transform(monkeypatch, caplog):
    honest = lengths.largest_k
    monkeypatch.setattr(lengths, "largest_k", lambda *given: honest(*given) * 11 // 10)
    assert dumps(prove(17807).certificate) == shipped(17807)
    assert "round-off" in caplog.text
    assert "at transform length 384" in caplog.text


@pytest.mark.parametrize("damage", [flip, zero])
@pytest.mark.parametrize("call", [0, 1, 2])
def test_a_failed_chain_is_retried(monkeypatch, caplog, call, damage):
    sabotage(monkeypatch, "chain", {call}, damage)
    assert dumps(prove(K).certificate) == shipped(K)
    assert "failed on the curve" in caplog.text


def test_a_failed_chain_on_the_second_thread_is_retried(monkeypatch):
    monkeypatch.setattr(proving, "SECOND_THREAD_FROM", 0)
    hit = sabotage(monkeypatch, "chain", {1}, flip)
    assert dumps(prove(K, threads=2).certificate) == shipped(K)
    assert hit


@pytest.mark.parametrize(("name", "message"), [("power", "same place"), ("chain", "probable")])
def test_lasting_faults_never_make_a_prime_composite(monkeypatch, name, message):
    sabotage(monkeypatch, name, range(10**9), flip)
    with pytest.raises(NotProved, match=message):
        prove(2734)


@pytest.mark.parametrize("engine", ["fft", "reference"])
def test_a_composite_that_passes_step_3_gets_a_true_witness(monkeypatch, engine):
    monkeypatch.setattr(algorithm, "step_3", lambda d, N: True)
    result = prove(2735, engine=engine, factor_limit=0)
    assert result.certificate["kind"] == "witness"
    assert not judge(result.certificate)


def test_a_fault_in_a_segment_is_retried(monkeypatch):
    monkeypatch.setattr(chain, "SEGMENTS_ABOVE", 3000)
    hit = sabotage(monkeypatch, "chain", {5}, flip)
    assert judge(prove(K).certificate)
    assert hit


def test_the_chain_loads_a_stored_point_again_only_after_a_fault(monkeypatch):
    real, loaded = fft.FftEngine.load, []
    monkeypatch.setattr(fft.FftEngine, "load", lambda *a: loaded.append(a[1]) or real(*a))
    assert dumps(prove(K).certificate) == shipped(K)
    assert len(loaded) == 3  # 1 for the screening, and the chain's start

    def overflow(_):
        raise ArithmeticFault("planted")

    loaded.clear()
    sabotage(monkeypatch, "chain", {2}, overflow)
    assert dumps(prove(K).certificate) == shipped(K)
    assert len(loaded) == 5
