"""A search that was split by hand is joined: nothing is dropped, screened twice or believed."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from jkprime import JkprimeError, prove
from jkprime.formats.certificates import witness_certificate
from jkprime.search import SearchFolder, double_check, import_files, search, store, tasks, vetting
from jkprime.search.records import Record
from prover_support import ROOT, jkprime
from search_support import answer, contents, known_primes, query, run

HOW = ["--limit", 100, "--jobs", 1]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    for name, part in {"ours": "1..30", "theirs": "25..70", "whole": "1..70"}.items():
        assert (
            run("search", part, "--dir", folder / name, "-o", folder / f"{name}.jsonl", *HOW) == 0
        )
    assert run("status", "--dir", folder / "theirs", "--backup", folder / "backup.gz") == 0
    text = (folder / "theirs.jsonl").read_text()
    (folder / "census.gz").write_bytes(gzip.compress(text.encode("utf-16")))
    return folder


@pytest.fixture(autouse=True)
def here(made, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(made, tmp_path / "here"))


@pytest.fixture
def large(monkeypatch):
    """Every k counts as too large to be judged at no cost."""
    monkeypatch.setattr(store, "CHEAP_CHECK", 0)
    monkeypatch.setattr(vetting, "CHEAP_CHECK", 0)


def join(*sources, part="1..70"):
    return ["search", part, "--dir", "ours", *HOW, *(f"--import={path}" for path in sources)]


def edit_census(k, line):
    lines = Path("theirs.jsonl").read_text().splitlines(keepends=True)
    lines[k - 24] = json.dumps(line) + "\n" if line else ""
    Path("theirs.jsonl").write_text("".join(lines))


@pytest.mark.parametrize(
    "source", ["theirs", "theirs/search.sqlite", "backup.gz", "theirs.jsonl", "census.gz"]
)
def test_two_halves_become_the_whole(monkeypatch, capsys, source):
    before = contents(Path("theirs"))
    witnesses = answer(capsys, "status", "31..70", "--dir", "theirs")["witnessed"]
    monkeypatch.setattr(tasks, "prove", None)
    assert run(*join(source), "-o", "joined") == 0
    out, err = capsys.readouterr()
    assert Path("joined").read_bytes() == Path("whole.jsonl").read_bytes()
    assert (
        f"{source}: 7 primes, 6 new, 1 not needed" in err and f"witnesses, {witnesses} new" in err
    )
    assert f"{witnesses} imported" in out and "believed as stored" not in out
    assert run(*join(source)) == 0
    assert capsys.readouterr().err.count(", 0 new") == 3 and contents(Path("theirs")) == before


@pytest.mark.parametrize("source", ["theirs", "theirs.jsonl"])
def test_what_lies_outside_is_left_and_counted(capsys, source):
    assert run(*join(source, part="1..50")) == 0
    assert "7 primes, 2 new, 4 skipped as outside 1..50, 1 not needed" in capsys.readouterr().err
    assert answer(capsys, "status", "51..70", "--dir", "ours")["untested"] == 20


def test_a_census_may_come_through_a_pipe():
    done = jkprime(*join("/dev/stdin"), cwd=".", input=Path("theirs.jsonl").read_text())
    assert "/dev/stdin: 7 primes, 6 new" in done.stderr


def test_a_running_search_may_be_imported():
    with SearchFolder("theirs"), SearchFolder("new") as state:
        (taken,) = import_files("theirs", state, 1, 70)
        assert state.primes(1, 70) == known_primes(25, 70) and taken.primes.stored == 7


def false_proof():
    proof = {**prove(49).certificate, "x": "0x5"}
    edit_census(49, proof)
    with SearchFolder("theirs") as state:
        state.mark_prime(49, proof)


def false_factor():
    edit_census(49, {"kind": "factor", "k": 49, "factor": "0x3"})
    query(Path("theirs/search.sqlite"), "INSERT INTO factors VALUES (49, '3')")


def false_witness(k=28):
    edit_census(k, witness_certificate(k, 7))
    with SearchFolder("theirs") as state:
        state.add_record(Record(k, "composite", witness_certificate(k, 7), "0" * 16, 0.0))


def our_false_witness():
    with SearchFolder("ours") as state:
        state.add_record(Record(49, "composite", witness_certificate(49, 7), "0" * 16, 0.0))


def refused(capsys, *sources):
    before = contents(Path())
    assert run(*join(*sources)) == 2 and contents(Path()) == before
    (line,) = capsys.readouterr().err.splitlines()
    assert sources[-1] in line and line.endswith("nothing was imported")
    return line


@pytest.mark.parametrize("source", ["theirs", "theirs.jsonl"])
@pytest.mark.parametrize(
    "spoil, message",
    [
        (false_proof, "jkcheck finds it invalid"),
        (false_factor, "a proper factor of J_49"),
        (false_witness, "conflict at J_28"),
        (our_false_witness, "conflict at J_49"),
    ],
)
def test_a_false_result_or_a_conflict_changes_nothing(capsys, large, source, spoil, message):
    spoil()
    Path("list").write_text("3 | J(64)")
    assert message in refused(capsys, "list", source)


@pytest.mark.parametrize("source", ["theirs", "theirs.jsonl"])
def test_a_small_witness_is_judged(capsys, source):
    false_witness(49)
    assert "jkcheck finds it invalid" in refused(capsys, source)


def test_two_residues_that_differ_are_a_conflict(capsys):
    with SearchFolder("whole") as state:
        state.add_record(Record(14, "composite", witness_certificate(14, 7), "0" * 16, 0.0))
    assert "conflict at J_14: its RES64 is 0000" in refused(capsys, "whole")


def test_a_damaged_row_is_not_imported(capsys, large):
    query(Path("theirs/search.sqlite"), "UPDATE tests SET repeats = 5 WHERE k = 49")
    assert "J_49 has changed" in refused(capsys, "theirs")


@pytest.mark.parametrize("k, message", [(40, "J_40 is due"), (70, "truncated")])
def test_a_census_must_be_whole(capsys, k, message):
    edit_census(k, None)
    assert message in refused(capsys, "theirs.jsonl")


def test_other_things_are_named(capsys):
    assert run("search", "1..9", "--dir", "f", "--sequence", "F", "-o", "f.jsonl", *HOW) == 0
    capsys.readouterr()
    for source in ("f", "f.jsonl"):
        assert "is about F_k, not J_k" in refused(capsys, source)
    assert "into itself" in refused(capsys, "ours")
    assert "there is no search here" in refused(capsys, "..")
    assert "is not a census" in refused(capsys, str(ROOT / "proofs/primes/J17.json"))


@pytest.mark.parametrize("source", ["theirs", "theirs.jsonl"])
def test_the_double_check_finds_a_prime_that_an_import_hid(large, source):
    false_witness(49)
    with SearchFolder("new") as state:
        import_files([source], state, 25, 70)
        agreed = double_check(state, 25, 70)
        assert [k for k in agreed if not agreed[k]] == [49] and len(agreed) > 3
        search(state, 25, 70)
        assert state.primes(25, 70) == known_primes(25, 70) and state.mismatches(25, 70) == [49]
        assert all(record.res64 for record in state.records(25, 70) if record.repeats)


def test_status_works_during_an_import_and_an_interruption_takes_nothing(monkeypatch, capsys):
    def interrupted(*_, **__):
        assert answer(capsys, "status", "--dir", "ours")["to"] == 30
        raise KeyboardInterrupt

    monkeypatch.setattr("jkprime.storage.database.BUSY_SECONDS", 0)
    monkeypatch.setattr("jkprime.search.checking.ruling_on", interrupted)
    with SearchFolder("ours") as state:
        with pytest.raises(KeyboardInterrupt):
            import_files("theirs", state, 1, 70)
        assert len(state.untested(31, 70)) == 40
        with pytest.raises(JkprimeError, match="absent: cannot read"):
            import_files(["theirs", "absent"], state, 1, 70)


@pytest.mark.parametrize("source", ["theirs", "theirs.jsonl"])
def test_a_sieve_takes_the_factors_and_says_what_it_leaves(capsys, source):
    status = answer(capsys, "status", "--dir", "theirs")
    assert run("sieve", "1..70", "--limit", 1, "--jobs", 1, "--import", source) == 0
    err = capsys.readouterr().err
    assert f"{status['factored']} new" in err
    assert f"{status['witnessed'] + 7} witnesses and proofs are left" in err
