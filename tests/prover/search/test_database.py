"""The SQLite file where people keep it: beside readers, in copies, on odd file systems."""

import errno
import os
import shlex
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from jkprime.formats.certificates import witness_certificate
from jkprime.search import SearchFolder, search
from jkprime.sieve import SieveFile, sieve
from jkprime.storage import database
from prover_support import jkprime
from search_support import answer, contents, known_primes, query, run, started

KILLED_WRITER = """
import os, sqlite3, sys
db = sqlite3.connect(sys.argv[1])
db.execute("PRAGMA cache_size = 1")  # so that changed pages reach the file before the commit
db.execute(sys.argv[2])
os._exit(1)
"""
NO_LOCKS = """
#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>
static int refuse(void) { errno = atoi(getenv("LOCK_ERRNO")); return -1; }
int flock(int fd, int how) { return refuse(); }
int fcntl(int fd, int command, long argument) {
    return command >= 5 && command <= 7 ? refuse() : syscall(SYS_fcntl, fd, command, argument);
}
int fcntl64(int fd, int command, long argument) { return fcntl(fd, command, argument); }
"""


@pytest.fixture
def hunt(tmp_path):
    with SearchFolder(tmp_path / "hunt") as state:
        search(state, 1, 30)
        sieve(state, 1, 20_000, 30)
    return tmp_path / "hunt"


def kill_a_writer(hunt, statement):
    subprocess.run([sys.executable, "-c", KILLED_WRITER, hunt / "search.sqlite", statement])
    assert (hunt / "search.sqlite-journal").stat().st_size


GROWS = "INSERT INTO factors SELECT k + 20000, factor FROM factors"
SHRINKS = "DELETE FROM factors WHERE k % 7 != 0"


@pytest.mark.parametrize("statement", [GROWS, SHRINKS])
def test_a_torn_copy_is_refused_and_a_backup_is_whole(hunt, tmp_path, capsys, statement):
    factors = query(hunt / "search.sqlite", "SELECT * FROM factors")
    kill_a_writer(hunt, statement)
    torn, whole = tmp_path / "torn", tmp_path / "whole"
    torn.mkdir(), whole.mkdir()
    shutil.copy(hunt / "search.sqlite", torn)
    for words in (
        ["status", "--dir", torn],
        ["search", "1..9", "--dir", torn],
        ["sieve", "1..9", "--limit", 5, "--import", torn / "search.sqlite"],
    ):
        assert run(*words) == 2
        assert "made in the middle of a write" in capsys.readouterr().err
    before = contents(hunt)
    assert run("status", "--dir", hunt, "--backup", whole / "search.sqlite") == 0
    assert run("search", "1..30", "--dir", tmp_path / "new", "--import", hunt, "--jobs", 1) == 0
    assert contents(hunt) == before
    assert os.listdir(whole) == ["search.sqlite"]
    assert query(whole / "search.sqlite", "SELECT * FROM factors") == factors
    assert answer(capsys, "status", "--dir", whole)["primes"] == known_primes(1, 30)


def test_a_backup_needs_no_pause_and_replaces_no_database(hunt, tmp_path, capsys):
    with SearchFolder(hunt):
        assert run("status", "--dir", hunt, "--backup", tmp_path / "copy") == 0
    assert run("status", "--dir", hunt, "--backup", tmp_path / "copy") == 2
    assert "would destroy a database" in capsys.readouterr().err


def test_a_stalled_status_does_not_hold_up_a_search(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0)
    with SearchFolder(tmp_path) as state:
        sieve(state, 2001, 4999, 1000)
        with state.transaction():
            for k in state.untested(2001, 4999):  # witnesses of this size are believed
                state.add_outcome((k, witness_certificate(k, 7), "0" * 16, 0.0))
        words = ["status", "2001..4999", "--dir", tmp_path, "-o", "/dev/stdout"]
        with started(*words) as status:
            assert '"census"' in status.stdout.readline()  # the rest is far more than a pipe holds
            search(state, 1, 20)
            assert status.poll() is None and state.primes(1, 20) == known_primes(1, 20)


def test_a_search_that_waits_for_a_reader_says_so_and_hears_ctrl_c(hunt):
    impatient = "import sys, jkprime.cli, jkprime.storage.database as d; d.PATIENT_SECONDS = 0"
    program = [sys.executable, "-c", f"{impatient}; sys.exit(jkprime.cli.main())"]
    with closing(sqlite3.connect(hunt / "search.sqlite")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM windows").fetchall()
        with started("search", "1..40", "--dir", hunt, program=program) as process:
            assert "waiting for another program" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=300) == 130


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS])
def test_a_file_system_without_locks_is_named(hunt, tmp_path, code):
    compiler = shlex.split(os.environ.get("CC", "cc"))
    build = [*compiler, "-shared", "-fPIC", "-w", "-xc", "-", "-o", tmp_path / "no_locks.so"]
    subprocess.run(build, input=NO_LOCKS, text=True, check=True)
    env = os.environ | {"LD_PRELOAD": str(tmp_path / "no_locks.so"), "LOCK_ERRNO": str(code)}
    for words in (["status", "--dir", hunt], ["search", "1..9", "--dir", "new"]):
        done = jkprime(*words, cwd=tmp_path, env=env, timeout=300)
        assert done.returncode == 2 and "its file system has no locks" in done.stderr


def test_connect_gets_only_the_name_by_position(monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda name, **how: connect(name, **how))
    with SieveFile() as state:
        assert state.depth(1, 9) == 0
