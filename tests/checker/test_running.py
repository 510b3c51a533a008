"""--jobs, the stream, progress; and that a check cut short never counts as passed."""

import itertools
import multiprocessing
import os
import pty
import re
import select
import signal
import subprocess
import sys
from contextlib import closing, contextmanager, suppress

import pytest

from checker_files import JKCHECK, census, line, statuses, text
from checker_oracle import claim_for, prime_claim
from checker_vectors import F8, P10, moved
from jkcheck import check_text, kernel
from jkcheck.batch import running
from jkcheck.batch.checking import Checker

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
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's & ignores it
    with subprocess.Popen(command, text=True, start_new_session=True, **streams) as process:
        signal.signal(signal.SIGINT, handler)
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_every_start_method(method):
    forged = moved(SEGMENTED, 1, x=5)
    script = (
        f"import multiprocessing, runpy; multiprocessing.set_start_method({method!r});"
        "runpy.run_module('jkcheck', run_name='__main__', alter_sys=True)"
    )
    command = [sys.executable, "-c", script, "-", "--jobs", "2"]
    file = text(SEGMENTED) + text(forged) + text(QUICK)
    done = subprocess.run(command, input=file, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (1, "")
    assert done.stdout.endswith("in all: 1 prime, 1 invalid, 1 composite\n")


def test_a_census_in_parallel_keeps_its_order():
    claims = [claim_for(k) for k in range(1120, 1135)]
    others = set(multiprocessing.active_children())
    reports, most = [], 0
    for report in check_text(census(1120, 1134, claims), jobs=2):
        reports.append(report)
        most = max(most, len(set(multiprocessing.active_children()) - others))
    assert reports == list(check_text(census(1120, 1134, claims)))
    assert reports[-1].notes == ("in this range J_k is prime exactly for k = 1129",)
    assert most == 2
    assert set(multiprocessing.active_children()) == others


def test_a_census_is_a_stream_even_behind_a_slow_line(monkeypatch):
    monkeypatch.setattr(running, "MAX_WAITING", 5)
    served = itertools.count()
    head = census(3001, 50_000_000, [QUICK | {"k": 3001}])
    blocks = itertools.chain([head.encode()], (line(F8).encode() for _ in served))
    checker = Checker(2, False, None)
    with closing(checker.run(checker.file_jobs("endless", blocks))) as reports:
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
def test_a_killed_worker_fails_its_certificate_and_no_other(slow, monkeypatch):
    monkeypatch.setattr(running, "MAX_WAITING", 5)
    others = set(multiprocessing.active_children())
    file = text(QUICK) + text(slow) + text(P10) * running.MAX_WAITING + text(SEGMENTED)
    with closing(check_text(file, jobs=3)) as reports:
        assert next(reports).status == "composite"
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
            worker.join()
        lost, *rest = reports
    assert lost.status == "unreadable"
    assert lost.reason == "the check did not finish: its worker process died"
    assert set(statuses(rest)) == {"prime"}


def test_a_worker_that_cannot_start(monkeypatch):
    def start(_):
        raise OSError(11, "no more processes")

    monkeypatch.setattr(multiprocessing.Process, "start", start)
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
