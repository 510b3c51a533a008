"""`jkprime status`, the heuristic, and the frozen sample of the state file."""

import math
import shutil
import sys

import pytest

import jkcheck
from jkprime import J
from jkprime.search import SearchFolder, search
from jkprime.search.expected import chance, chances
from prover_support import ROOT
from search_support import answer, known_primes, query, run


@pytest.fixture
def hunt(tmp_path):
    """Searched to k = 100, but for the unchecked proof of J_100; only sieved from there to 200."""
    shutil.copy(ROOT / "tests" / "samples" / "search-v1.sqlite", tmp_path / "search.sqlite")
    return tmp_path


def test_the_frozen_sample_opens_and_goes_on(hunt, capsys):
    status = answer(capsys, "status", "--dir", hunt)
    assert (status["from"], status["to"], status["decided_to"]) == (1, 200, 99)
    assert (status["primes"], status["unchecked"]) == (known_primes(1, 99), [100])
    counts = status["factored"] + status["witnessed"] + status["untested"]
    assert counts + len(status["primes"]) + 1 == 200
    assert not status["complete"] and status["core_seconds_left"] > 0
    result = answer(capsys, "search", "1..200", "--dir", hunt, "--jobs", 1)
    assert result["complete"] and result["primes"] == known_primes(1, 200)


def test_words_keep_a_claim_apart_from_a_prime(hunt, capsys):
    assert run("status", "--dir", hunt) == 0
    out = capsys.readouterr().out
    assert "not complete; every k up to 99 is decided" in out
    assert "k = 100: the prover's claim" in out and "heuristic" in out


def test_only_a_decided_part_has_a_census(hunt, capsys):
    assert run("status", "5..99", "--dir", hunt, "-o", hunt / "census") == 0
    assert list(jkcheck.check_path(hunt / "census"))[-1].status == "valid"
    for part in ("5..100", "300..310"):
        assert run("status", part, "--dir", hunt, "-o", hunt / "more") == 2
    assert "undecided, from k = 100 on" in capsys.readouterr().err
    assert not (hunt / "more").exists()


def test_separate_ranges_are_reported_apart(hunt, capsys):
    with SearchFolder(hunt) as state:
        search(state, 300, 320)
    assert run("status", "--dir", hunt) == 0
    assert "300..320: complete" in capsys.readouterr().out


@pytest.mark.parametrize(
    "damage, message",
    [
        ("PRAGMA user_version = 2", "schema version 2"),
        ("DROP TABLE tests", "no such table"),
        ("UPDATE tests SET certificate = '{' WHERE k = 17", "no readable certificate for k = 17"),
        ("UPDATE factors SET factor = '3x' WHERE k = 8", "factor of J_8 is not a number"),
    ],
)
def test_a_file_that_cannot_be_used_is_explained(hunt, capsys, damage, message):
    query(hunt / "search.sqlite", damage)
    assert run("status", "1..50", "--dir", hunt, "-o", hunt / "census") == 2
    assert message in capsys.readouterr().err


def test_wrong_calls_change_nothing(hunt, capsys):
    state = hunt / "search.sqlite"
    before = state.read_bytes()
    assert run("status", "--dir", hunt / "typo") == 2
    assert run("status", "1..9", "--dir", hunt, "-o", state) == 2
    assert run("search", "1..9", "--dir", hunt, "-o", state) == 2
    assert run("search", "1..9", "--dir", state) == 2
    assert run("status", "--dir", hunt, "--plot", hunt / "plot.doc") == 2
    assert len(capsys.readouterr().err.splitlines()) == 5
    assert state.read_bytes() == before and not (hunt / "typo").exists()


def test_the_chance_is_the_formula():
    exact = math.exp(0.5772156649015329) * math.log(2**20) / math.log(int(J(5000)))
    assert chance(5000, 2**20) == pytest.approx(exact)
    assert all(0 < chance(k, depth) <= 1 for k in range(1, 99) for depth in (0, 3, 2**20))


def test_a_factor_beyond_the_depth_does_not_lower_the_expectation(tmp_path):
    with SearchFolder(tmp_path) as state:
        search(state, 1, 20, limit=10)
        before = list(chances(state, 1, 20))
        state.add_factors([(11, 11)])
        assert list(chances(state, 1, 20)) == before


def test_the_plot_shows_both_counts_and_says_heuristic(hunt, capsys):
    status = answer(capsys, "status", "--dir", hunt, "--plot", hunt / "plot.svg")
    drawn = (hunt / "plot.svg").read_text()
    assert f"primes found: {len(status['primes'])}" in drawn
    assert "(heuristic)" in drawn and f": {status['expected_primes']:.1f}" in drawn


def test_the_plot_names_the_extra_that_it_needs(hunt, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert run("status", "--dir", hunt, "--plot", hunt / "plot.png") == 2
    assert "extra [plot]" in capsys.readouterr().err
