"""`jkprime status`, the heuristic, and the frozen sample of the state file."""

import json
import math
import resource
import shutil
import sys
from functools import partial

import pytest

import jkcheck
from jkprime import J
from jkprime.search import SearchFolder, search, summarize
from jkprime.search.costs import Costs
from jkprime.search.expected import chance
from jkprime.sieve import sieve
from prover_support import ROOT, jkprime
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


def test_status_takes_a_sequence(hunt, capsys):
    assert answer(capsys, "status", "--dir", hunt, "--sequence", "J")["sequence"] == "J"
    assert run("status", "--dir", hunt, "--sequence", "F") == 2
    assert "is about J_k, not F_k" in capsys.readouterr().err


def test_separate_ranges_are_reported_apart(hunt, capsys):
    with SearchFolder(hunt) as state:
        search(state, 300, 320)
    assert run("status", "--dir", hunt) == 0
    assert "300..320: complete" in capsys.readouterr().out


@pytest.mark.parametrize(
    "damage, message",
    [
        ("PRAGMA user_version = 2", "schema version 2"),
        ("PRAGMA user_version = 3", "schema version 3"),
        ("INSERT INTO factors VALUES (17, '3')", "3 was reported as a proper factor of J_17"),
        ("UPDATE tests SET verdict = 'composite' WHERE k = 17", "does not bear out"),
        ("DROP TABLE tests", "no such table"),
        ("PRAGMA user_version = 4", "schema version 4"),
        ("ALTER TABLE tests DROP COLUMN res64", "no such table"),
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
    assert chance(5002, 2**20) == pytest.approx(exact)
    assert all(0 < chance(k, depth) <= 1 for k in range(1, 99) for depth in (0, 3, 2**20))


def test_a_factor_beyond_the_depth_does_not_lower_the_expectation(tmp_path):
    with SearchFolder(tmp_path) as state:
        search(state, 1, 20, limit=10)
        before = summarize(state, 1, 20)["expected_primes"]
        state.add_factors([(11, 11)])
        assert summarize(state, 1, 20)["expected_primes"] == before


def test_the_sums_by_stretches_are_close_to_those_by_k(tmp_path, monkeypatch):
    monkeypatch.setattr(Costs, "measure", lambda *_: Costs({1000: 1.0}))
    with SearchFolder(tmp_path) as state:
        sieve(state, 1000, 20_000, 100)
        sieve(state, 7001, 9000, 1000)
        summary, ks = summarize(state, 1000, 20_000), state.untested(1000, 20_000)
    exact = sum(chance(k + 2, 1000 if 7001 <= k <= 9000 else 100) for k in ks)
    assert summary["untested"] == len(ks) and summary["decided_to"] == ks[0] - 1
    assert summary["expected_primes_left"] == pytest.approx(exact, rel=1e-3)
    assert summary["core_seconds_left"] == pytest.approx(sum(map(Costs({1000: 1.0}), ks)), rel=1e-3)


def test_the_longest_range_needs_little_memory(tmp_path):
    with SearchFolder(tmp_path) as state:
        state.deepen(1, 50_000_000, 0)
        sieve(state, 1, 1000, 100)
        factored = state.count_factors(1, 1000)
    small = partial(resource.setrlimit, resource.RLIMIT_AS, (400 * 2**20,) * 2)
    done = jkprime("status", "--dir", ".", "--json", "-o", "census", cwd=tmp_path, preexec_fn=small)
    assert json.loads(done.stdout)["untested"] == 50_000_000 - factored
    assert done.returncode == 2 and "no census of 1..50000000 yet" in done.stderr


def test_the_file_of_a_sieve_is_a_search_with_no_tests(tmp_path, capsys):
    path = tmp_path / "search.sqlite"
    left = answer(capsys, "sieve", "1..40", "--limit", 99, "--jobs", 1, "-o", path)["survivors"]
    before = path.read_bytes()
    assert answer(capsys, "status", "--dir", tmp_path)["untested"] == left
    assert path.read_bytes() == before
    primes = answer(capsys, "search", "1..40", "--dir", tmp_path, "--jobs", 1)["primes"]
    assert primes == known_primes(1, 40)


def test_the_plot_shows_both_counts_and_says_heuristic(hunt, capsys):
    status = answer(capsys, "status", "--dir", hunt, "--plot", hunt / "plot.svg")
    drawn = (hunt / "plot.svg").read_text()
    assert f"primes found: {len(status['primes'])}" in drawn
    assert "(heuristic)" in drawn and f": {status['expected_primes']:.1f}" in drawn


def test_the_plot_names_the_extra_that_it_needs(hunt, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert run("status", "--dir", hunt, "--plot", hunt / "plot.png") == 2
    assert "extra [plot]" in capsys.readouterr().err
