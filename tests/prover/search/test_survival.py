"""Crashes, full disks and second runs: afterwards the same command gives the same census."""

import itertools
import os
import resource
import signal
import sqlite3
from functools import partial

import psutil
import pytest

from jkprime import JkprimeError
from jkprime.search import SearchFolder, search, tasks
from jkprime.search.costs import Costs
from jkprime.storage.database import Database
from jkprime.workers import Job, Workers
from prover_support import jkprime
from search_support import answer, query, run, started, until, work_until_stopped

RANGE = ["search", "1900..2250", "--limit", 64, "--engine", "reference"]


def census(folder, *words):
    assert run(*words, "--dir", folder, "-o", folder / "census", "--jobs", 1) == 0
    return (folder / "census").read_bytes()


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Crash(BaseException):
    pass


def test_a_crash_after_any_statement(tmp_path, monkeypatch):
    words = ["search", "17..21", "--limit", 12]
    monkeypatch.setattr(tasks, "BATCH_SECONDS", 0)
    monkeypatch.setattr(Costs, "measure", lambda *_: Costs({1: 0.0}))
    expected = census(tmp_path / "clean", *words)

    def crashing(real):
        def statement(self, *arguments):
            result = real(self, *arguments)
            if next(counter) == moment:
                self._db.rollback()  # as SQLite does on the next start
                raise Crash
            return result

        return statement

    for moment in itertools.count():
        counter = itertools.count()
        with monkeypatch.context() as patch:
            for name in ("execute", "execute_many"):
                patch.setattr(Database, name, crashing(getattr(Database, name)))
            try:
                census(tmp_path / str(moment), *words)
                break
            except Crash:
                pass
        assert census(tmp_path / str(moment), *words) == expected
    assert moment > 20


def test_kill_9_again_and_again(tmp_path):
    path = tmp_path / "search.sqlite"
    count = partial(query, path, "SELECT count(*) FROM tests")
    kept = set()
    moments = [path.exists, lambda: query(path, "SELECT 1 FROM tests"), lambda: count() != before]
    for moment in moments:
        before = count()
        with started(*RANGE, "--dir", tmp_path, "--jobs", 2) as process:
            until(lambda: moment() or process.poll() is not None)  # noqa: B023
            workers = psutil.Process(process.pid).children() if process.poll() is None else []
            process.kill()
        until(lambda: all(map(gone, workers)))  # noqa: B023
        now = set(query(path, "SELECT k, res64, seconds FROM tests"))
        assert now >= kept
        kept = now
    assert kept and census(tmp_path, *RANGE) == census(tmp_path / "clean", *RANGE)
    assert set(query(path, "SELECT k, res64, seconds FROM tests")) >= kept


def test_a_full_disk_again_and_again(tmp_path):
    words = ["search", "1..500", "--limit", 100]
    for size in (0, 10_000, 25_000, 40_000):  # in the schema, the sieve and the tests
        full = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (size, size))
        done = jkprime(*words, "--dir", ".", "--jobs", 1, cwd=tmp_path, preexec_fn=full)
        assert done.returncode == 2 and "search.sqlite" in done.stderr and "full" in done.stderr
    assert census(tmp_path, *words) == census(tmp_path / "clean", *words)


def test_sqlite_running_out_of_pages(tmp_path):
    with SearchFolder(tmp_path) as state:
        state.execute(f"PRAGMA max_page_count = {state.value('PRAGMA page_count')}")
        with pytest.raises(JkprimeError, match="disk is full"):
            search(state, 1, 100, limit=5)
    words = ["search", "1..100", "--limit", 5]
    assert census(tmp_path, *words) == census(tmp_path / "clean", *words)


def test_a_second_run_is_refused_while_status_works(tmp_path, capsys):
    with SearchFolder(tmp_path) as state:
        search(state, 1, 20)
        done = jkprime("search", "1..30", "--dir", tmp_path, cwd=tmp_path)
        assert done.returncode == 2 and "already in use by another jkprime" in done.stderr
        assert answer(capsys, "status", "--dir", tmp_path)["running"]
    assert not answer(capsys, "status", "--dir", tmp_path)["running"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_busy_workers_and_says_one_true_thing(tmp_path, stop):
    words = ["search", "342647..342647", "--limit", 9, "--dir", tmp_path, "--jobs", 2]
    with started(*words, start_new_session=True) as process:
        parent = psutil.Process(process.pid)
        until(lambda: any(child.cpu_times().user > 0.5 for child in parent.children()))
        workers = parent.children()
        assert not any(f.path.startswith(str(tmp_path)) for w in workers for f in w.open_files())
        os.killpg(process.pid, stop)  # as a terminal or a batch system does
        _, errors = process.communicate()
    assert process.returncode == 128 + stop
    assert [line for line in errors.splitlines() if "takes about" not in line] == [
        "jkprime: interrupted; the same command goes on from the last saved point"
    ]
    until(lambda: all(map(gone, workers)))


def test_a_job_that_is_stopped_saves_first(tmp_path):
    def jobs():
        yield Job(partial(work_until_stopped, tmp_path), print)
        until((tmp_path / "started").exists)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Workers(2) as workers:
        workers.run(jobs())
    assert (tmp_path / "saved").exists()


def test_a_worker_that_dies_once_is_replaced(tmp_path, caplog):
    # Only the first shell finds no file; it kills the worker that started it.
    once = f"[ -e '{tmp_path}/died' ] || {{ touch '{tmp_path}/died'; kill -9 $PPID; }}"
    results = []
    with Workers(2) as workers:
        workers.run([Job(partial(os.system, once), results.append)])
    assert results == [0] and "a worker process died" in caplog.text


def test_workers_that_always_die_end_the_run():
    with Workers(2) as workers, pytest.raises(JkprimeError, match="keep dying"):
        workers.run([Job(partial(os._exit, 1), print)])


def test_a_locked_database_is_an_error_not_a_traceback(tmp_path, monkeypatch, capsys):
    census(tmp_path, "search", "1..5")
    monkeypatch.setattr("jkprime.storage.database.BUSY_SECONDS", 0)
    other = sqlite3.connect(tmp_path / "search.sqlite")
    other.execute("BEGIN EXCLUSIVE")
    assert run("status", "--dir", tmp_path) == 2
    other.close()
    assert "database is locked" in capsys.readouterr().err
