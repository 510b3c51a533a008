"""--resume: the same verdicts, less work the second time, and no harm to any other file."""

import errno
import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest

from checker_files import ROOT, VECTORS, census, jkcheck, statuses, text
from checker_oracle import J, claim_for, prime_claim
from checker_vectors import moved
from jkcheck import BadState, check_path, check_text, kernel
from jkcheck.batch import checking, tasks
from jkcheck.claims import digest

SEGMENTED = prime_claim(1129, cuts=(400, 300, 100))
FILES = {
    "segments": text(SEGMENTED),
    "false segment": text(moved(SEGMENTED, 2, x=5)),
    "triple": text(SEGMENTED | {"kind": "triple", "n": J(1129)}),
    "witness": text({"kind": "witness", "k": 1001, "base": 7}),
    "false witness": text({"kind": "witness", "k": 1129, "base": 7}),
    "census": census(1127, 1130, map(claim_for, range(1127, 1131))),
}


@pytest.fixture
def steps(monkeypatch):
    """Counts the kernel's steps, and presses Ctrl-C at the one that `stop` names."""
    count = {"done": 0, "stop": None}

    def counted(function):
        def call(*arguments):
            *rest, tick = arguments

            def step():
                count["done"] += 1
                if count["done"] == count["stop"]:
                    raise KeyboardInterrupt
                tick()

            return function(*rest, step)

        return call

    monkeypatch.setattr(kernel, "doublings", counted(kernel.doublings))
    monkeypatch.setattr(kernel, "raised", counted(kernel.raised))
    monkeypatch.setattr(tasks, "REDRAW_SECONDS", -1)
    return count


def found(reports):
    return [(report.status, report.reason, report.digest) for report in reports]


@pytest.mark.parametrize("name", FILES)
def test_resumed_equals_uninterrupted(name, steps, tmp_path):
    file = FILES[name]
    whole = list(check_text(file, resume=tmp_path / "whole"))
    assert found(whole) == found(check_text(file))
    assert not any(report.resumed for report in whole)
    steps["done"] = 0
    list(check_text(file, resume=tmp_path / "again"))
    total = steps["done"]
    for stop in 70, 168, 169, 170, 171, 250, 450:
        steps.update(done=0, stop=stop)
        with pytest.raises(KeyboardInterrupt):
            list(check_text(file, resume=tmp_path / str(stop)))
        steps.update(done=0, stop=None)
        reports = list(check_text(file, resume=tmp_path / str(stop)))
        assert found(reports) == found(whole)
        assert reports[-1].resumed
        assert steps["done"] < total - min(stop, 250) + 40


def test_every_vector_has_its_result_by_this_way_too(tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "HEAVY", -1)
    (folder := tmp_path / "vectors").mkdir()
    for vector in json.loads(VECTORS.read_text())["vectors"]:
        if "Argument" not in vector["flags"]:
            (folder / f"{vector['id']}.json").write_bytes(vector["file"].encode())
    expected = statuses(check_path(folder))
    for jobs in 1, 2:  # the second run finds what the first has saved
        assert statuses(check_path(folder, jobs=jobs, resume=tmp_path / "state")) == expected


def test_a_state_speaks_only_for_its_claim_and_only_when_named(tmp_path, steps, monkeypatch):
    monkeypatch.setattr(checking, "HEAVY", -1)
    path, state = tmp_path / "c.json", tmp_path / "c.json.resume"
    path.write_text(text(SEGMENTED))
    list(check_path(path, resume=state))
    assert [report.resumed for report in check_path(path)] == [False]
    for other in SEGMENTED | {"k": 1131}, SEGMENTED | {"sequence": "F"}, moved(SEGMENTED, 0, x=5):
        (report,) = check_text(text(other), resume=state)
        assert (report.status, report.resumed) == ("invalid", False)
    steps["done"] = 0
    assert statuses(check_path(path, segment=2, resume=state)) == ["partial"]
    assert steps["done"] == 0


def test_the_version_1_sample(tmp_path, steps):
    state = shutil.copy(ROOT / "tests/samples/resume-v1", tmp_path)
    (report,) = check_text(text(SEGMENTED), resume=state)
    assert (report.status, report.resumed) == ("prime", True)
    assert steps["done"] < SEGMENTED["r"] - 200


def test_what_is_no_state_is_left_alone(tmp_path):
    good = (ROOT / "tests/samples/resume-v1").read_text()
    for data in (
        text(SEGMENTED),
        good[:-9],
        good.replace(' 1"', ' 3"'),
        good.replace(": 1,", ": 2,"),
    ):
        (tmp_path / "state").write_text(data)
        with pytest.raises(BadState, match="state: cannot keep the state there"):
            list(check_text("5,1,2", resume=tmp_path / "state"))
        assert [path.read_text() for path in tmp_path.iterdir()] == [data]
    for path in tmp_path, tmp_path / "no" / "where", os.devnull:
        with pytest.raises(BadState):
            list(check_text("5,1,2", resume=path))


def test_a_state_cannot_give_a_claim_the_status_of_another_kind(tmp_path):
    list(check_text(FILES["witness"], resume=tmp_path / "s"))
    state = json.loads((tmp_path / "s").read_text())
    state["tasks"] = dict.fromkeys(state["tasks"], "prime")
    state["sha256"] = digest(json.dumps(state["tasks"]))
    (tmp_path / "s").write_text(json.dumps(state))
    with pytest.raises(BadState, match="a status that none can have"):
        list(check_text(FILES["witness"], resume=tmp_path / "s"))


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_without_flock_a_killed_run_locks_no_one_out(tmp_path, monkeypatch, platform):
    def flock(*_):
        raise OSError(errno.ENOSYS, "not implemented")

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(sys, "platform", platform)
    for name in "s.lock", ".s.tmp":  # what kill -9 may leave
        (tmp_path / name).touch()
    for resumed in False, True:
        (report,) = check_text(FILES["witness"], resume=tmp_path / "s")
        assert (report.status, report.resumed) == ("composite", resumed)


def test_two_checks_do_not_share_a_state(tmp_path):
    with closing(check_text("5,1,2\n7,0,2", resume=tmp_path / "s")) as first:
        next(first)
        done = jkcheck("-", "--resume", tmp_path / "s", input="5,1,2")
    assert done.returncode == 2
    assert "another check is using it" in done.stderr
    assert os.listdir(tmp_path) == ["s"]


@pytest.mark.parametrize(
    ("number", "code", "jobs"),
    [(signal.SIGKILL, -9, 2), (signal.SIGTERM, 143, 1), (signal.SIGHUP, 129, 2)],
)
def test_a_signal_loses_nothing(tmp_path, number, code, jobs):
    (tmp_path / "f").write_text(text({"kind": "witness", "k": 200_001, "base": 7}))
    script = (
        "import signal, sys, jkcheck.cli, jkcheck.batch.state as state; state.SAVE_SECONDS = 0;"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL); sys.exit(jkcheck.cli.main())"
    )
    command = [sys.executable, "-c", script, "f", "--resume", "s", "--jobs", str(jobs)]

    def saved():
        known = json.loads((tmp_path / "s").read_text()) if (tmp_path / "s").exists() else {}
        return sum(int(position[0], 16) for position in known.get("tasks", {}).values())

    for _ in range(2):
        before = saved()
        with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
            while (now := saved()) <= before:
                assert run.poll() is None and now == before
                time.sleep(0.01)
            run.send_signal(number)
            said = run.stderr.read()
        assert run.returncode == code
        assert code == -9 or said.endswith("the same command goes on\n")
