"""Builds proofs/coq in place, once, and runs what it builds."""

import shutil
import subprocess
from pathlib import Path

import pytest

PROOFS = Path(__file__).resolve().parents[2] / "proofs"
FOLDER = PROOFS / "coq"
TIMEOUT = 900  # wall seconds: it stops a hang, and is no claim about speed


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT, **options)


@pytest.fixture(scope="session")
def proofs():
    """The folder proofs/, with everything under coq/ built."""
    missing = [tool for tool in ("make", "coqc", "ocamlfind") if not shutil.which(tool)]
    if missing:
        pytest.fail(f"not installed: {', '.join(missing)}; docs/coq.md lists the packages")
    made = run("make", "-C", FOLDER, f"COQC=timeout {TIMEOUT} coqc")
    assert made.returncode == 0, made.stdout + made.stderr
    return PROOFS


@pytest.fixture
def coqc(proofs, tmp_path):
    """Compiles a text against the proofs, or alone. Returns Coq's output, or error if `fails`."""

    def compile_text(text, fails=False, alone=False):
        (tmp_path / "Test.v").write_text(text)
        library = [] if alone else ["-Q", FOLDER, "JK"]
        done = run("coqc", "-noglob", *library, "Test.v", cwd=tmp_path)
        assert done.returncode == int(fails), done.stderr[-2000:]
        assert fails or not done.stderr
        return done.stderr if fails else done.stdout

    return compile_text


@pytest.fixture(scope="session")
def jkverify(proofs):
    def verify(*paths):
        done = run(FOLDER / "jkverify", *paths)
        return done.returncode, [line.split(": ", 1)[1] for line in done.stdout.splitlines()]

    return verify


@pytest.fixture(scope="session")
def model(proofs):
    """model(name, *integers) is the extracted function's answer, as text."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([FOLDER / "extracted" / "calls"], **pipes) as process:

        def call(name, *arguments):
            print(name, *map(hex, arguments), file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        yield call
