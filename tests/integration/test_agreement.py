"""One verdict on every J_k up to --bound, from five routes.

Each block of k is a test of its own, so that `pytest --stepwise` resumes a long run.
"""

import subprocess
import sys
from itertools import pairwise

import pytest

from sage_runner import PAPER, json_lines, run_script

pytestmark = pytest.mark.sage

PROOF_LIMIT = 1500  # past this, is_prime(proof=True) is left out on the primes


def pytest_generate_tests(metafunc):
    bound = int(metafunc.config.getoption("bound"))
    ends = [0, *range(1000, bound, 500), bound]
    blocks = [range(low + 1, high + 1) for low, high in pairwise(ends)]
    metafunc.parametrize("ks", blocks, ids=lambda ks: f"{ks[0]}..{ks[-1]}")


def run_module(*arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def succeeded(done):
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def verdicts(done):
    """Whether each J_k is prime, from a checker's report on a valid census."""
    *lines, whole = json_lines(succeeded(done))
    assert whole["status"] == "valid"
    return {line["k"]: {"prime": True, "composite": False}[line["status"]] for line in lines}


def test_all_routes_agree(ks, tmp_path):
    span = f"{ks[0]}..{ks[-1]}"
    ours, sages = tmp_path / "prover.jsonl", tmp_path / "sage.jsonl"
    succeeded(run_module("jkprime", "prove", span, "-o", ours, "--engine=reference", "--no-check"))
    succeeded(run_script("certify.py", span, "-o", sages))

    prime = verdicts(run_module("jkcheck", ours, "--json"))
    assert list(prime) == list(ks)
    assert verdicts(run_module("jkcheck", sages, "--json")) == prime
    assert verdicts(run_script("audit.py", ours, "--json")) == prime

    rows = json_lines(succeeded(run_script("criterion.py", span, "--proof-limit", PROOF_LIMIT)))
    assert {row["k"]: row["is_prime"] for row in rows} == {
        k: None if prime[k] and k > PROOF_LIMIT else prime[k] for k in ks
    }
    assert {row["k"]: row["condition_i"] for row in rows} == {
        k: prime[k] if k > 1 and k % 8 != 0 and k % 24 != 6 else None for k in ks
    }

    printed = [1, *(row["k"] for row in PAPER["table4"])]
    assert [k for k in ks if prime[k]] == [k for k in printed if k in ks]
