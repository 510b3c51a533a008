import hashlib
import json
import resource
import shutil
import signal
import subprocess
import threading
import time

import pytest

from jkprime import JkprimeError, dumps, make_argument, prove
from jkprime.proving import chain
from jkprime.proving.run import Run
from prover_support import JKPRIME, ROOT, flip, interrupt_after, jkprime, sabotage, shipped


class Stop(Exception):
    pass


def interrupted(k, path, reports, **options):
    try:
        prove(
            k,
            checkpoint=path,
            checkpoint_steps=500,
            progress=interrupt_after(reports, Stop),
            **options,
        )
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


@pytest.mark.parametrize(
    ("sequence", "k", "engine"), [("J", 2734, "fft"), ("J", 1129, "reference"), ("F", 3585, "fft")]
)
def test_an_interrupt_saves_all_that_was_done(tmp_path, monkeypatch, sequence, k, engine):
    """Each run is far shorter than a stretch, so only saving on the interrupt can bring the end."""
    options, stages = {"sequence": sequence, "engine": engine}, set()
    whole = prove(k, **options)
    monkeypatch.setattr(
        Run, "strides", lambda _, count, cost: [min(count, 40)] * max(count // 40, 1)
    )
    for _ in range(200):
        try:
            resumed = prove(k, checkpoint=tmp_path / "s", progress=interrupt_after(5), **options)
            break
        except KeyboardInterrupt:
            document = json.loads((tmp_path / "s").read_text().splitlines()[0])
            stages |= {name for name, state in document["stages"].items() if state[0] != "0"}
    assert (resumed.certificate, resumed.res64) == (whole.certificate, whole.res64)
    assert stages >= {"screening", "chain"}


def test_an_interrupt_saves_nothing_that_fails_its_check(tmp_path, monkeypatch):
    hit = sabotage(monkeypatch, "power", {2}, flip)
    with pytest.raises(KeyboardInterrupt):
        prove(3779, checkpoint=tmp_path / "state", progress=interrupt_after(9))
    assert hit
    assert list(tmp_path.iterdir()) == []


def test_an_interrupt_saves_the_second_thread_too(tmp_path):
    chain_is_under_way = threading.Event()

    def progress(stage, done, total):
        if done and stage == "chain":
            chain_is_under_way.set()
        elif done and chain_is_under_way.wait():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prove(26207, checkpoint=tmp_path / "state", progress=progress, threads=2)
    document = json.loads((tmp_path / "state").read_text().splitlines()[0])
    assert set(document["stages"]) == {"screening", "chain"}
    assert dumps(prove(26207, checkpoint=tmp_path / "state").certificate) == shipped(26207)


@pytest.mark.parametrize(("sequence", "k"), [("F", 1129), ("J", 8), ("J", 1)])
def test_another_proof_refuses_a_checkpoint_that_it_would_not_even_need(tmp_path, sequence, k):
    path = shutil.copy(ROOT / "tests/samples/checkpoint-v1-chain", tmp_path)
    with pytest.raises(JkprimeError, match="belongs to k = 1129 of J"):
        prove(k, sequence=sequence, checkpoint=path)


@pytest.mark.parametrize(
    "change",
    [{"format": "x"}, {"stages": []}, {"stages": {"screening": ["1"]}}, {"stages": {"a": [1]}}],
)
def test_a_right_checksum_over_nonsense_is_refused(tmp_path, change):
    body = json.dumps({"format": "jk-checkpoint", "version": 1, "k": 1129} | change)
    (tmp_path / "state").write_text(f"{body}\n{hashlib.sha256(body.encode()).hexdigest()}\n")
    with pytest.raises(JkprimeError, match="not a checkpoint"):
        prove(1129, checkpoint=tmp_path / "state")


def test_the_version_2_samples_resume(tmp_path):
    certificate = prove(197, sequence="F").certificate
    proof, argument = (
        shutil.copy(ROOT / f"tests/samples/checkpoint-v2-{name}", tmp_path)
        for name in ("F", "argument")
    )
    with pytest.raises(JkprimeError, match="belongs to k = 197 of F"):
        prove(197, checkpoint=proof)
    done = []

    def progress(stage, work, total):
        done.append(work)

    assert prove(197, sequence="F", checkpoint=proof, progress=progress).certificate == certificate
    resumed = make_argument(certificate, checkpoint=argument, progress=progress)
    assert resumed == make_argument(certificate)
    assert min(done) > 0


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
