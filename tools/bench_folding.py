"""What folding buys: python tools/bench_folding.py [CERTIFICATE] [ROUNDS]

Times the whole jkcheck command against a bare gmpy2 loop that makes the same doublings with `%`.
Both are CPU times. The two share one core at the same time, so that other load slows both alike.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from gmpy2 import mpz

from jkcheck.kernel import J

DEFAULT = Path(__file__).resolve().parents[1] / "proofs" / "primes" / "J36397.json"


def baseline(n: int, A: int, x: int, r: int) -> float:
    """The usual step: five products, each reduced once."""
    C, X, Z = (A + 2) * pow(4, -1, n) % n, x, mpz(1)
    started = time.process_time()
    for _ in range(r):
        plus, minus = (X + Z) ** 2 % n, (X - Z) ** 2 % n
        cross = plus - minus
        X, Z = plus * minus % n, cross * ((minus + C * cross) % n) % n
    assert Z == 0
    return time.process_time() - started


def side_by_side(path: str, *claim: int) -> tuple[float, float]:
    """The CPU seconds of the bare loop on the claim (n, A, x, r), and of jkcheck on its file."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    arguments = [sys.executable, "-m", "jkcheck", path, "--expect", "prime", "--quiet"]
    with subprocess.Popen(arguments) as command:
        plain = baseline(*claim)
    assert command.returncode == 0
    return plain, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main(path: str = str(DEFAULT), rounds: str = "3") -> None:
    """Prints the two times and their ratio for each round, and then the median ratio."""
    certificate = json.loads(Path(path).read_text())
    k, r = certificate["k"], certificate["r"]
    A, x = (mpz(certificate[key][2:], 16) for key in "Ax")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    ratios = []
    for _ in range(int(rounds)):
        plain, whole = side_by_side(path, J(k), A, x, r)
        ratios.append(plain / whole)
        print(f"k = {k}: loop with % {plain:.2f} s, jkcheck {whole:.2f} s, ratio {ratios[-1]:.2f}")
    print(f"median ratio {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
