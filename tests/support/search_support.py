"""Shared by the tests of the sieve and the search."""

import json
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager

import gmpy2

from jkprime.cli.command import main
from prover_support import JKPRIME, TABLE_4


def F(k):
    return 4 ** (k + 2) - 4 * gmpy2.lucasv(1, 4, k) + 1


def known_primes(first, last):
    return [k for k in [1, *TABLE_4] if first <= k <= last]


def run(*words):
    """The command's exit code, from this process."""
    return main([str(word) for word in words])


def answer(capsys, *words):
    capsys.readouterr()
    assert run(*words, "--json") == 0
    return json.loads(capsys.readouterr().out)


def query(path, *statements):
    """Past jkprime, as a user with the sqlite3 program would. Nothing if there is no table yet."""
    if not path.exists():
        return []
    with closing(sqlite3.connect(path, timeout=60)) as db, db:
        if not db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
            return db.execute(*statements).fetchall() if statements[0].startswith("CREATE") else []
        return [db.execute(statement).fetchall() for statement in statements][-1]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.03)
    return value


@contextmanager
def started(*words, program=JKPRIME, **options):
    """A process that does not outlive the test."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*program, *map(str, words)], **pipes | options) as process:
        try:
            yield process
        finally:
            process.kill()


def work_until_stopped(folder):
    try:
        (folder / "started").touch()
        until(lambda: False)
    except KeyboardInterrupt:
        time.sleep(0.1)  # saving takes a while
        (folder / "saved").touch()
        raise
