"""Time the installed jkprime against an earlier commit's, the two taking turns on one core.

    python tools/compare_speed.py 1173903            whole runs of four short proofs
    python tools/compare_speed.py 1173903 --sweep    samples of J_k and F_k, up to 2^20 bits

Each figure is the earlier build's CPU time over this one's, so above 1 this one is faster. It is
the median over pairs of turns that follow each other. JKPRIME_ISA chooses the instruction set.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PRIMES = [10484, 17807, 31324, 53849]
SWEEP_BITS = [round(2 ** (eighths / 8)) for eighths in range(91, 161)]  # from 2656 to 2^20
OPERATIONS = ["squaring", "alpha step", "doubling", "doubling with y", "set-up"]

Build = Callable[..., Any]  # calls a function of this file, by name, in that build's process


def time_proof(k: int) -> dict[str, Any]:
    """Prove J_k, and return the CPU seconds of its screening and of it all, and what it found."""
    from jkprime import prove

    times = {}

    def progress(stage: str, done: int, total: int) -> None:
        if stage == "screening" and done == total:
            times["screening"] = time.process_time() - start

    start = time.process_time()
    result = prove(k, engine="fft", progress=progress)
    times["proof"] = time.process_time() - start
    return {**times, "found": [result.certificate, result.res64]}


@lru_cache(maxsize=1)
def _operations(sequence: str, k: int) -> dict[str, Callable[[], object]]:
    from gmpy2 import mpz

    from jkprime.engines import make_engine, nearest_usable

    term = nearest_usable(k, sequence)
    engine, value = make_engine(term, "fft"), mpz(3) ** term.bits % term.N
    x = engine.load(value)
    y = engine.power(x, "1")
    count = max(2**21 // term.bits, 2)  # about a millisecond of each

    def set_up() -> None:
        fresh = make_engine(term, "fft")
        fresh.store(fresh.load(value))

    return {
        "squaring": lambda: engine.power(x, "01" * 2 * count),
        "alpha step": lambda: engine.chain(x, y, False, 2 * count),
        "doubling": lambda: engine.chain(x, y, True, count),
        "doubling with y": lambda: engine.doublings(x, y, x, count // 2),
        "set-up": set_up,
    }


def time_operation(sequence: str, k: int, name: str) -> float:
    """Return the CPU seconds of a short run of one operation, on the first usable term from k."""
    operation = _operations(sequence, k)[name]
    start = time.process_time()
    operation()
    return time.process_time() - start


def serve() -> None:
    """Answer each line of standard input, which is a call as a JSON list."""
    functions: dict[str, Build] = {"time_proof": time_proof, "time_operation": time_operation}
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(functions[name](*arguments)), flush=True)


@contextmanager
def running(python: str, environment: dict[str, str]) -> Iterator[Build]:
    """Start this file in another Python, and yield the `Build` that calls it."""
    command, pipe = [python, __file__, "--serve"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, text=True) as process:

        def call(*request: object) -> Any:
            assert process.stdin and process.stdout
            print(json.dumps(request), file=process.stdin, flush=True)
            answer = process.stdout.readline()
            if not answer:
                raise SystemExit(f"the build in {python} failed at {request}")
            return json.loads(answer)

        yield call


def install(commit: str, folder: Path) -> Path:
    """Build the commit inside `folder`, and return the folder that holds its packages."""
    archive, packages = folder / "source.tar", folder / "packages"
    if subprocess.run(
        ["git", "archive", "--prefix=source/", "-o", archive, commit], cwd=ROOT
    ).returncode:
        raise SystemExit(f"git cannot find the commit {commit}")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--target", packages, archive], check=True)
    return packages


def turns(earlier: Build, current: Build, rounds: int, *request: object) -> list[tuple[Any, Any]]:
    """Return each round's two answers, the earlier build's first. The builds lead in turn."""
    pairs = []
    for i in range(rounds):
        order = (current, earlier) if i % 2 else (earlier, current)
        answers = {build: build(*request) for build in order}
        pairs.append((answers[earlier], answers[current]))
    return pairs


def row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    texts = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print("| " + " | ".join(texts) + " |", flush=True)


def compare_proofs(earlier: Build, current: Build, ks: list[int], rounds: int) -> None:
    """Print the table of whole runs. Exits if the two builds find different things."""
    row("k", "Screening (s)", "Speed-up", "Whole proof (s)", "Speed-up")
    row(*["---:"] * 5)
    ratios: dict[str, list[float]] = {"screening": [], "proof": []}
    for k in ks:
        pairs = turns(earlier, current, rounds, "time_proof", k)
        if any(old["found"] != new["found"] for old, new in pairs):
            raise SystemExit(f"the builds differ in the certificate or the RES64 of J_{k}")
        if "screening" not in pairs[0][1]:
            raise SystemExit(f"J_{k} has a small factor, so there is nothing to time")
        cells: list[object] = []
        for work, so_far in ratios.items():
            so_far.append(median(old[work] / new[work] for old, new in pairs))
            cells += [f"{median(new[work] for _, new in pairs):.3g}", so_far[-1]]
        row(k, *cells)
    row(
        "Geometric mean",
        "",
        geometric_mean(ratios["screening"]),
        "",
        geometric_mean(ratios["proof"]),
    )


def sweep(earlier: Build, current: Build, sizes: list[int], rounds: int) -> None:
    """Print the speed-up of each operation at each size, and then the least for each."""
    row("Sequence", "k", *OPERATIONS)
    row("---", *["---:"] * (1 + len(OPERATIONS)))
    table = []
    for bits in sizes:
        for sequence, k in (("J", bits), ("F", bits // 2)):
            ratios = []
            for name in OPERATIONS:
                count = min(rounds, 3) if name == "set-up" else rounds  # it takes far longer
                pairs = turns(earlier, current, count, "time_operation", sequence, k, name)
                ratios.append(median(old / new for old, new in pairs))
            row(sequence, k, *ratios)
            table.append(ratios)
    row("Least", "", *map(min, zip(*table, strict=True)))


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    earlier_build = parser.add_mutually_exclusive_group(required=True)
    earlier_build.add_argument("commit", nargs="?", help="the earlier commit, which will be built")
    earlier_build.add_argument("--python", help="or a Python in which it is installed already")
    earlier_build.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--sweep", action="store_true", help="sample operations at many sizes")
    parser.add_argument("--sizes", type=int, nargs="+", metavar="K", help="in place of the usual")
    parser.add_argument("--rounds", type=int, default=15, metavar="N", help="default 15")
    arguments = parser.parse_args()
    if arguments.serve:
        return serve()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    with ExitStack() as stack:
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        if arguments.commit:
            folder = Path(stack.enter_context(TemporaryDirectory()))
            environment["PYTHONPATH"] = str(install(arguments.commit, folder))
        if hasattr(os, "sched_setaffinity"):  # both processes inherit it
            os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
        earlier = stack.enter_context(running(arguments.python or sys.executable, environment))
        current = stack.enter_context(running(sys.executable, dict(os.environ)))
        if arguments.sweep:
            sweep(earlier, current, arguments.sizes or SWEEP_BITS, arguments.rounds)
        else:
            compare_proofs(earlier, current, arguments.sizes or PRIMES, arguments.rounds)


if __name__ == "__main__":
    main()
