"""One output file of `jkprime prove`: prove, unless that is saved already, and then check."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from jkprime.cli.commands import resumable
from jkprime.cli.prove import verdicts
from jkprime.cli.prove.verdicts import Contents, Request
from jkprime.cli.terminal import Bars, Lines, bars_or_lines, roughly, say
from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, census_lines, dumps
from jkprime.formats.journal import discard_journal, journalled
from jkprime.formats.unchecked import Summary, Unchecked
from jkprime.proving import estimates
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.proving.run import Progress
from jkprime.proving.verdict import Result, prove
from jkprime.sequences import sequence_named

WORTH_SAYING = 30  # seconds


@dataclass(frozen=True)
class Options:
    """How to prove, and whether to check."""

    engine: str
    jobs: int
    checkpoint_steps: int | None
    check: bool


def announce(what: str, cost: estimates.Forecast, options: Options) -> bool:
    """Say how long the work will take, if that is long. Returns whether it is."""
    if cost.proving + (cost.checking if options.check else 0) < WORTH_SAYING:
        return False
    times = f"{roughly(cost.proving)} to prove and {roughly(cost.checking)} to check"
    say(f"jkprime: {what} takes about {times}, on one core")
    return True


class ProofFile:
    """The certificate or census at `path`, which the caller has locked.

    Unless it is `kept`, the file does not outlive the run, and so the run cannot be resumed.
    """

    def __init__(self, path: Path, request: Request, options: Options, kept: bool = True) -> None:
        self.path, self.request, self.options, self.kept = path, request, options, kept
        self.sequence, self.note = sequence_named(request.sequence), Unchecked(path)

    def decide(self) -> Summary:
        """Write the file and have it checked. Raises `NotProved` if there is no verdict."""
        if (details := self._saved()) is not None:
            try:
                return self._conclude(details) | {"recalled": True}
            except NotProved as refusal:
                say(f"jkprime: {refusal}; proving it afresh")
        details = self._make()
        try:
            return self._conclude(details)
        except NotProved:
            if self.note.is_intact():  # resuming would only give the same file again
                self._tidy()
            raise

    def _saved(self) -> Summary | None:
        """None if the proof has to be made. Otherwise, how it was made, as far as that is known."""
        details = self.note.recall(self.request.subject())
        if details is not None:
            say(f"jkprime: {self.path} holds the proof already")
        return details

    def _resumable(self, *advice: str) -> AbstractContextManager[None]:
        return resumable(*advice) if self.kept else nullcontext()

    def _make(self) -> Summary:
        """Write the file, and return how it was made."""
        ks, engine = self.request.ks, self.options.engine
        if self.request.census:
            announce("the range", estimates.for_many(self.sequence, ks, engine), self.options)
        else:
            cost = estimates.for_a_prime(self.sequence, ks[0], engine)
            announce(f"if {self.sequence.name}_{ks[0]} is prime, it", cost, self.options)
        with self._resumable(), bars_or_lines() as bars:
            return self._make_census(bars) if self.request.census else self._make_one(bars)

    def _prove(self, k: int, checkpoint: str, progress: Progress | None) -> Result:
        return prove(
            k,
            sequence=self.sequence,
            engine=self.options.engine,
            checkpoint=checkpoint,
            checkpoint_steps=self.options.checkpoint_steps,
            progress=progress,
            threads=self.options.jobs,
        )

    def _make_one(self, progress: Progress | None) -> Summary:
        result = self._prove(self.request.ks[0], f"{self.path}.checkpoint", progress)
        self.note.write_certificate([dumps(result.certificate)])
        return {"res64": result.res64, "engine": result.engine, "seconds": round(result.seconds, 3)}

    def _make_census(self, bars: Bars | Lines) -> Summary:
        ks, name, started = self.request.ks, self.sequence.name, time.perf_counter()

        def certify(k: int) -> Certificate:
            return self._prove(k, f"{self.path}.{k}.checkpoint", bars).certificate

        def certificates() -> Iterator[Certificate]:
            return journalled(f"{self.path}.journal", ks[0], ks[-1], certify, name)

        # The journal is filled first, so that no draft of the output lies open for hours.
        for k, _ in enumerate(certificates(), ks[0]):
            if Path(checkpoint := f"{self.path}.{k}.checkpoint").exists():
                discard_checkpoint(checkpoint)
            bars("range", estimates.work(range(ks[0], k + 1)), estimates.work(ks), f"k = {k}")
        self.note.write_certificate(census_lines(ks[0], ks[-1], certificates(), name))
        return {"seconds": round(time.perf_counter() - started, 3)}

    def _conclude(self, details: Summary) -> Summary:
        try:
            read = verdicts.read_claim(self.path, self.request)
            verdict = self._check(read, details) if self.options.check else read.summary
            if not self.note.is_intact():
                raise NotProved(f"{self.path}: something else has changed it; run this again")
        except NotProved:
            self.note.discard()
            raise
        self._tidy()
        return verdict | details

    def _check(self, read: Contents, details: Summary) -> Summary:
        self.note.keep(self.request.subject() | details)
        if self.kept:
            self._announce_check(read.summary["kind"])
        advice = f"{self.path} is saved but NOT CHECKED; the same command goes on checking"
        with self._resumable(advice):
            verdict = verdicts.check(read, self.options.jobs, self.note.state, progress=True)
        self.note.discard()
        return verdict

    def _announce_check(self, kind: str) -> None:
        ks, path = self.request.ks, self.path
        if self.request.census:
            seconds = estimates.for_many(self.sequence, ks, self.options.engine).checking
        else:
            seconds = estimates.checking_seconds(self.sequence.bits(ks[0]), kind)
        if seconds >= WORTH_SAYING:
            say(f"jkprime: the certificate is saved in {path}, and NOT CHECKED yet")
            say(f"jkprime: jkcheck needs about {roughly(seconds)} on one core, and can be resumed")
            if kind == "pomerance":
                say(f"jkprime: quicker, if you trust SHA-256: jkprime export {path} --to argument")

    def _tidy(self) -> None:
        """Remove what this run has made needless, and no more."""
        if self.request.census:
            discard_journal(f"{self.path}.journal", len(self.request.ks))
        else:
            discard_checkpoint(f"{self.path}.checkpoint")
