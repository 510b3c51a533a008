"""A verdict belongs to its claim, and no run destroys a file or loses its work."""

import gzip
import io
import json
import os
import shlex
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import jkprime
from jkcheck import check_path, check_text, kernel
from jkcheck.batch import tasks
from jkprime import NotProved, dumps, judge, prove
from jkprime.cli import terminal
from jkprime.cli.prove import file as command
from jkprime.storage import files
from jkprime.storage.files import locked
from prover_support import JKPRIME, PRIMES, ROOT, shipped


def shell(script, folder):
    script = script.replace("jkprime", shlex.join(JKPRIME))
    done = subprocess.run(script, shell=True, cwd=folder, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    return done


def census(first, last, sequence="J"):
    certificates = (prove(k, sequence=sequence).certificate for k in range(first, last + 1))
    return "".join(command.census_lines(first, last, certificates, sequence))


@pytest.mark.parametrize("put_back", [False, True])
@pytest.mark.parametrize(
    ("asked", "planted"),
    [
        ("10", lambda: dumps(prove(8).certificate)),
        ("10", lambda: shipped(9)),
        ("9", lambda: dumps(prove(9, sequence="F").certificate)),
        ("10", lambda: census(10, 10)),
        ("10", lambda: "4211,1005,3885"),
        ("9..12", lambda: census(9, 11)),
        ("11..12", lambda: census(11, 12, "F")),
    ],
)
def test_the_checkers_word_on_another_file_is_not_taken(
    call, monkeypatch, asked, planted, put_back
):
    def swapped(path, **options):
        own = Path(path).read_text()
        Path(path).write_text(planted())
        reports = list(check_path(path, **options))
        if put_back:
            Path(path).write_text(own)
        return reports

    monkeypatch.setattr(judge, "check_path", swapped)
    status, out, err = call("prove", asked)
    assert (status, out) == (1, "")
    assert "is not what was claimed" in err


def test_a_wrong_verdict_with_a_true_certificate_is_not_announced(call, monkeypatch):
    wrong = jkprime.Result(**vars(prove(8)) | {"prime": True})
    monkeypatch.setattr(command, "prove", lambda *_, **__: wrong)
    assert call("prove", 8)[1].startswith("J_8 is composite: 3 divides it\n")


def test_the_judge_speaks_of_one_number_or_not_at_all(tmp_path):
    tables = json.loads((ROOT / "proofs/tables.json").read_text())
    argument = json.loads((ROOT / "tests/samples/argument-v1.json").read_text())
    for document in tables, argument:
        with pytest.raises(NotProved, match="no verdict"):
            judge.judge(document)
    (tmp_path / "two").write_text(dumps(prove(8).certificate) + shipped(10))
    with pytest.raises(NotProved, match="second certificate"):
        judge.judge_file(tmp_path / "two")
    assert judge.judge(prove(10).certificate | {"k": "0xa"})


def test_a_descriptor_is_written_to_and_never_replaced(tmp_path):
    script = "echo kept > log; ln -s /dev/stdout link; jkprime value 10 -o link >> log;"
    done = shell(script + "jkprime prove 10 -o /dev/stdout >> log", tmp_path)
    assert (tmp_path / "log").read_text() == "kept\n4211\n" + shipped(10)
    assert "J_10 is prime" in done.stderr


def test_no_output_replaces_an_input_or_unfinished_work(call, tmp_path):
    (tmp_path / "c.json").write_text(shipped(10))
    os.link("c.json", "same")
    with closing(sqlite3.connect("db")) as database:
        database.execute("CREATE TABLE t (a)")
    for name in "journal-v1", "checkpoint-v1-chain", "resume-v1":
        shutil.copy(ROOT / "tests/samples" / name, tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for output in "c.json", "./same":
        assert call("export", "c.json", "--to", "triple", "-o", output)[0] == 2
    for output in "db", "db-journal", "journal-v1", "checkpoint-v1-chain", "resume-v1":
        for words in ["prove", 8], ["value", 8], ["export", "c.json", "--to", "coq"]:
            status, _, err = call(*words, "-o", output)
            assert status == 2
            assert f"{output}: writing there would destroy" in err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("sample", "ending", "words", "status"),
    [
        ("journal-v1", "journal", ["10"], 0),
        ("journal-v1", "journal", ["1..5"], 0),
        ("journal-v1", "journal", ["1..30", "--sequence", "F"], 2),
        ("journal-v2", "journal", ["1..30"], 2),
        ("checkpoint-v1-chain", "checkpoint", ["8"], 2),
        ("checkpoint-v1-chain", "checkpoint", ["1..5"], 0),
        ("unchecked-v1", "unchecked", ["8"], 2),
        ("resume-v1", "resume", ["1129"], 2),
    ],
)
def test_another_runs_work_is_left_alone(call, sample, ending, words, status):
    data = (ROOT / "tests/samples" / sample).read_bytes()
    Path(f"r.{ending}").write_bytes(data)
    assert call("prove", *words, "-o", "r")[0] == status
    assert Path(f"r.{ending}").read_bytes() == data


def test_the_samples_of_a_journal_for_F_and_of_a_note(call):
    shutil.copy(ROOT / "tests/samples/journal-v2", "c.journal")
    assert call("prove", "1..9", "--sequence", "F", "-o", "c")[0] == 0
    assert '{"kind": "witness", "k": 2, "base": "0x7"}' in Path("c").read_text()
    shutil.copy(PRIMES / "J1129.json", ".")
    shutil.copy(ROOT / "tests/samples/unchecked-v1", "J1129.json.unchecked")
    assert "holds the proof already" in call("prove", 1129)[2]


def test_one_run_at_a_time(call, tmp_path):
    with files.locked("c.jsonl"):
        done = shell("jkprime prove 1..20 -o c.jsonl", tmp_path)
    assert (done.returncode, os.listdir()) == (2, [])
    assert "c.jsonl: already in use" in done.stderr


def test_a_folder_that_takes_no_new_file_is_noticed_first(call, monkeypatch):
    def denied(*_):
        raise PermissionError(13, "Permission denied")

    Path("out").touch()
    monkeypatch.setattr(Path, "touch", denied)
    monkeypatch.setattr(command, "prove", None)
    assert "out: cannot write: permission denied in its folder" in call("prove", 10, "-o", "out")[2]


@pytest.fixture
def stopped_in_the_check(call, monkeypatch):
    doublings = kernel.doublings

    def interrupted(*arguments):
        for step, point in enumerate(doublings(*arguments)):
            if step == 500:
                raise KeyboardInterrupt
            yield point

    with monkeypatch.context() as patch:
        patch.setattr(kernel, "doublings", interrupted)
        patch.setattr(tasks, "REDRAW_SECONDS", -1)
        patch.setattr(command, "WORTH_SAYING", 0)
        stopped = call("prove", 1129, "--jobs", 1)
    monkeypatch.setattr(command, "prove", None)
    return stopped


def test_a_rerun_goes_on_checking(call, stopped_in_the_check):
    status, out, err = stopped_in_the_check
    assert (status, out) == (130, "")
    said = ["to prove and", "saved in J1129.json", "--to argument", "goes on checking"]
    assert sorted(said, key=err.index) == said
    assert "passed by jkcheck, resumed" in call("prove", 1129)[1]
    assert os.listdir() == ["J1129.json"]


def test_a_state_that_came_with_the_certificate_is_not_used(call, stopped_in_the_check, tmp_path):
    os.chdir(shutil.copytree(tmp_path, tmp_path / "received"))
    status, _, err = call("prove", 1129)
    assert status == 2
    assert "J1129.json.resume: not known to be from a run in this very place" in err


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 143), (signal.SIGHUP, 129)])
def test_a_signal_saves_first(tmp_path, number, status):
    script = (
        "import signal, sys, jkprime.cli.terminal as t; t.LINE_SECONDS = t.FIRST_LINE_SECONDS = 0;"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL); sys.exit(sys.modules['jkprime.cli'].main())"
    )
    words = [JKPRIME[0], "-c", script, "prove", "257298"]
    with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        estimate, *progress = [run.stderr.readline() for _ in range(9)]
        time.sleep(0.1)
        run.send_signal(number)
        said = run.stderr.read()
    assert "to check, on one core" in estimate
    assert all(" left" in line for line in progress)
    assert run.returncode == status
    assert said.endswith("interrupted; the same command goes on from the last saved point\n")
    assert "J257298.json.checkpoint" in os.listdir(tmp_path)


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_dead_standard_error_stops_nothing(tmp_path, redirection):
    shutil.copy(ROOT / "tests/samples/checkpoint-v1-chain", tmp_path / "c.checkpoint")
    done = shell(f"jkprime prove 1129 -o c {redirection}", tmp_path)  # it logs that it resumes
    assert (done.returncode, (tmp_path / "c").read_text()) == (0, shipped(1129))


def test_a_file_name_forges_no_line(call, tmp_path):
    name = os.fsdecode(b"a\nJ_99 is prime\xff\xc3\xa9")
    for words in ["prove", 8, "-o", name], ["show", name + "x"], ["prove", 8, name]:
        assert "\nJ_99" not in "".join(call(*words)[1:])
    done = shell("PYTHONIOENCODING=ascii jkprime prove 8 -o caf\u00e9", tmp_path)
    assert (done.returncode, "caf\\xe9" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    "words",
    [
        ["prove", 17, "--jobs", 1, 10],
        ["value", 8, "-o", "J17.json"],
        ["export", PRIMES / "J10.json", "--to", "triple", "-o", "J17.json"],
        ["sieve", "1..9", "--limit", 9, "--abc", "J17.json"],
    ],
)
def test_no_command_begins_on_an_output_that_a_proof_has_locked(call, words):
    with locked("J17.json"):
        status, _, err = call(*words)
    assert (status, os.listdir()) == (2, [])
    assert "J17.json: already in use" in err


def test_the_lines_of_two_threads_do_not_mix(monkeypatch):
    class Slow(io.StringIO):
        def write(self, text):
            time.sleep(0.001)
            return super().write(text)

    monkeypatch.delitem(sys.modules, "tqdm", raising=False)  # as in a log; it has its own lock
    monkeypatch.setattr(sys, "stderr", Slow())
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(terminal.say, ["line"] * 20))
    assert sys.stderr.getvalue() == "line\n" * 20


def test_a_log_gets_lines(call, monkeypatch):
    monkeypatch.setattr(terminal, "FIRST_LINE_SECONDS", 0)
    assert " left" in call("prove", 3779, "--no-check")[2]


@pytest.mark.parametrize("words", ["value 1e9", "prove 5e7"])
def test_too_little_memory_is_no_abort(tmp_path, words):
    done = shell(f"ulimit -v 300000; jkprime {words}", tmp_path)
    assert done.returncode == 2
    assert "out of memory" in done.stderr


def test_a_name_that_coq_refuses_gets_a_hint(call):
    words = ["export", PRIMES / "J10.json", "--to", "coq", "-o"]
    assert "say to my_proof.v" in call(*words, "my-proof.v")[2]
    assert call(*words, "J10.v", "--short") == (0, "", "")


@pytest.mark.parametrize("words", [["J_1129"], ["F_167", "--sequence", "F"]])
def test_an_argument_from_the_command_line(call, words):
    call("prove", *words, "-o", "c")
    assert call("export", "c", "--to", "argument", "-o", "a.gz")[0] == 0
    assert sorted(os.listdir()) == ["a.gz", "c"]
    (report,) = check_path("a.gz")
    assert (report.status, f"{report.sequence}_{report.k}") == ("argued", words[0])
    assert (
        call("export", "c", "--to", "argument")[1]
        == gzip.decompress(Path("a.gz").read_bytes()).decode()
    )
    assert all(word in call("show", "a.gz")[1] for word in (words[0], "argued, not proved"))
    assert call("export", "a.gz", "--to", "argument")[0] == 2
    status, _, err = call("export", PRIMES / "J10.json", "--to", "argument")
    assert (status, "too small" in err) == (2, True)


def test_every_command_serves_F(call):
    assert call("value", 3, "--sequence", "F")[1] == "1069\n"
    assert call("prove", 9, "--sequence", "F")[1].startswith("F_9 is prime\n")
    assert "F_9 is prime" in call("show", "F9.json")[1]
    (report,) = check_text(call("export", "F9.json", "--to", "triple")[1])
    assert (report.status, report.n) == ("prime", kernel.F(9))
    assert "with F_k prime: 1, 3, 5, 9, 15, 25\n" in call("prove", "1..30", "--sequence", "F")[1]
    assert "A census of F_k" in call("show", "F1-30.jsonl")[1]
