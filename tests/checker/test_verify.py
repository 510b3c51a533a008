"""verify.py, the minimal checker. Its vectors are among the killers of test_kernel.py."""

import shutil
import subprocess
import sys

import pytest

from checker_files import ROOT, text
from checker_vectors import F8, P10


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
