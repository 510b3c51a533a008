"""Shared by the prover's tests."""

import itertools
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
A269627 = [9, 123, 3585, 16253, 17145, 79023, 100619, 501823, 696123]  # the published prime F_k


def in_A269627_class(k):
    classes = "9 19 39 45 59 63 67 85 105 123 129 133 159 169 173 181 183 221 223 225 229"
    return str(k % 240) in classes.split()


def shipped(k):
    return (PRIMES / f"J{k}.json").read_text()


def jkprime(*words, cwd, **options):
    done = subprocess.run(
        [*JKPRIME, *map(str, words)], cwd=cwd, capture_output=True, text=True, **options
    )
    assert "Traceback" not in done.stderr
    return done


def sabotage(monkeypatch, name, calls, damage):
    """Damage the result of these calls of a native function. Returns the calls that were hit."""
    from jkprime import _fft

    real, counter, hit = getattr(_fft, name), itertools.count(), []

    def faulty(transform, x, *rest):
        roundoff, call = real(transform, x, *rest), next(counter)
        if call in calls:
            hit.append(call)
            damage(x)
        return roundoff

    monkeypatch.setattr(_fft, name, faulty)
    return hit


def flip(x):
    x[17] ^= 4


def zero(x):
    for i in range(len(x)):
        x[i] = 0


def interrupt_after(reports, error=KeyboardInterrupt):
    """A `progress` that lets so many reports pass."""
    left = iter(range(reports))

    def progress(*_):
        if next(left, None) is None:
            raise error

    return progress
