"""The developers' tools that compare two builds must notice when the builds differ."""

import json
import runpy
import subprocess
import sys

import pytest

from prover_support import ROOT

COMPARE, PROCESSORS = ROOT / "tools/compare_speed.py", ROOT / "tools/other_processors.py"


@pytest.mark.parametrize(("option", "last_row"), [([], "Geometric mean"), (["--sweep"], "Least")])
def test_a_build_can_be_timed_against_itself(option, last_row):
    words = ["--python", sys.executable, "--sizes", "2734", "--rounds", "1", *option]
    table = subprocess.check_output([sys.executable, COMPARE, *words], text=True, timeout=300)
    assert " 2734 |" in table
    assert table.splitlines()[-1].startswith(f"| {last_row} |")


def test_a_speed_up_is_the_earlier_time_over_the_current(capsys):
    def build(seconds, found):
        return lambda *request: {"screening": seconds, "proof": 3, "found": found}

    compare = runpy.run_path(str(COMPARE))["compare_proofs"]
    compare(build(3, "same"), build(2, "same"), [17], 3)
    assert "| 17 | 2 | 1.50 | 3 | 1.00 |" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="the builds differ"):
        compare(build(3, "one"), build(2, "another"), [17], 3)


@pytest.mark.parametrize(
    ("found", "status", "passes"), [("right", 0, True), ("wrong", 0, False), ("right", 1, False)]
)
def test_another_build_must_agree_and_pass_the_tests(monkeypatch, found, status, passes):
    def build(folder):
        answer = json.dumps([str(folder / "_fft.so"), {"J_17": found}])
        python = folder / "python"
        python.write_text(f"#!/bin/sh\n[ $1 = -m ] && exit {status}\necho '{answer}'\n")
        python.chmod(0o755)
        return python

    check = runpy.run_path(str(PROCESSORS))["check"]
    monkeypatch.setitem(check.__globals__, "build_with_clang", build)
    assert check("clang", {"J_17": "right"}) is passes
