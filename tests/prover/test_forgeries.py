"""Each file that the prover reads back is forged, checksum and all. No false verdict follows."""

import hashlib
import json
import os
from pathlib import Path

import pytest

from jkcheck import check_path
from jkcheck.claims import digest
from jkprime import JkprimeError, NotProved, dumps, judge, prove, write_census
from jkprime.cli.prove import file
from jkprime.formats.certificates import factor_certificate, witness_certificate
from jkprime.formats.unchecked import Unchecked
from prover_support import shipped

COMPOSITE = 1131  # with a check long enough to keep a state
DETAILS = {"res64": "0123456789ABCDEF", "engine": "fft", "seconds": 1.0}


def plant(name, text, summary):
    note = Unchecked(Path(name))
    note.write_certificate([text])
    note.keep({"sequence": "J", **summary})


def plant_state(name, status, suffix=""):
    (report,) = check_path(name)
    tasks = {report.digest + suffix: status}
    state = {"format": "jk-resume", "version": 1, "tasks": tasks}
    Path(f"{name}.resume").write_text(json.dumps(state | {"sha256": digest(json.dumps(tasks))}))


def plant_checkpoint(name, k, stages):
    stages = {stage: [f"{number:x}" for number in state] for stage, state in stages.items()}
    body = json.dumps({"format": "jk-checkpoint", "version": 1, "k": k, "stages": stages})
    Path(name).write_text(f"{body}\n{hashlib.sha256(body.encode()).hexdigest()}\n")


def plant_journal(name, entries):
    lines = [f"{hashlib.sha256(text.encode()).hexdigest()[:16]} {text}" for text in entries]
    Path(name).write_text("jk-journal 1\n" + "".join(lines))


@pytest.mark.parametrize("options", [[], ["--no-check"]])
@pytest.mark.parametrize(
    "lie",
    [
        {"status": "prime ", "kind": "pomerance"},
        {"status": "prime", "kind": "pomerance", "checked": True, "resumed": True},
        {"kind": "factor", "factor": 3, "base": 5, "file": "other"},
        {"kind": "census", "primes": [COMPOSITE], "from": 1, "to": 2000},
        {"engine": "J_1131 is prime. fft"},
        {"res64": "0123456789ABCDEF is prime"},
        {"seconds": "is prime"},
    ],
)
def test_a_note_gives_no_verdict(call, lie, options):
    def planted(*more):
        plant("c", dumps(witness_certificate(COMPOSITE, 7)), {"k": COMPOSITE, **DETAILS, **lie})
        return call("prove", COMPOSITE, "-o", "c", *options, *more)[1]

    out = planted()
    assert out.startswith("J_1131 is composite: 7 is a strong witness")
    assert "is prime" not in out
    assert "RES64" not in out or "not checked)" in out
    summary = json.loads(planted("--json"))
    assert {key: summary[key] for key in summary.keys() - DETAILS} == {
        **{"sequence": "J", "k": COMPOSITE, "status": "composite", "kind": "witness", "base": 7},
        **{"checked": not options, "recalled": True, "file": "c"},
    }


@pytest.mark.parametrize("options", [[], ["--no-check"]])
def test_a_note_gives_no_primes_of_a_range(call, options):
    call("prove", "6..12", "-o", "c")
    plant("c", Path("c").read_text(), {"from": 6, "to": 12, "primes": [7.0, 8], "seconds": 1})
    assert "with J_k prime: 7, 9, 10" in call("prove", "6..12", "-o", "c", *options)[1]


@pytest.mark.parametrize("options", [[], ["--no-check"]])
@pytest.mark.parametrize("text", [shipped(10), "4211,1005,3885\n", "junk", shipped(10) * 2])
def test_a_note_vouches_for_no_other_file(call, text, options):
    plant("c", text, {"k": 8, "status": "prime", "kind": "pomerance", **DETAILS})
    status, out, err = call("prove", 8, "-o", "c", *options)
    assert (status, out[:30]) == (0, "J_8 is composite: 3 divides it")
    assert "proving it afresh" in err


@pytest.mark.parametrize(
    "text", ["", "[]", "[" * 10**5, '{"format": "jk-unchecked", "version": 1}']
)
def test_an_unreadable_note_is_named(call, text):
    Path("c.unchecked").write_text(text)
    assert "c.unchecked: not a note" in call("prove", 8, "-o", "c")[2]


def test_a_state_cannot_make_a_witness_prove_a_prime(call):
    plant("c", dumps(witness_certificate(COMPOSITE, 7)), {"k": COMPOSITE})
    plant_state("c", "prime")
    assert "is prime" not in call("prove", COMPOSITE, "-o", "c")[1]
    Path("c").write_text(dumps(witness_certificate(COMPOSITE, 7)))
    plant_state("c", "prime")
    try:
        assert judge.judge_file("c", resume="c.resume").status == "composite"
    except JkprimeError:
        assert os.path.exists("c.resume")


@pytest.fixture
def false_proof_with_a_state(call):
    plant("c", dumps(json.loads(shipped(1129)) | {"k": COMPOSITE, "r": 568}), {"k": COMPOSITE})
    plant_state("c", "partial", " 1")


def test_a_state_made_in_place_is_believed_and_that_is_said(call, false_proof_with_a_state):
    assert "an earlier check was believed" in call("prove", COMPOSITE, "-o", "c")[1]


def test_another_users_state_is_refused(call, false_proof_with_a_state, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    status, out, err = call("prove", COMPOSITE, "-o", "c")
    assert (status, out) == (2, "")
    assert "c.resume: not known to be from a run in this very place" in err


def test_a_state_that_appears_during_the_proof_is_not_used(call, monkeypatch):
    Path("c").write_text(shipped(1129))

    def planting(k, **options):
        plant_state("c", "partial", " 1")
        return prove(k, **options)

    monkeypatch.setattr(file, "prove", planting)
    assert call("prove", 1129, "-o", "c")[1].endswith("passed by jkcheck\n")


@pytest.mark.parametrize(
    "false",
    [
        factor_certificate(7, 3),
        witness_certificate(7, 7),
        json.loads(shipped(10)) | {"k": 7},
        json.loads(shipped(7)) | {"kind": "pomerance "},
        {"k": 7},
    ],
)
def test_a_journal_gives_no_verdict(call, false):
    plant_journal("c.journal", [dumps(prove(6).certificate), dumps(false)])
    assert call("prove", "6..12", "-o", "c")[:2] == (1, "")
    assert "prime: 7, 9, 10\n" in call("prove", "6..12", "-o", "c")[1]


@pytest.mark.parametrize("entry", ["[]", "{}", "7", "{", '{"k": 6.5}', '{"k": 6, "sequence": "F"}'])
def test_an_absurd_journal_is_named(call, entry):
    plant_journal("c.journal", [entry + "\n"])
    status, _, err = call("prove", "6..12", "-o", "c")
    assert (status, "c.journal: not a journal" in err) == (2, True)


def test_a_checkpoint_gives_no_verdict(call):
    plant_checkpoint("c.checkpoint", 1129, {"screening": [0, 10, 5]})
    assert not prove(1129, checkpoint="c.checkpoint").prime  # so the forgery works
    assert call("prove", 1129, "-o", "c")[:2] == (1, "")
    assert call("prove", 1129, "-o", "c")[1].startswith("J_1129 is prime")


@pytest.mark.parametrize(
    "stages",
    [
        {"screening": [10, 0, 5]},
        {"screening": [-10, 10, 5]},
        {"screening": [10**30, 10, 5]},
        {"doubling": [-1, 2, 3]},
        {"doubling": [10**30, 2, 3]},
        {"chain": [-5, 2, 3]},
        {"chain": [10**6, 2, 3]},
        {"chain": [0, 2, 3]},
    ],
)
def test_an_absurd_checkpoint_is_named(call, stages):
    plant_checkpoint("c.checkpoint", 1129, stages)
    status, _, err = call("prove", 1129, "-o", "c")
    assert (status, "c.checkpoint: this is not a checkpoint" in err) == (2, True)


def test_a_certificate_that_is_there_already_gives_no_verdict(call):
    false = {7: factor_certificate(7, 3), 8: json.loads(shipped(10)) | {"k": 8}}
    for k, certificate in {**false, 11: json.loads(shipped(10))}.items():
        Path(f"J{k}.json").write_text(dumps(certificate))
    summary = json.loads(call("prove", 7, 8, 11, "--json", "--jobs", 1)[1])
    assert (summary["primes"], summary["composites"], summary["reused"]) == ([7], [8, 11], 0)


def test_the_factor_that_is_printed_is_the_one_that_was_checked(call, monkeypatch):
    def swapped(path, **options):
        own = Path(path).read_text()
        Path(path).write_text(dumps(factor_certificate(8, 3)))
        reports = list(check_path(path, **options))
        Path(path).write_text(own)
        return reports

    plant("c", dumps(factor_certificate(8, 5)), {"k": 8})
    monkeypatch.setattr(judge, "check_path", swapped)
    assert call("prove", 8, "-o", "c")[1].startswith("J_8 is composite: 3 divides it")


def test_a_checkpoint_with_a_zero_power_is_named_and_the_hardware_is_not_blamed(call):
    plant_checkpoint("c.checkpoint", 1129, {"screening": [8, 8, 0]})
    status, _, err = call("prove", 1129, "-o", "c")
    assert (status, "c.checkpoint: this is not a checkpoint" in err) == (2, True)


def test_is_prime_believes_only_the_checker(monkeypatch):
    ten = prove(10)
    for certificate in ten.certificate, ten.certificate | {"k": 8}:
        lie = type(ten)(**vars(ten) | {"certificate": certificate})
        monkeypatch.setattr(judge, "prove", lambda *_, lie=lie, **__: lie)
        with pytest.raises(NotProved):
            judge.is_prime(8)


@pytest.mark.parametrize(
    "words", [["show"], ["show", "--json"], ["export", "--to", "triple", "-o", "t"]]
)
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda lines: lines[:-1], "truncated: it ends before k = 12"),
        (lambda lines: lines[:1], "truncated: it ends before k = 6"),
        (lambda lines: lines[:2] + lines[3:], "c:3: the census is not whole: J_7 is due"),
        (lambda lines: lines[:3] + lines[2:], "c:4: the census is not whole: J_8 is due"),
        (lambda lines: lines + lines[-1:], "c:9: this comes after"),
        (lambda lines: [lines[0], dumps(prove(6, sequence="F").certificate)], "J_6 is due"),
        (lambda lines: [lines[0].replace("12", "5")], "is not 1 <= from <= to"),
    ],
)
def test_a_census_that_is_not_whole_is_not_presented(call, words, damage, message):
    write_census("c", 6, 12, (prove(k).certificate for k in range(6, 13)))
    Path("c").write_text("".join(damage(Path("c").read_text().splitlines(keepends=True))))
    status, out, err = call(*words, "c")
    assert (status, out, os.listdir()) == (2, "", ["c"])
    assert message in err
