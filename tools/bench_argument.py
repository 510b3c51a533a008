"""How much quicker arguments are: python tools/bench_argument.py PATH...   (on Linux)

Runs `jkcheck PATH...`, and gives each file the CPU time since the report before it. Against that
stand the certificate's r doublings, scaled up from samples that are taken meanwhile, so that both
sides meet the same machine. With one file, the time is that of the whole command.
"""

import json
import os
import select
import subprocess
import sys
import time
from pathlib import Path
from typing import IO

from jkcheck import claims, kernel
from jkcheck.formats import parsing, paths

SAMPLE, PAUSE = 4, 50  # doublings, and how many times as long to wait before the next


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    """The CPU time that the process and its ended children have used so far."""
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def certificate_seconds(claim: claims.Argument, reports: IO[bytes]) -> float:
    """Samples until there is a report to read."""
    x = claim.x + 1  # as costly as x itself, whose chain might end before the report comes
    chain = kernel.doublings(claim.subject.value(), claim.A, x, sys.maxsize, lambda: None)
    next(chain)  # Z = 1 makes the first a cheap one
    samples: list[float] = []
    while not samples or not select.select([reports], [], [], PAUSE * samples[-1])[0]:
        started = time.process_time()
        for _ in range(SAMPLE):
            next(chain)
        samples.append(time.process_time() - started)
    return sum(samples) / len(samples) / SAMPLE * int(claim.r)


def main(names: list[str]) -> None:
    """Prints the time for each file of these paths, and for an argument its ratio."""
    files = [
        file
        for name in names
        for file in (paths.walk(name, print) if os.path.isdir(name) else [(name, paths.read(name))])
    ]
    command, before = [sys.executable, "-m", "jkcheck", *names, "--json"], 0.0
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as run:
        assert run.stdout is not None
        for name, blocks in files:
            ((_, claim),) = parsing.parse(blocks)
            full = isinstance(claim, claims.Argument) and certificate_seconds(claim, run.stdout)
            report, now = json.loads(run.stdout.readline()), cpu_seconds(run)
            assert (report["source"], report["status"]) == (name, "argued" if full else "prime")
            taken, before = now - before, now
            ratio = f" against {full:,.0f} s: {full / taken:.0f}x" if full else ""
            print(f"{name}: {report['status']}, {taken:.1f} s{ratio}", flush=True)
    print(f"{len(files)} files, {sum(os.times()[2:4]):.0f} s in all, exit code {run.returncode}")


if __name__ == "__main__":
    main(sys.argv[1:])
