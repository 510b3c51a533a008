"""jkprime prove"""

import argparse
import json
import tempfile
import time
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from jkcheck.memory import require_memory
from jkprime.cli.commands import (
    Subparsers,
    add_command,
    add_sequence,
    cores,
    emit,
    positive,
    require_file,
    resumable,
)
from jkprime.cli.estimates import GROWTH, WORTH_SAYING, checking_seconds, for_a_prime, for_a_range
from jkprime.cli.notation import parse_range
from jkprime.cli.terminal import Bars, Lines, bars_or_lines, roughly, say, summarize
from jkprime.engines import ENGINES, NO_FFT, fft_available
from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, census_lines, dumps
from jkprime.formats.journal import discard_journal, journalled
from jkprime.formats.unchecked import Summary, Unchecked
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.proving.run import Progress
from jkprime.proving.verdict import Result, prove
from jkprime.sequences import Sequence, sequence_named
from jkprime.storage.files import is_stream, locked

EXAMPLES = """\
  jkprime prove 1129                     writes J1129.json
  jkprime prove 2^16+1 --json
  jkprime prove 1,111,930 --no-check     minutes to prove; checking takes hours
  jkprime prove 1..2000 -o census.jsonl
  jkprime prove 123 --sequence F         writes F123.json

After an interruption, the same command resumes.
"""
BYTES_PER_BIT = 10


def register(subparsers: Subparsers) -> None:
    summary = "decide J_k, or a range of them, and write the certificate"
    parser = add_command(subparsers, "prove", summary, EXAMPLES, run)
    add = parser.add_argument
    add("range", metavar="K|A..B", help="an index, or a range with both ends included")
    add_sequence(parser)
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
    sequence = sequence_named(arguments.sequence)
    first, last = parse_range(arguments.range, sequence.name)
    sequence.require_index(last)
    require_memory(BYTES_PER_BIT * sequence.bits(last))
    ranged = ".." in arguments.range
    output = arguments.output or sequence.name + (
        f"{first}-{last}.jsonl" if ranged else f"{first}.json"
    )
    if arguments.engine == "auto" and not fft_available():
        say(f"jkprime: {NO_FFT}; using the slower reference engine")
    require_file(output)
    kept = output != "-" and not is_stream(output)
    # What goes to a stream cannot be read back, so the checker is given a copy.
    with locked(output) if kept else tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "output") if scratch else Path(output)
        work = Work(arguments, sequence, range(first, last + 1), ranged, Unchecked(path), kept)
        summary = {**work.decide(), "file": output}
        if not kept:
            with open(path) as written:
                emit(output, written)
    summarize([json.dumps(summary)] if arguments.json else _in_words(summary), [output])
    return 0


@dataclass
class Work:
    """One run: prove, unless that is saved already, and then check."""

    arguments: argparse.Namespace
    sequence: Sequence
    ks: range
    ranged: bool
    file: Unchecked
    kept: bool  # the file outlives the run, and so the run can be resumed

    def decide(self) -> Summary:
        ends = {"from": self.ks[0], "to": self.ks[-1]} if self.ranged else {"k": self.ks[0]}
        request, path = {"sequence": self.sequence.name, **ends}, self.file.certificate
        summary = self.file.recall(request)
        if summary is None:
            self._announce()
            with resumable() if self.kept else nullcontext(), bars_or_lines() as bars:
                summary = {**request, **(self._census(bars) if self.ranged else self._one(bars))}
        else:
            say(f"jkprime: {path} holds the proof already")
        summary["checked"] = False
        if not self.arguments.no_check:
            self.file.keep(summary)
            advice = f"{path} is saved but NOT CHECKED; the same command goes on checking"
            with resumable(advice) if self.kept else nullcontext():
                summary |= self._check(summary)
        self._tidy()
        return summary

    def _announce(self) -> None:
        if self.ranged:
            what, cost = "the range", for_a_range(self.sequence, self.ks, self.arguments.engine)
        else:
            what = f"if {self.sequence.name}_{self.ks[0]} is prime, it"
            cost = for_a_prime(self.sequence, self.ks[0], self.arguments.engine)
        if cost.proving + cost.checking * (not self.arguments.no_check) >= WORTH_SAYING:
            times = f"{roughly(cost.proving)} to prove and {roughly(cost.checking)} to check"
            say(f"jkprime: {what} takes about {times}, on one core")

    def _prove(self, k: int, checkpoint: str, progress: Progress) -> Result:
        return prove(
            k,
            sequence=self.sequence.name,
            engine=self.arguments.engine,
            checkpoint=checkpoint,
            checkpoint_steps=self.arguments.checkpoint_steps,
            progress=progress,
            threads=self.arguments.jobs,
        )

    def _one(self, bars: Bars | Lines) -> Summary:
        result = self._prove(self.ks[0], f"{self.file.certificate}.checkpoint", bars)
        certificate = result.certificate
        self.file.write_certificate([dumps(certificate)])
        return {
            "status": "prime" if result.prime else "composite",
            "kind": certificate["kind"],
            **{key: int(certificate[key], 16) for key in ("factor", "base") if key in certificate},
            "res64": result.res64,
            "engine": result.engine,
            "seconds": round(result.seconds, 3),
        }

    def _census(self, bars: Bars | Lines) -> Summary:
        first, last, name, path = self.ks[0], self.ks[-1], self.sequence.name, self.file.certificate
        primes, before, started = [], (first - 1) ** GROWTH, time.perf_counter()

        def certify(k: int) -> Certificate:
            return self._prove(k, f"{path}.{k}.checkpoint", bars).certificate

        certificates = partial(journalled, f"{path}.journal", first, last, certify, name)
        # The journal is filled first, so that no draft of the output lies open for hours.
        for k, certificate in enumerate(certificates(), first):
            if Path(checkpoint := f"{path}.{k}.checkpoint").exists():
                discard_checkpoint(checkpoint)
            if certificate["kind"] == "pomerance":
                primes.append(k)
            bars("range", k**GROWTH - before, last**GROWTH - before, f"k = {k}")
        self.file.write_certificate(census_lines(first, last, certificates(), name))
        seconds = round(time.perf_counter() - started, 3)
        return {"kind": "census", "primes": primes, "seconds": seconds}

    def _check(self, summary: Summary) -> Summary:
        from jkprime.judge import Claim, judge_file

        path, jobs = self.file.certificate, self.arguments.jobs
        if self.ranged:
            primes = summary["primes"]
            seconds = for_a_range(self.sequence, self.ks, self.arguments.engine).checking
        else:
            primes = list(self.ks) if summary["status"] == "prime" else []
            seconds = checking_seconds(self.sequence.bits(self.ks[0]), summary["kind"])
        if self.kept and seconds >= WORTH_SAYING:
            say(f"jkprime: the certificate is saved in {path}, and NOT CHECKED yet")
            say(f"jkprime: jkcheck needs about {roughly(seconds)} on one core, and can be resumed")
            if summary["kind"] == "pomerance":
                say(f"jkprime: quicker, if you trust SHA-256: jkprime export {path} --to argument")
        claim, state = Claim(self.sequence.name, self.ks, primes, self.ranged), self.file.state
        try:
            report = judge_file(path, jobs=jobs, show_progress=True, resume=state, claim=claim)
            if not self.file.is_intact():
                raise NotProved(f"{path}: something else has changed it; run this again")
        except NotProved:
            self.file.discard()
            if self.file.is_intact():  # resuming would only give the same file again
                self._tidy()
            raise
        self.file.discard()
        return {"checked": True, **({"resumed": True} if report.resumed else {})}

    def _tidy(self) -> None:
        """Remove what this run has made needless, and no more."""
        if self.ranged:
            discard_journal(f"{self.file.certificate}.journal", len(self.ks))
        else:
            discard_checkpoint(f"{self.file.certificate}.checkpoint")


def _in_words(summary: Summary) -> list[str]:
    if summary["kind"] == "census":
        primes = ", ".join(map(str, summary["primes"])) or "none"
        ks = f"{summary['from']}..{summary['to']}"
        lines = [f"The k in {ks} with {summary['sequence']}_k prime: {primes}"]
    else:
        why = {
            "pomerance": "",
            "factor": f": {summary.get('factor')} divides it",
            "witness": f": {summary.get('base')} is a strong witness",
        }[summary["kind"]]
        residue = f", RES64 {summary['res64']}" if summary["res64"] else ""
        lines = [f"{summary['sequence']}_{summary['k']} is {summary['status']}{why}"]
        lines += [f"  prover:      {summary['engine']} engine, {summary['seconds']:.2f} s{residue}"]
    lines += [f"  certificate: {summary['file']}"]
    if summary["checked"]:
        lines += ["  checker:     passed by jkcheck" + ", resumed" * ("resumed" in summary)]
    else:
        lines[0] += " (the prover's claim)"
        lines += ["  checker:     NOT CHECKED (--no-check); run jkcheck on the certificate"]
    return lines
