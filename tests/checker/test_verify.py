"""verify.py, the minimal checker. Its vectors are among the killers of test_kernel.py."""

import json
import random
import shutil
import subprocess
import sys

import pytest

from checker_files import HEAD, ROOT, hexed, statuses, text
from checker_killers import exit_code_and_output, load
from checker_vectors import F8, P10, S49, W14, by_n
from jkcheck import check_text, verify


@pytest.mark.parametrize(
    ("file", "code", "said"),
    [
        ((ROOT / "proofs/primes/J1129.json").read_text(), 0, "J_1129 is prime\n"),
        (text(F8), 0, "J_8 is composite\n"),
        (text(P10 | {"r": 9}), 1, "invalid: Z = 0 comes before r doublings\n"),
        (text(P10) + text(F8), 2, ""),
    ],
    ids=["prime", "composite", "invalid", "two"],
)
def test_it_runs_with_the_kernel_alone(tmp_path, file, code, said):
    for name in "verify.py", "kernel.py":
        shutil.copy(ROOT / "checker" / "jkcheck" / name, tmp_path)
    (tmp_path / "file").write_text(file)
    script = "import runpy, sys; sys.modules['jkcheck'] = None; del sys.argv[0];"
    script += "runpy.run_path('verify.py', run_name='__main__')"
    for command in ["verify.py", "file"], ["-c", script, "verify.py", "file"]:
        done = subprocess.run([sys.executable, *command], cwd=tmp_path, capture_output=True)
        assert (done.returncode, done.stdout.decode()) == (code, said)


def test_it_is_short_and_tells_how_to_call_it():
    done = subprocess.run([sys.executable, verify.__file__], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("usage: python verify.py FILE")
    assert len((ROOT / "checker/jkcheck/verify.py").read_text().splitlines()) < 100


def odd_files():
    values = [None, True, 0, 8.0, float("nan"), -1e999, "", "J", "\ud800", [], {}, [[]], [{}], "ab"]
    values += [json.loads("[" * deep + "]" * deep) for deep in (30, 31, 32)]
    values += [{"x": 0, "r": 1}, [{"x": 0, "r": 1, "meta": 0}]]
    rng = random.Random(22)
    for claim in P10, S49, F8, W14, by_n(P10):
        document = hexed(HEAD | claim)
        for key in sorted({*document, "n", "k", "points", "sequence", "meta", "comment"}):
            for value in *values, *([value] for value in values):
                yield json.dumps(document | {key: value})
        for _ in range(400):
            file = json.dumps(document | {"meta": {"a": [1, "b"], "b": 2}})
            at = rng.randrange(len(file) + 1)
            patch = rng.choice([*'{}[]",:\\-+._e0xa# \n\r\0\f\ufeff\u0661', "", "NaN"])
            yield file[:at] + patch + file[at + rng.randrange(2) :]


def test_it_accepts_nothing_that_jkcheck_refuses():
    module, accepted = load("verify"), 0
    for file in odd_files():
        code, said = exit_code_and_output(module, file)
        if code == 0:
            assert statuses(check_text(file)) == [said.split()[-1]], file
            accepted += 1
    assert accepted > 300
