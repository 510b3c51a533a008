"""How much quicker an argument is: python tests/checker/bench_argument.py ARGUMENT...

The whole command `jkcheck ARGUMENT`, against the certificate's r doublings. Those are scaled up
from samples that are taken while the command runs, so that both sides meet the same machine.
"""

import os
import subprocess
import sys
import time

from jkcheck import kernel
from jkcheck.formats import parsing, paths

SAMPLE, PAUSE = 8, 20  # doublings, and how many times as long to wait before the next


def measure(path):
    ((_, claim),) = parsing.parse(paths.read(path))
    chain = kernel.doublings(claim.subject.value(), claim.A, claim.x, claim.r, lambda: None)
    next(chain)  # Z = 1 makes the first a cheap one
    samples, before = [], sum(os.times()[2:4])
    command = [sys.executable, "-m", "jkcheck", path, "--expect", "argued", "--quiet"]
    with subprocess.Popen(command) as run:
        while run.poll() is None:
            started = time.process_time()
            for _ in range(SAMPLE):
                next(chain)
            samples.append(time.process_time() - started)
            time.sleep(PAUSE * samples[-1])
    if run.returncode:
        sys.exit(f"{path} has not passed")
    argued, full = sum(os.times()[2:4]) - before, sum(samples) / len(samples) / SAMPLE * claim.r
    return f"d = {len(claim.middles)}, {argued:.1f} s against {full:,.0f} s: {full / argued:.0f}x"


if __name__ == "__main__":
    for path in sys.argv[1:]:
        print(f"{path}: {measure(path)}", flush=True)
