"""The course of a search: sieve, test the survivors, have the checker judge the proofs."""

import logging
import random
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import SupportsIndex

from jkprime import engines
from jkprime.errors import JkprimeError, NotProved
from jkprime.formats.certificates import Certificate
from jkprime.integers import as_integer
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.checking import Announce, check_job, is_slow
from jkprime.search.costs import Costs, best_limit
from jkprime.search.folder import SearchFolder
from jkprime.search.records import Record
from jkprime.search.tally import Tally
from jkprime.search.tasks import batches, decide
from jkprime.search.vetting import Ruling, vetted
from jkprime.sequences import Sequence
from jkprime.sieve.costs import WORTH_SAYING, duration, seconds_a_prime
from jkprime.sieve.driver import LASTING_DAMAGE, ROUNDS, Progress, require_limit, sieve
from jkprime.sieve.store import require_bounds
from jkprime.sieve.tasks import engine_name
from jkprime.workers import Job, Workers

SHALLOW = 2**7  # enough of a sieve to predict how many k a deep one leaves

log = logging.getLogger("jkprime")


def search(
    state: SearchFolder,
    first: SupportsIndex,
    last: SupportsIndex,
    *,
    sequence: str | Sequence | None = None,
    limit: SupportsIndex | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
    found: Announce | None = None,
    checking: Announce | None = None,
) -> None:
    """Decide every k of first..last that `state` has not decided yet, and store the results there.

    What is stored already is verified again, and a k with a bad row is decided again. jkcheck
    judges each stored proof again too, unless it has 50,000 bits or more and its row is intact.

    `sequence` is by default that of `state`. The sieve goes to `limit`, or as deep as pays. The
    tests run on `engine` ("auto", "fft" or "reference"), and on `workers` or else in this process.
    `progress(stage, done, total, note)` is called as the work goes on, `checking(k)` before a slow
    check of a proof, and `found(k)` once a new prime has been passed by jkcheck and stored.

    Returns nothing: ask `state`, or `summarize`. Raises `NotProved` if a worker's result is
    refused, and `JkprimeError` for a bad argument or a state that cannot be used.
    """
    state.require_sequence(sequence)
    first, last = require_bounds(state.sequence, first, last)
    depth = SHALLOW if limit is None else require_limit(limit)
    engines.engine_name(last, engine, state.sequence.name)
    workers = workers or Workers()
    deepen = partial(sieve, state, workers=workers, progress=progress)
    for _ in range(ROUNDS):
        deepen(first, last, depth)
        costs = Costs({1: 0.0})
        if due := [tally for tally in state.tallies(first, last) if tally.untested]:
            costs = Costs.measure(state.sequence, due[0].middle, due[-1].middle, engine)
            if limit is None:
                deepen(*_worth_sieving(state, first, last, due, costs))
        meter = _Meter("testing", state.each_untested(first, last), costs, progress)
        _Testing(state, engine, meter, found, checking).run(first, last, workers)
        if not state.undecided(first, last):  # a row may have been damaged during the run
            state.discard_checkpoints()
            return
    raise JkprimeError(f"{state.name}: {LASTING_DAMAGE}")


def _worth_sieving(
    state: SearchFolder, first: int, last: int, due: list[Tally], costs: Costs
) -> tuple[int, int, int]:
    """The span of the windows that still hold untested k, and the best limit for it."""
    start, end = due[0].stretch.first, due[-1].stretch.last
    live = [w for w in state.windows(first, last) if w.last >= start and w.first <= end]
    first, last = live[0].first, live[-1].last
    a_prime = seconds_a_prime(first, last, engine_name(), state.sequence.name)
    limit = best_limit(((t.untested * costs(t.middle), t.stretch.depth) for t in due), a_prime)
    # The measurements waver, and a restart should not add a doubling each time that they do.
    if limit == 2 * (depth := state.depth(first, last)):
        limit = depth
    return first, last, limit


class _Meter:
    """Progress through some k, each weighted by its cost."""

    def __init__(self, stage: str, ks: Iterable[int], costs: Costs, progress: Progress | None):
        self.stage, self.costs, self.progress = stage, costs, progress
        self.done, self.total, self.left = 0.0, 0.0, 0
        for k in ks:
            self.total += costs(k)
            self.left += 1
        if self.total >= WORTH_SAYING:
            log.info("%s %s k takes about %s", stage, f"{self.left:,}", duration(self.total))

    def advance(self, ks: list[int], note: str) -> None:
        self.left -= len(ks)
        self.done = self.done + sum(map(self.costs, ks)) if self.left else self.total
        if self.progress and self.total:
            self.progress(self.stage, self.done, self.total, note)


@dataclass
class _Testing:
    state: SearchFolder
    engine: str
    meter: _Meter
    found: Announce | None
    checking: Announce | None
    primes: int = 0

    def run(self, first: int, last: int, workers: Workers) -> None:
        stored = [each for each in self.state.records(first, last) if each.verdict != "composite"]
        waiting = [record for record in stored if record.verdict == "unchecked"]
        doubted = [record for record in stored if self._is_doubted(record)]
        self.primes = len(stored) - len(waiting)
        self.meter.advance([], f"{self.primes} primes")
        tests = map(self._test, batches(self.state.each_untested(first, last), self.meter.costs))
        checks = (self._check(record.certificate, "unchecked") for record in waiting)
        rechecks = (self._check(record.certificate, "prime") for record in doubted)
        # The old primes come last, so that a search that is often restarted pays for them once.
        workers.run(chain(checks, tests, rechecks))

    def _is_doubted(self, record: Record) -> bool:
        believed = record.sealed and is_slow(self.state, record.k)
        return record.verdict == "prime" and not believed and not self.state.is_passed(record)

    def _test(self, ks: list[int]) -> Job:
        checkpoints: dict[int, str | None] = {k: str(self.state.checkpoint(k)) for k in ks}
        work = partial(decide, checkpoints, self.engine, self.state.sequence.name)
        return Job(work, partial(self._tested, ks))

    def _tested(self, ks: list[int], answer: object) -> list[Job]:
        findings = vetted(self.state.sequence, ks, answer)
        with self.state.transaction():
            for finding in findings:
                self.state.add_outcome(finding)
        for k in ks:
            discard_checkpoint(self.state.checkpoint(k))
        self.meter.advance(ks, f"k = {ks[-1]}, {self.primes} primes")
        proofs = [each.certificate for each in findings if each.certificate["kind"] == "pomerance"]
        return [self._check(proof, None) for proof in proofs]

    def _check(self, proof: Certificate, stored_as: str | None) -> Job:
        """`stored_as` is the verdict that an earlier run left, or None for a new proof."""
        finish = partial(self._checked, proof, stored_as)
        return check_job(self.state, proof, finish, self.checking, bool(self.meter.progress))

    def _checked(self, proof: Certificate, stored_as: str | None, ruling: Ruling) -> None:
        k, term = proof["k"], self.state.term(proof["k"])
        if (objection := ruling.objection) is not None:
            self.state.discard_check(k)
            discard_checkpoint(self.state.checkpoint(k))
            self.state.forget_test(k)
            if stored_as is None:
                raise NotProved(
                    f"{objection}; {term} is undecided, and the same command tests it again"
                )
            log.warning("%s: damaged: %s; %s is tested again", self.state.name, objection, term)
            return
        self.state.accept(proof, ruling.resumed)
        self.state.discard_check(k)
        if stored_as != "prime":
            self.primes += 1
            if self.found:
                self.found(k)


def double_check(
    state: SearchFolder,
    first: SupportsIndex,
    last: SupportsIndex,
    *,
    sample: SupportsIndex | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, bool]:
    """Screen a random `sample` of the witnessed composites of first..last again, imported or not.

    The sample is by default 2% of them, and at least 20. Those repeated least often go first.
    `engine`, `workers` and `progress` are as for `search`.

    Returns, for each k of the sample, whether the two runs agree, and False for each k with a bad
    row. Where it is False, k is undecided, and `search` tests it again. Raises as `search` does.
    """
    first, last = require_bounds(state.sequence, first, last)
    if (size := 0 if sample is None else as_integer(sample, "sample")) < 0:
        raise JkprimeError("the sample cannot be negative")
    witnessed = state.witnessed(first, last)
    random.shuffle(witnessed)
    witnessed.sort(key=lambda row: row[1])
    ks = sorted(k for k, _ in witnessed[: size or max(20, len(witnessed) // 50)])
    agreed = dict.fromkeys(state.damage(first, last), False)
    if not ks:
        return agreed
    costs = Costs.measure(state.sequence, ks[0], ks[-1], engine)
    meter = _Meter("double-checking", ks, costs, progress)

    def compare(batch: list[int], answer: object) -> None:
        findings = vetted(state.sequence, batch, answer)
        with state.transaction():
            agreed.update({finding.k: state.add_repeat(finding) for finding in findings})
        for k in batch:
            if not agreed[k]:
                log.warning("%s: RES64 MISMATCH between two runs; neither is kept", state.term(k))
        meter.advance(batch, f"k = {batch[-1]}")

    # No checkpoints: a repeat must not start from anything that the first run left.
    name = state.sequence.name
    (workers or Workers()).run(
        Job(partial(decide, dict.fromkeys(batch), engine, name), partial(compare, batch))
        for batch in batches(ks, costs)
    )
    return dict(sorted(agreed.items()))
