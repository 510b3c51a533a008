"""tox installs a wheel with the native code. These are the other ways, and they compile nothing."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

import pytest

import jkcheck.cli.command
from jkprime import __version__, errors
from jkprime.cli.command import COMMANDS, build_parser
from prover_support import ROOT, jkprime, shipped

OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--no-cache-dir"]
# Its output changes with the header, as a real one's would.
COMPILER = """#!/bin/sh
while [ $# -gt 0 ] && [ "$1" != -o ]; do shift; done
[ $# = 0 ] || cp prover/native/fft/plan.hpp "$2"
"""


def pip(*words, **variables):
    command = [sys.executable, "-m", "pip", *map(str, words), *OFFLINE]
    subprocess.run(command, env=os.environ | variables, check=True)


@pytest.fixture
def source(tmp_path):
    """A copy of the project, less the large proofs."""
    ignored = shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info", "*.vo", "[JF]*.json*")
    return shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)


def test_a_second_build_sees_a_changed_header(source, tmp_path):
    (tmp_path / "cc").write_text(COMPILER)
    (tmp_path / "cc").chmod(0o755)
    tools = dict.fromkeys(("CC", "CXX", "LDSHARED", "LDCXXSHARED"), str(tmp_path / "cc"))
    for header in "first", "second":
        (source / "prover/native/fft/plan.hpp").write_text(header)
        pip("wheel", source, "-w", tmp_path / header, **tools)
        with zipfile.ZipFile(next((tmp_path / header).iterdir())) as wheel:
            name = "jkprime/_fft" + sysconfig.get_config_var("EXT_SUFFIX")
            assert wheel.read(name) == header.encode()


def test_a_missing_header_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(sysconfig, "get_path", lambda _: str(tmp_path))
    assert "Python.h" in errors.not_built("it")
    (tmp_path / "Python.h").touch()
    assert "Python.h" not in errors.not_built("it")


def test_the_help_names_no_file_of_the_checkout():
    parsers = build_parser()._subparsers._group_actions[0].choices
    helps = [parsers[name].format_help() for name in COMMANDS]
    helps += [build_parser().format_help(), jkcheck.cli.command.parser().format_help()]
    assert not re.search("docs/|proofs/|sage_scripts/", "".join(helps))


def test_there_is_no_symbolic_link(source):
    """A zip download or a clone on Windows would break it."""
    assert [
        path for path in source.rglob("*") if (ROOT / path.relative_to(source)).is_symlink()
    ] == []


def test_one_version():
    stated = re.search('^version = "(.*)"', (ROOT / "pyproject.toml").read_text(), re.M)[1]
    assert stated == __version__ == jkcheck.__version__


def test_the_sdist_is_whole_and_installs_without_a_compiler(source, tmp_path):
    script = "from setuptools import build_meta; build_meta.build_sdist('..')"
    subprocess.run([sys.executable, "-c", script], cwd=source, check=True, capture_output=True)
    sdist, target = next(tmp_path.glob("*.tar.gz")), tmp_path / "site"
    with tarfile.open(sdist) as archive:
        held = {Path(*Path(name).parts[1:]) for name in archive.getnames()}
    endings = (".py", ".json", ".jsonl", ".md", ".v", ".inc", ".hpp", ".cpp", ".sqlite", "")
    files = (path for path in source.rglob("*") if path.is_file() and path.suffix in endings)
    assert {path.relative_to(source) for path in files if ".egg-info" not in str(path)} <= held
    pip("install", "-t", target, sdist, CC="no-compiler", CXX="no-compiler")
    here = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}
    done = jkprime("prove", 2734, **here)
    assert "not installed" in done.stderr
    assert "reference engine" in done.stdout
    assert (tmp_path / "J2734.json").read_text() == shipped(2734)
    assert jkprime("prove", 2734, "--engine", "fft", **here).returncode == 2
    assert "Module Statements." in jkprime("export", "J2734.json", "--to", "coq", **here).stdout
    assert jkprime("prove", 9, "--sequence", "F", **here).returncode == 0
    for words in (["jkcheck", "J2734.json"], ["jkprime", "sieve", "1..100", "--limit", "1000"]):
        subprocess.run([target / "bin" / words[0], *words[1:]], check=True, **here)
