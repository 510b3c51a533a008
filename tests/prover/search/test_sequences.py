"""Sieving and searching F_k, and keeping its files apart from those of J_k."""

import json
import shutil

import gmpy2
import pytest

import jkcheck
from jkprime import JkprimeError
from jkprime.search import SearchFolder, double_check, search, summarize
from jkprime.search.expected import chance
from jkprime.sieve import SieveFile, sieve
from prover_support import ROOT
from search_support import F, answer, query, run

SAMPLES = ROOT / "tests" / "samples"


def probable_primes(last):
    return [k for k in range(1, last + 1) if gmpy2.is_prime(F(k))]


def test_a_search_of_F_gives_a_census_of_F(tmp_path, capsys):
    words = ["search", "1..300", "--dir", tmp_path, "--sequence", "F", "--jobs", 2]
    assert run(*words, "-o", tmp_path / "census") == 0
    assert "F_197 is prime: passed by jkcheck" in capsys.readouterr().err
    *lines, whole = jkcheck.check_path(tmp_path / "census")
    assert (whole.status, whole.sequence) == ("valid", "F")
    assert [report.k for report in lines if report.status == "prime"] == probable_primes(300)
    assert {report.kind for report in lines if report.k % 2 == 0} == {"factor"}

    status = answer(capsys, "status", "--dir", tmp_path, "--plot", tmp_path / "plot.svg")
    assert (status["sequence"], status["primes"]) == ("F", probable_primes(300))
    drawn = (tmp_path / "plot.svg").read_text()
    assert "F_k" in drawn and "J_k" not in drawn


@pytest.mark.parametrize("limit", [1, 3, None])
def test_the_api_takes_a_sequence(tmp_path, limit):
    with SearchFolder(tmp_path) as state:
        search(state, 1, 40, sequence="F", limit=limit)
        assert state.primes(1, 40) == probable_primes(40)
        assert all(F(k) % dict(state.factors(k, k))[k] == 0 for k in range(2, 41, 2))
        assert all(double_check(state, 1, 40).values())
    with SearchFolder(tmp_path) as state:
        assert state.sequence.name == "F"
        with pytest.raises(JkprimeError, match="is about F_k, not J_k"):
            search(state, 1, 50, sequence="J")


def test_the_heuristic_counts_the_bits_of_F(tmp_path):
    with SearchFolder(tmp_path, sequence="F") as state:
        sieve(state, 100, 200, 1000)
        expected = sum(chance(2 * k + 4, 1000) for k in state.survivors(100, 200))
        assert summarize(state, 100, 200)["expected_primes_left"] == round(expected, 3)


def test_the_exports_name_F(tmp_path, capsys):
    words = ["sieve", "1..40", "--sequence", "F", "--jobs", 1, "--limit"]
    abc, factors = tmp_path / "abc", tmp_path / "factors"
    result = answer(capsys, *words, 100, "--abc", abc, "--factors", factors)
    formula = abc.read_text().splitlines()[0][4:].replace("^", "**").replace("$a", "k")
    assert all(eval(formula, {"lucasV": gmpy2.lucasv, "k": k}) == F(k) for k in range(1, 41))
    assert factors.read_bytes() == (SAMPLES / "factors-F.txt").read_bytes()
    again = answer(capsys, *words, 1, "--import", factors)
    assert (again["sequence"], again["removed"]) == ("F", result["removed"])


@pytest.mark.parametrize(
    "sequence, state, factors",
    [("F", "search-v1.sqlite", "factors.txt"), ("J", "search-v2.sqlite", "factors-F.txt")],
)
def test_files_refuse_to_be_mixed(tmp_path, capsys, sequence, state, factors):
    path = shutil.copy(SAMPLES / state, tmp_path / "search.sqlite")
    before, other = path.read_bytes(), "JF".replace(sequence, "")
    for words in (
        ["search", "--dir", tmp_path],
        ["sieve", "-o", path],
        ["sieve", "--import", path],
        ["sieve", "--import", SAMPLES / factors],
    ):
        assert run(*words, "1..9", "--limit", 9, "--sequence", sequence) == 2
        assert f"is about {other}_k, not {sequence}_k" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_only_a_file_of_J_has_the_version_that_the_first_release_reads(tmp_path):
    for sequence in "JF":
        SieveFile(tmp_path / sequence, sequence=sequence).close()
    assert [query(tmp_path / name, "PRAGMA user_version") for name in "JF"] == [[(1,)], [(2,)]]


def test_the_frozen_sample_opens_and_goes_on(tmp_path, capsys):
    """Searched to k = 60, and only sieved from there to 100."""
    shutil.copy(SAMPLES / "search-v2.sqlite", tmp_path / "search.sqlite")
    assert run("status", "1..60", "--dir", tmp_path, "-o", tmp_path / "census") == 0
    assert json.loads((tmp_path / "census").read_text().splitlines()[0])["sequence"] == "F"
    result = answer(capsys, "search", "1..100", "--dir", tmp_path, "--sequence", "F", "--jobs", 1)
    assert result["complete"] and result["primes"] == probable_primes(100)
