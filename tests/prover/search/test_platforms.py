"""Containers, other users, macOS and Windows, each emulated; and scripts that use `Workers`."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from jkprime.search import SearchFolder, search
from jkprime.sieve import SieveFile, costs
from jkprime.storage import database
from jkprime.workers import Workers, cores

V2, V1 = "0::/pod/job", "4:cpu,cpuacct:/pod/job\n3:cpuset:/other"
PERIOD = {"pod/job/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    "group, root, files, expected",
    [
        (V2, "/", {"pod/job/cpu.max": "250000 100000"}, 3),
        (V2, "/", {"pod/job/cpu.max": "10000 100000"}, 1),
        (V2, "/", {"pod/job/cpu.max": "max 100000", "pod/cpu.max": "400000 100000"}, 4),
        (V2, "/", {"pod/job/cpu.max": "max 100000", "other/cpu.max": "1 1"}, 64),
        (V2, "/", {"pod/job/cpu.max": "9900000 100000"}, 64),
        ("0::/", "/", {"cpu.max": "200000 100000"}, 2),
        (V1, "/", {"pod/job/cpu.cfs_quota_us": "200000", **PERIOD}, 2),
        (V1, "/", {"pod/job/cpu.cfs_quota_us": "-1", **PERIOD}, 64),
        (V1, "/pod/job", {"cpu.cfs_quota_us": "150000", "cpu.cfs_period_us": "50000"}, 3),
        ("nonsense", "/", {}, 64),
    ],
)
def test_the_cores_heed_a_quota(tmp_path, monkeypatch, group, root, files, expected):
    kind = "cgroup2" if group.startswith("0::") else "cgroup"
    mounts = f"1 0 0:1 / / rw - ext4 disk rw\n2 1 0:2 {root} {tmp_path} rw shared:9 - {kind} c rw"
    for name, text in {"cgroup": group, "mountinfo": mounts, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(cores, "PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    assert cores.cores() == expected


def test_windows_gets_at_most_61_workers(monkeypatch):
    assert Workers(128).jobs == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert (Workers(128).jobs, Workers(8).jobs) == (61, 8)


def test_a_coarse_clock_does_not_set_the_cost_of_sieving(monkeypatch):
    now = 0.0

    def passing(seconds):
        nonlocal now
        now += seconds
        return now

    monkeypatch.setattr(costs.Piece, "run", lambda _: passing(0.003))
    measured = []
    for step in (1e-6, 1 / 64):
        monkeypatch.setattr(time, "thread_time", lambda step=step: passing(1e-5) // step * step)
        measured.append(costs.seconds_a_prime(1, 1000, "native", "J"))
    assert measured[1] == pytest.approx(measured[0], rel=0.3)


def test_sqlite_is_asked_for_a_full_sync(tmp_path):
    with SieveFile(tmp_path / "s") as state:
        assert state.value("PRAGMA fullfsync") == 1


@pytest.mark.parametrize(
    "path, uri",
    [
        (PureWindowsPath(r"\\server\share\k 1.sieve"), "file:////server/share/k%201.sieve"),
        (PureWindowsPath(r"C:\hunt\k.sieve"), "file:///C:/hunt/k.sieve"),
        (PurePosixPath("/hunt/a?b#c%"), "file:///hunt/a%3Fb%23c%25"),
    ],
)
def test_a_uri_names_no_host(path, uri):
    assert database._uri(path, "ro") == f"{uri}?mode=ro"


def test_sqlite_opens_the_uri_of_a_unc_path(tmp_path, monkeypatch):
    """Linux reads //tmp/folder/s as /tmp/folder/s, and Windows as a file on the server `tmp`."""
    monkeypatch.setattr(Path, "resolve", lambda path: Path(f"/{path}"))
    monkeypatch.setattr(Path, "as_uri", lambda path: f"file:{path}")  # as on Windows
    SieveFile(tmp_path / "s").close()
    assert (tmp_path / "s").stat().st_size


AS_ANOTHER_USER = """
import contextlib, io, os, sys, jkprime.cli
with contextlib.redirect_stdout(io.StringIO()):
    jkprime.cli.main(sys.argv[1:])  # imports all, while it may still be read
if os.geteuid() == 0:
    os.setuid(65534)
assert not os.access(sys.argv[3], os.W_OK)
sys.exit(jkprime.cli.main(sys.argv[1:]))
"""


def test_status_by_a_user_who_cannot_write_the_folder():
    def status(*words, lock_mode=0o444):
        for path in Path(folder).iterdir():
            path.chmod(lock_mode if path.suffix == ".lock" else 0o444)
        os.chmod(folder, 0o555)
        command = [sys.executable, "-c", AS_ANOTHER_USER, "status", "--dir", folder, *words]
        out = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        os.chmod(folder, 0o755)
        return out

    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other users
        with SearchFolder(folder) as state:
            search(state, 1, 20)
            assert json.loads(status("--json"))["running"] is True
            assert "cannot tell whether a search is running" in status(lock_mode=0)
        assert json.loads(status("--json"))["running"] is False


UNGUARDED = """
from jkprime.search import SearchFolder, search
from jkprime.workers import Workers
with SearchFolder("hunt") as state, Workers(2) as workers:
    search(state, 1, 20, workers=workers)
"""


def test_a_script_with_no_main_guard_is_told_so(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 1
    assert done.stderr.endswith(b'keep its work under `if __name__ == "__main__":`\n')
