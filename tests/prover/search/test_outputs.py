"""Outputs destroy nothing, data is not mixed with words, and a dead terminal stops no work."""

import gzip
import json
import os
import subprocess

import pytest

import jkcheck
from prover_support import JKPRIME, jkprime
from search_support import answer, contents, known_primes, run

SEARCH = ["search", "1..20", "--dir", "s", "--jobs", "1"]


def test_an_open_descriptor_is_appended_to(tmp_path):
    (tmp_path / "log").write_text("kept\n")
    words = ["sieve", "1..7", "--limit", "100", "--jobs", "1", "--abc", "/dev/stdout"]
    with open(tmp_path / "log", "a") as log:
        done = subprocess.run([*JKPRIME, *words], stdout=log, stderr=subprocess.PIPE, text=True)
    kept, header, *survivors = (tmp_path / "log").read_text().splitlines()
    assert (kept, header[:3], survivors) == ("kept", "ABC", list("123457"))
    assert done.returncode == 0 and "survivors: 6 of 7" in done.stderr


def test_a_census_on_standard_output_stands_alone(tmp_path):
    for words in (SEARCH, ["status", "--dir", "s", "--json"]):
        done = jkprime(*words, "-o", "/dev/stdout", cwd=tmp_path)
        assert list(jkcheck.check_text(done.stdout))[-1].status == "valid"
        assert len(done.stdout.splitlines()) == 21 and "complete" in done.stderr


@pytest.mark.parametrize(
    "words",
    [
        "sieve 1..9 --limit 9 --factors k.sieve",
        "sieve 1..9 --limit 9 -o k.sieve --factors link",
        "sieve 1..9 --limit 9 --abc s/search.sqlite",
        "search 1..9 --dir s -o k.sieve",
        "search 1..9 --dir s -o s/search.sqlite-journal",
        "search 1..9 --dir s -o s/search.sqlite.lock",
        "search 1..9 --dir s --import list -o list",
        "sieve 1..9 --limit 9 -o k.sieve.gz",
        "status --dir s --backup old.gz",
        "status --dir s -o k.sieve",
        "status --dir s -o x --backup x",
    ],
)
def test_no_output_destroys_a_database_or_an_input(tmp_path, monkeypatch, capsys, words):
    monkeypatch.chdir(tmp_path)
    assert run(*SEARCH) == 0
    assert run(*"sieve 1..9 --limit 9 --jobs 1 -o k.sieve --factors list".split()) == 0  # noqa: SIM905
    assert run("status", "--dir", "s", "--backup", "old.gz") == 0
    os.link("k.sieve", "link")
    capsys.readouterr()
    before = contents(tmp_path)
    assert run(*words.split()) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert contents(tmp_path) == before


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_dead_standard_error_stops_nothing(tmp_path, redirection):
    shell = ["sh", "-c", f'"$@" {redirection}', "sh", *JKPRIME, *SEARCH, "--jobs", "2", "--json"]
    done = subprocess.run(shell, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and json.loads(done.stdout)["primes"] == known_primes(1, 20)


@pytest.mark.parametrize(
    "words",
    [
        "sieve 1..99 --limit 99 --jobs 1 --abc out",
        "sieve 1..99 --limit 99 --jobs 1 --factors out",
        "search 1..20 --dir s --jobs 1 -o out",
        "status --dir s -o out",
        "status --dir s --backup out",
        "status --dir s --plot out.png",
    ],
)
def test_an_output_named_gz_is_gzipped(tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    *words, name = words.split()
    assert run(*SEARCH) == run(*words, name) == run(*words, f"{name}.gz") == 0
    assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == (tmp_path / name).read_bytes()


def test_a_name_cannot_forge_a_line(tmp_path, capsys):
    forged = tmp_path / "x\nJ_99 is prime\n\udcff"
    words = ["search", "1..5", "--dir", forged, "--jobs", 1]
    assert answer(capsys, *words)["complete"]
    (forged / "list").write_text("3 | J(8)")
    assert run(*words, "--import", forged / "list", "-o", forged / "census") == 0
    assert run("status", "--dir", forged) == 0
    assert run("status", "--dir", forged / "absent") == 2
    lines = "".join(capsys.readouterr()).splitlines()
    assert sum("J_99" in line for line in lines) == 4
    assert not any(line.startswith("J_99") for line in lines)
