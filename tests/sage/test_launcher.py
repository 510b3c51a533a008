"""The scripts as users start them: through the command `sage`, each in a process of its own.

`tox` runs these on passagemath and `tox -e sagemath` on SageMath. Both must write the bytes that
are committed, and so the same bytes.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sage_runner import ROOT, SCRIPTS, json_lines, launcher_command

README_LINES = re.findall(
    r"^\$ sage -python (.*)\n((?:[^$`].*\n)*)", (ROOT / "README.md").read_text(), re.MULTILINE
)


def launch(*words, cwd=ROOT):
    command = [*launcher_command(), *map(str, words)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)


def test_the_readme_has_sage_lines():
    assert {Path(line.split()[0]).stem for line, _ in README_LINES} >= {"derive_tables", "audit"}


@pytest.mark.sage
@pytest.mark.parametrize(("line", "shown"), README_LINES, ids=[line for line, _ in README_LINES])
def test_a_line_of_the_readme(tmp_path, line, shown):
    """In a copy without the tables, which must come back byte for byte."""
    shutil.copytree(SCRIPTS, tmp_path / "sage_scripts")
    left_out = shutil.ignore_patterns("coq", "arguments", "F", "J??????*.json", "tables.json")
    shutil.copytree(ROOT / "proofs", tmp_path / "proofs", ignore=left_out)
    done = launch(*shlex.split(line), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), done.stdout, re.DOTALL)
    if "derive_tables" in line:
        tables = "proofs/tables.json"
        assert (tmp_path / tables).read_bytes() == (ROOT / tables).read_bytes()


@pytest.mark.sage
@pytest.mark.parametrize(
    ("script", "arguments", "committed"),
    [
        ("derive_tables.py", "--sequence F", "proofs/tables-F.json"),
        ("certify.py", "1..60", "tests/samples/sage-census-v1.jsonl"),
    ],
)
def test_the_bytes_are_the_committed_ones(tmp_path, script, arguments, committed):
    assert launch(SCRIPTS / script, *arguments.split(), "-o", tmp_path / "out").returncode == 0
    assert (tmp_path / "out").read_bytes() == (ROOT / committed).read_bytes()


@pytest.mark.sage
def test_the_criterion():
    done = launch(SCRIPTS / "criterion.py", "9..11", "--proof-limit", 100)
    assert [row["condition_i"] for row in json_lines(done.stdout)] == [True, True, False]


@pytest.mark.sage
@pytest.mark.parametrize(
    ("call", "code", "words"),
    [("audit.py --quiet false.txt", 1, "invalid"), ("audit_paper.py --bound 1", 2, "at least")],
)
def test_a_failure_reaches_the_shell(tmp_path, call, code, words):
    (tmp_path / "false.txt").write_text("15,1,2\n")
    script, *arguments = call.split()
    done = launch(SCRIPTS / script, *arguments, cwd=tmp_path)
    assert done.returncode == code and words in done.stdout + done.stderr


def test_the_installer_reuses_a_sagemath_and_names_what_it_lacks(tmp_path):
    def install():
        command = [sys.executable, ROOT / "tools" / "install_sagemath.py", tmp_path]
        return subprocess.run(command, env=os.environ | {"PATH": ""}, capture_output=True)

    assert (done := install()).returncode == 2 and b"no micromamba" in done.stderr
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "sage").touch()
    assert install().returncode == 0
