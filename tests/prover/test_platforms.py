"""What other systems do differently, emulated: locks, /dev/stdout, syncing and coarse clocks."""

import fcntl
import gzip
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from jkprime import JkprimeError, estimate
from jkprime.proving.estimates import checking_seconds
from jkprime.storage import files, locks
from prover_support import shipped

WITHOUT = """
import errno, fcntl, sys
def missing(*_):
    raise OSError(errno.ENOSYS, "Function not implemented")
for name in sys.argv[1].split():
    setattr(fcntl, name, missing)
"""
HOLD = """
from jkprime.storage.files import locked
with locked("c"):
    print(flush=True)
    input()
"""
PROVE = """
from jkprime.cli import main
from jkprime.storage.locks import is_held
print(is_held(".c.lock"), main(["prove", "10", "-o", "c"]), file=sys.stderr)
"""


@pytest.mark.parametrize("missing", ["", "flock", "flock lockf"])
def test_a_lock_keeps_others_out_and_dies_with_its_run(tmp_path, missing):
    def second_run():
        words = [sys.executable, "-c", WITHOUT + PROVE, missing]
        return subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stderr

    words, pipe = [sys.executable, "-c", WITHOUT + HOLD, missing], subprocess.PIPE
    with subprocess.Popen(words, cwd=tmp_path, stdin=pipe, stdout=pipe) as first:
        try:
            first.stdout.readline()
            assert second_run().endswith("wait for it, or stop it\nTrue 2\n")
        finally:
            first.kill()
    assert os.listdir(tmp_path) == [".c.lock"]
    assert second_run().endswith("False 0\n")
    assert os.listdir(tmp_path) == ["c"]


def test_without_locks_a_holder_on_another_machine_is_a_warning(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(locks, "_system_lock", lambda *_, **__: None)
    (lock := tmp_path / "lock").write_text("1 elsewhere.invalid\n")
    assert locks.is_held(lock) is None
    with locks.holding(lock, "c"):
        assert locks.is_held(lock)
    assert "a run on another machine" in caplog.text


def test_a_lock_is_not_taken_through_a_link(tmp_path):
    (tmp_path / "dear").write_text("kept")
    (tmp_path / ".c.lock").symlink_to("dear")
    with pytest.raises(JkprimeError, match="cannot be a link"), files.locked(tmp_path / "c"):
        pass
    assert (tmp_path / "dear").read_text() == "kept"


def test_on_macos_the_summary_stays_out_of_standard_output(tmp_path):
    script = """
import os, sys
from jkprime.cli import main
stat = os.stat
def on_devfs(path, **options):
    found = list(stat(path, **options))
    found[2] += str(path).startswith("/dev/")
    return os.stat_result(found)
os.stat = on_devfs
assert not os.path.samestat(os.stat("/dev/stdout"), os.fstat(1))
main(["prove", "10", "-o", "/dev/stdout"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, "J_10 is prime" in done.stderr) == (shipped(10), True)


def test_on_macos_a_file_reaches_the_drive(tmp_path, monkeypatch):
    asked = []
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        patch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
        patch.setattr(fcntl, "fcntl", lambda _, command: asked.append(command))
        files.atomic_write(tmp_path / "c", "text")
    assert asked == [51, 51]  # the file, and then its folder


def test_on_windows_no_estimate_is_zero(monkeypatch):
    exact, step = time.thread_time, 1 / 64
    monkeypatch.setattr(time, "thread_time", lambda: exact() // step * step)
    for _ in range(3):
        assert 0 < checking_seconds(20_000, "witness") < step * 20_000 / 10
        assert estimate(20_000).screening > 0


@pytest.mark.parametrize(
    "words",
    [["prove", 10], ["prove", "1..20"], ["value", 10], ["export", "J10.json", "--to", "triple"]],
)
def test_every_output_named_gz_is_gzipped(call, words):
    call("prove", 10)
    assert [call(*words, "-o", name)[0] for name in ("plain", "a.gz", "b.GZ")] == [0, 0, 0]
    assert gzip.decompress(Path("a.gz").read_bytes()) == Path("plain").read_bytes()
    assert Path("a.gz").read_bytes() == Path("b.GZ").read_bytes()
