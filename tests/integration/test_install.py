"""tox installs a wheel with the native code. This is the other way: a git URL, and no compiler."""

import os
import subprocess
import sys

from prover_support import ROOT, jkprime, shipped


def test_without_a_compiler_it_installs_runs_and_says_so(tmp_path):
    target = tmp_path / "site"
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *options, "-t", target, f"git+{ROOT.as_uri()}"],
        env=os.environ | {"CC": "no-compiler", "CXX": "no-compiler"},
        check=True,
    )
    here = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    done = jkprime("prove", 2734, **here)
    assert "not installed" in done.stderr
    assert "reference engine" in done.stdout
    assert (tmp_path / "J2734.json").read_text() == shipped(2734)
    assert jkprime("prove", 2734, "--engine", "fft", **here).returncode == 2
    for words in (["jkcheck", "J2734.json"], ["jkprime", "sieve", "1..100", "--limit", "1000"]):
        subprocess.run([target / "bin" / words[0], *words[1:]], check=True, **here)
