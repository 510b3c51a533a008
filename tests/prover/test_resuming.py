import hashlib
import json
import resource
import shutil
import signal
import subprocess
import time

import pytest

from jkprime import JkprimeError, dumps, prove
from jkprime.proving import chain
from prover_support import JKPRIME, ROOT, jkprime, shipped


class Stop(Exception):
    pass


def stop_after(reports):
    left = iter(range(reports))

    def progress(*_):
        if next(left, None) is None:
            raise Stop

    return progress


def interrupted(k, path, reports, **options):
    try:
        prove(k, checkpoint=path, checkpoint_steps=500, progress=stop_after(reports), **options)
    except Stop:
        return True
    return False


def reports_to_finish(k, path, **options):
    reports = []
    result = prove(
        k, checkpoint=path, checkpoint_steps=500, progress=lambda *a: reports.append(a), **options
    )
    return dumps(result.certificate), len(reports)


@pytest.mark.parametrize(("before", "after"), [("fft", "reference"), ("reference", "fft")])
def test_resumed_equals_uninterrupted(tmp_path, monkeypatch, before, after):
    monkeypatch.setattr(chain, "SEGMENTS_ABOVE", 2000)
    whole, most = reports_to_finish(2734, None, engine=after)
    needed = []
    for reports in range(0, 1000, 7):
        path = tmp_path / str(reports)
        if not interrupted(2734, path, reports, engine=before):
            break
        text, count = reports_to_finish(2734, path, engine=after)
        assert text == whole
        needed.append(count)
    assert needed == sorted(needed, reverse=True)
    assert needed[-1] < most / 4


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-10],
        lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:],
        lambda data: bytes(len(data)),
    ],
)
def test_a_damaged_checkpoint_gives_way_to_the_previous(tmp_path, caplog, damage):
    path = tmp_path / "state"
    assert interrupted(3779, path, 100)
    path.write_bytes(damage(path.read_bytes()))
    text, count = reports_to_finish(3779, path)
    assert text == shipped(3779)
    assert count < reports_to_finish(3779, None)[1] - 50
    assert "checksum is wrong" in caplog.text


def test_a_checkpoint_of_another_k_or_version_is_left_alone(tmp_path):
    path = tmp_path / "state"
    interrupted(3779, path, 50)
    with pytest.raises(JkprimeError, match="belongs to k = 3779"):
        prove(3230, checkpoint=path)
    body = json.dumps({"format": "jk-checkpoint", "version": 3})
    path.write_text(f"{body}\n{hashlib.sha256(body.encode()).hexdigest()}\n")
    with pytest.raises(JkprimeError, match="newer"):
        prove(3779, checkpoint=path)


@pytest.mark.parametrize("stage", ["screening", "doubling", "chain"])
def test_the_version_1_samples_resume(tmp_path, stage):
    path = shutil.copy(ROOT / f"tests/samples/checkpoint-v1-{stage}", tmp_path)
    reports = []
    result = prove(1129, checkpoint=path, progress=lambda *report: reports.append(report))
    assert dumps(result.certificate) == shipped(1129)
    assert next(done for name, done, _ in reports if name == stage) > 0


def test_the_version_1_journal_resumes(tmp_path):
    shutil.copy(ROOT / "tests/samples/journal-v1", tmp_path / "c.journal")
    assert jkprime("prove", "1..30", "-o", "c", cwd=tmp_path).returncode == 0
    # The prover would choose a factor for k = 14; the sample has a witness.
    assert '{"kind": "witness", "k": 14, "base": "0x7"}' in (tmp_path / "c").read_text()


def signalled(words, folder, ready, number):
    with subprocess.Popen([*JKPRIME, *words], cwd=folder, stderr=subprocess.PIPE, text=True) as run:
        while not ready():
            assert run.poll() is None
            time.sleep(0.002)
        run.send_signal(number)
        return run.wait(), run.stderr.read()


@pytest.mark.parametrize(("number", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_the_same_command_resumes(tmp_path, number, status):
    words = ["prove", "47294", "--no-check", "--checkpoint-steps", "5000", "--jobs", "2"]
    ready = (tmp_path / "J47294.json.checkpoint.previous").exists
    code, said = signalled(words, tmp_path, ready, number)
    assert code == status
    assert "Traceback" not in said
    (tmp_path / ".J47294.json.checkpoint.1.tmp").write_text("killed while writing")
    assert "resuming from" in jkprime(*words, cwd=tmp_path).stderr
    assert (tmp_path / "J47294.json").read_text() == shipped(47294)
    assert [path.name for path in tmp_path.iterdir()] == ["J47294.json"]


def test_a_killed_census_resumes(tmp_path):
    words, journal = ["prove", "1..900", "--no-check", "-o"], tmp_path / "a.journal"
    signalled(
        [*words, "a"], tmp_path, lambda: journal.exists() and journal.stat().st_size > 5000, 9
    )
    journal.write_bytes(journal.read_bytes()[:-7])
    assert jkprime("prove", "5..900", "-o", "a", cwd=tmp_path).returncode == 2
    for name in "ab":
        assert jkprime(*words, name, cwd=tmp_path).returncode == 0
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


def test_a_full_disk_loses_nothing(tmp_path):
    def full():  # room for the screening's checkpoints, but not for the chain's or the result
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    words = ["prove", "3779", "--checkpoint-steps", "1000"]
    done = jkprime(*words, cwd=tmp_path, preexec_fn=full)
    assert done.returncode == 2
    assert "going on without this checkpoint" in done.stderr
    assert "J3779.json: cannot write" in done.stderr
    assert done.stdout == ""
    assert "resuming from" in jkprime(*words, cwd=tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == [shipped(3779)]
