"""Shared by the prover's tests."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PRIMES = ROOT / "proofs" / "primes"
JKPRIME = [sys.executable, "-m", "jkprime"]
TABLE_4 = [
    row["k"] for row in json.loads((ROOT / "sage_scripts/paper_values.json").read_text())["table4"]
]


def shipped(k):
    return (PRIMES / f"J{k}.json").read_text()


def jkprime(*words, cwd, **options):
    done = subprocess.run(
        [*JKPRIME, *map(str, words)], cwd=cwd, capture_output=True, text=True, **options
    )
    assert "Traceback" not in done.stderr
    return done
