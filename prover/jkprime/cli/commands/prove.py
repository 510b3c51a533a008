"""jkprime prove"""

import argparse
import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jkprime.cli.commands import Subparsers, add_command, cores, emit, positive
from jkprime.cli.notation import parse_range
from jkprime.cli.terminal import Bars, say
from jkprime.engines import ENGINES, NO_FFT, fft_available
from jkprime.errors import NotProved
from jkprime.formats.certificates import LARGEST_K, Certificate, census_lines, dumps
from jkprime.formats.journal import journalled
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.proving.run import Progress
from jkprime.proving.verdict import Result, prove
from jkprime.sequences import J
from jkprime.storage.files import atomic_write, require_writable

EXAMPLES = """\
  jkprime prove 1129                     writes J1129.json
  jkprime prove 2^16+1 --json
  jkprime prove 1,111,930 --no-check     minutes to prove; checking takes hours
  jkprime prove 1..2000 -o census.jsonl

After an interruption, the same command resumes.
"""
GROWTH = 3  # the time for a range up to k grows about as this power


def register(subparsers: Subparsers) -> None:
    summary = "decide J_k, or a range of them, and write the certificate"
    parser = add_command(subparsers, "prove", summary, EXAMPLES, run)
    add = parser.add_argument
    add("range", metavar="K|A..B", help="an index, or a range with both ends included")
    add("-o", "--output", metavar="FILE", help="default JK.json or JA-B.jsonl; - prints it")
    add("--engine", choices=ENGINES, default="auto", help="default auto: the faster one")
    add("--no-check", action="store_true", help="do not have jkcheck judge the certificate")
    add("--json", action="store_true", help="print the result as one line of JSON")
    add("--jobs", type=positive, default=cores(), metavar="N", help="cores to use (default: all)")
    add(
        "--checkpoint-steps",
        type=positive,
        metavar="N",
        help="squarings between checkpoints (default: about a minute's worth)",
    )


def run(arguments: argparse.Namespace) -> int:
    first, last = parse_range(arguments.range)
    J.require_index(last, LARGEST_K)
    ranged = ".." in arguments.range
    output = arguments.output or (f"J{first}-{last}.jsonl" if ranged else f"J{first}.json")
    if arguments.engine == "auto" and not fft_available():
        say(f"jkprime: {NO_FFT}; using the slower reference engine")
    with tempfile.TemporaryDirectory() as scratch:
        # What goes to a stream cannot be read back, so the checker is given a copy.
        stream = output == "-" or (Path(output).exists() and not Path(output).is_file())
        path = Path(scratch, "output") if stream else Path(output)
        if output != "-":
            require_writable(output)
        summary = _census(arguments, first, last, path) if ranged else _one(arguments, first, path)
        try:
            summary["checked"] = _check(arguments, path)
        except NotProved:
            _tidy(path)  # resuming would only give the same file again
            raise
        _tidy(path)
        if stream:
            with open(path) as written:
                emit(output, written)
    summary["file"] = output
    line = json.dumps(summary) if arguments.json else _in_words(summary)
    (say if output == "-" else print)(line)
    return 0


def _prove(arguments: argparse.Namespace, k: int, checkpoint: str, progress: Progress) -> Result:
    return prove(
        k,
        engine=arguments.engine,
        checkpoint=checkpoint,
        checkpoint_steps=arguments.checkpoint_steps,
        progress=progress,
        threads=arguments.jobs,
    )


def _one(arguments: argparse.Namespace, k: int, path: Path) -> dict[str, Any]:
    with Bars() as bars:
        result = _prove(arguments, k, f"{path}.checkpoint", bars)
    certificate = result.certificate
    atomic_write(path, dumps(certificate))
    evidence: dict[str, int] = {
        key: int(certificate[key], 16) for key in ("factor", "base") if key in certificate
    }
    return {
        "k": k,
        "status": "prime" if result.prime else "composite",
        "kind": certificate["kind"],
        **evidence,
        "res64": result.res64,
        "engine": result.engine,
        "seconds": round(result.seconds, 3),
    }


def _census(arguments: argparse.Namespace, first: int, last: int, path: Path) -> dict[str, Any]:
    primes: list[int] = []
    started = time.perf_counter()

    def certify(k: int) -> Certificate:
        return _prove(arguments, k, f"{path}.{k}.checkpoint", bars).certificate

    def noted(certificates: Iterator[Certificate]) -> Iterator[Certificate]:
        for certificate in certificates:
            k, before = certificate["k"], (first - 1) ** GROWTH
            if Path(checkpoint := f"{path}.{k}.checkpoint").exists():
                discard_checkpoint(checkpoint)
            primes.extend([k] * (certificate["kind"] == "pomerance"))
            bars("range", k**GROWTH - before, last**GROWTH - before, f"k = {k}")
            yield certificate

    journal = f"{path}.journal"
    with Bars() as bars:
        # The journal is filled first, so that no draft of the output lies open for hours.
        for _ in noted(journalled(journal, first, last, certify)):
            pass
        atomic_write(path, census_lines(first, last, journalled(journal, first, last, certify)))
    seconds = round(time.perf_counter() - started, 3)
    return {"from": first, "to": last, "kind": "census", "primes": primes, "seconds": seconds}


def _check(arguments: argparse.Namespace, path: Path) -> bool:
    if arguments.no_check:
        return False
    from jkprime.judge import judge_file

    judge_file(path, jobs=arguments.jobs, show_progress=True)
    return True


def _tidy(path: Path) -> None:
    discard_checkpoint(f"{path}.checkpoint")
    Path(f"{path}.journal").unlink(missing_ok=True)


def _in_words(summary: dict[str, Any]) -> str:
    if summary["kind"] == "census":
        primes = ", ".join(map(str, summary["primes"])) or "none"
        lines = [f"The k in {summary['from']}..{summary['to']} with J_k prime: {primes}"]
    else:
        why = {
            "pomerance": "",
            "factor": f": {summary.get('factor')} divides it",
            "witness": f": {summary.get('base')} is a strong witness",
        }[summary["kind"]]
        residue = f", RES64 {summary['res64']}" if summary["res64"] else ""
        lines = [f"J_{summary['k']} is {summary['status']}{why}"]
        lines += [f"  prover:      {summary['engine']} engine, {summary['seconds']:.2f} s{residue}"]
    lines += [f"  certificate: {summary['file']}"]
    if summary["checked"]:
        lines += ["  checker:     passed by jkcheck"]
    else:
        lines[0] += " (the prover's claim)"
        lines += ["  checker:     NOT CHECKED (--no-check); run jkcheck on the certificate"]
    return "\n".join(lines)
