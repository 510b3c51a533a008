"""--jobs, the stream, progress; and that a check cut short never counts as passed."""

import io
import itertools
import os
import pty
import re
import select
import shlex
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from dataclasses import replace

import pytest

from checker_files import JKCHECK, census, line, statuses, text
from checker_oracle import claim_for, prime_claim
from checker_vectors import F8, P10, moved
from jkcheck import check_text, kernel
from jkcheck.batch import checking, pool, progress, running
from jkcheck.batch.checking import Checker
from jkcheck.batch.progress import Gauge
from jkcheck.formats.parsing import parse

SEGMENTED = prime_claim(1129, cuts=(400, 300, 100))
QUICK = {"kind": "witness", "k": 1001, "base": 7}
ENDLESS = {"kind": "witness", "k": 1_000_001, "base": 7}  # hours
# Its last segment holds at once, and its first takes hours.
ENDLESS_FIRST = SEGMENTED | {"k": 1_111_930, "r": 600_000, "A": 1, "points": [{"r": 1, "x": 0}]}


@contextmanager
def started(path, file, *options, **streams):
    path.write_text(file)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [*JKCHECK, str(path), *options]
    with subprocess.Popen(command, text=True, start_new_session=True, **streams) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def workers(monkeypatch):
    """Every process that is started."""
    found, Popen = [], subprocess.Popen

    def start(*arguments, **options):
        found.append(Popen(*arguments, **options))
        return found[-1]

    monkeypatch.setattr(pool, "Popen", start)
    return found


def test_a_script_needs_no_guard_under_any_start_method(tmp_path):
    (tmp_path / "file").write_text(text(SEGMENTED) + text(moved(SEGMENTED, 1, x=5)) + text(QUICK))
    (tmp_path / "script.py").write_text(
        "import multiprocessing, jkcheck\n"
        "multiprocessing.set_start_method('forkserver')\n"
        "print(*(report.status for report in jkcheck.check_path('file', jobs=2)))\n"
    )
    command = [sys.executable, "-W", "error", "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("prime invalid composite\n", "")


def test_a_census_in_parallel_keeps_its_order(workers):
    claims = [claim_for(k) for k in range(1120, 1135)]
    reports = list(check_text(census(1120, 1134, claims), jobs=2))
    assert reports == list(check_text(census(1120, 1134, claims)))
    assert reports[-1].notes == ("in this range J_k is prime exactly for k = 1129",)
    assert [worker.poll() is None for worker in workers] == [False, False]


def test_no_verdict_exists_before_its_check():
    blank = checking._unchecked("file")
    with pytest.raises(ValueError, match="no verdict"):
        running.Draft(replace(blank, status="prime"))
    for claim in SEGMENTED, P10, F8:
        ((_, parsed),) = parse(iter([text(claim).encode()]))
        draft = checking._claim_draft(blank, parsed, Gauge(""))
        (whole,) = Checker(1, False, None).run([draft])
        assert whole.status in ("prime", "composite")
        for tasks in [], draft.tasks[1:], draft.tasks[:1] * 4:
            assert replace(draft, tasks=tasks).result().status in ("invalid", "unreadable")


def test_a_census_is_a_stream_even_behind_a_slow_line(monkeypatch):
    monkeypatch.setattr(running, "MAX_WAITING", 5)
    served = itertools.count()
    head = census(3001, 50_000_000, [QUICK | {"k": 3001}])
    blocks = itertools.chain([head.encode()], (line(F8).encode() for _ in served))
    checker = Checker(2, False, None)
    with closing(checker.run(checker.file_drafts("endless", blocks, in_folder=False))) as reports:
        assert next(reports).k == 3001
        assert next(served) <= 5


def test_a_line_of_an_invalid_census_speaks_for_its_own_k_only():
    claims = [claim_for(9), F8, {"kind": "factor", "n": 9, "factor": 3}]
    reports = list(check_text(census(9, 11, claims)))
    expected = [(9, "prime"), (8, "composite"), (None, "invalid"), (None, "invalid")]
    assert [(report.k, report.status) for report in reports] == expected
    assert reports[-1].notes == ()


def test_a_census_with_damage_after_its_last_line_is_not_valid():
    assert statuses(check_text(census(8, 8, [F8]) + "{")) == ["composite", "unreadable", "invalid"]


@pytest.mark.parametrize("slow", [ENDLESS, ENDLESS_FIRST])
def test_a_killed_worker_fails_its_certificate_and_no_other(slow, monkeypatch, workers):
    monkeypatch.setattr(running, "MAX_WAITING", 5)
    file = text(QUICK) + text(slow) + text(P10) * running.MAX_WAITING + text(SEGMENTED)
    with closing(check_text(file, jobs=3)) as reports:
        assert next(reports).status == "composite"
        for worker in workers:
            worker.kill()
            worker.wait()
        lost, *rest = reports
    assert lost.status == "unreadable"
    assert lost.reason == "the check did not finish: its worker process died"
    assert set(statuses(rest)) == {"prime"}


def test_more_workers_than_a_process_pool_takes_on_windows(monkeypatch):
    """Each is a plain subprocess with a thread of its own, so nothing waits on 61 handles."""
    started = []

    class Process:
        def __init__(self, *_, **__):
            self.stdin, self.stdout = io.BytesIO(), io.BytesIO()
            self.poll = self.kill = self.wait = lambda: None
            started.append(self)

    monkeypatch.setattr(pool, "Popen", Process)
    reports = check_text(text(QUICK) * 70, jobs=70)
    assert {report.reason for report in reports} == {
        "the check did not finish: its worker process died"
    }
    assert len(started) == 70


def test_a_clock_that_moves_in_steps_or_not_at_all(monkeypatch, capsys):
    monkeypatch.setattr(progress, "FIRST_LINE_SECONDS", 0)
    monkeypatch.setattr(time, "monotonic", lambda: 0.016)
    assert statuses(check_text(text(SEGMENTED), show_progress=True)) == ["prime"]
    assert capsys.readouterr().err.endswith("0:00:00 left\n")


def test_a_worker_that_cannot_start(monkeypatch):
    def start(*_, **__):
        raise OSError(11, "no more processes")

    monkeypatch.setattr(pool, "Popen", start)
    assert statuses(check_text(text(SEGMENTED), jobs=2)) == ["unreadable"]


def test_a_crash_in_the_kernel_is_no_verdict(monkeypatch):
    def modulo(_):
        raise MemoryError

    monkeypatch.setattr(kernel, "modulo", modulo)
    assert statuses(check_text(text(P10) + text(F8))) == ["unreadable", "composite"]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_progress_on_a_terminal_and_then_ctrl_c(tmp_path, jobs):
    screen, terminal = pty.openpty()
    with started(tmp_path / "f", text(ENDLESS_FIRST), "--jobs", jobs, stderr=terminal) as process:
        shown = b""
        while not re.search(rb"f: \d+\.\d%, \d+:\d\d:\d\d left", shown):
            assert select.select([screen], [], [], 60)[0]
            shown += os.read(screen, 999)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[0] == ""
        assert process.returncode == 130
        while select.select([screen], [], [], 0.2)[0]:
            shown += os.read(screen, 999)
    os.close(screen)
    os.close(terminal)
    assert shown.endswith(b"\rjkcheck: interrupted; the rest was not checked\r\n")


def test_a_log_gets_a_line_now_and_then(monkeypatch, capsys):
    monkeypatch.setattr(progress, "FIRST_LINE_SECONDS", 0)
    list(check_text(text(SEGMENTED), source="f", show_progress=True))
    assert re.fullmatch(r"jkcheck: checking f: [0-9.]+%, [0-9:]+ left\n", capsys.readouterr().err)


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&-"])
def test_a_dead_standard_error_stops_nothing(tmp_path, redirection):
    (tmp_path / "bad.json").write_text("{")
    (tmp_path / "good.json").write_text(text(SEGMENTED))
    (tmp_path / "x.bak").touch()
    command = f"{shlex.join(JKCHECK)} . --jobs 2 {redirection}"
    done = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[0]) == (2, "./good.json:1: J_1129 is prime")


def test_too_little_memory_is_no_abort(tmp_path):
    (tmp_path / "f").write_text(text(QUICK | {"k": 50_000_000}))
    command = f"ulimit -v 100000; {shlex.join(JKCHECK)} f"
    done = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2
    assert "MB are needed" in done.stderr


def test_workers_do_not_outlive_a_killed_command(tmp_path):
    with started(tmp_path / "f", text(QUICK) + text(ENDLESS) * 2, "--jobs", "3") as process:
        assert "composite" in process.stdout.readline()
        process.kill()
        assert process.communicate(timeout=60) == ("", "")  # the workers hold these pipes too


def test_a_broken_pipe(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with started(tmp_path / "f", text(P10), stdout=writer) as process:
        os.close(writer)
        assert (process.communicate(timeout=60)[1], process.returncode) == ("", 141)


def test_output_that_cannot_be_written(tmp_path):
    (tmp_path / "out").touch()
    with (
        (tmp_path / "out").open() as out,
        started(tmp_path / "f", text(P10), stdout=out) as process,
    ):
        assert process.communicate(timeout=60)[1].startswith("jkcheck: stopped by OSError")
        assert process.returncode == 2
