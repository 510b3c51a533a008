"""The course of a search: sieve, test the survivors, have the checker judge the proofs."""

import logging
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain

from jkprime import engines
from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.costs import Costs, best_limit
from jkprime.search.store import SearchFolder, Tally
from jkprime.search.tasks import batches, decide
from jkprime.search.vetting import Judgement, check, vetted
from jkprime.sieve.costs import WORTH_SAYING, duration, seconds_a_prime
from jkprime.sieve.driver import Progress, require_bounds, sieve
from jkprime.sieve.tasks import engine_name
from jkprime.workers import Job, Workers

SHALLOW = 2**7  # enough of a sieve to predict how many k a deep one leaves
SLOW_CHECK = 50_000  # from about this many bits on, the checker takes a minute or more

log = logging.getLogger("jkprime")


def search(
    state: SearchFolder,
    first: int,
    last: int,
    *,
    sequence: str | None = None,
    limit: int | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
    found: Callable[[int], object] | None = None,
    checking: Callable[[int], object] | None = None,
) -> None:
    """Decide every k of first..last that `state` has not decided yet, by default in its sequence.

    The sieve goes to `limit`, or as deep as pays. `checking(k)` is called before a slow check of a
    proof, and `found(k)` once the checker has passed one and that is stored. Without `workers`,
    this process does the work.
    """
    state.require_sequence(sequence)
    require_bounds(state.sequence, first, last, limit)
    engines.engine_name(last, engine, state.sequence.name)
    workers = workers or Workers()
    deepen = partial(sieve, state, workers=workers, progress=progress)
    deepen(first, last, limit or SHALLOW)
    costs = Costs({1: 0.0})
    if due := [tally for tally in state.tallies(first, last) if tally.untested]:
        costs = Costs.measure(state.sequence, due[0].middle, due[-1].middle, engine)
        if limit is None:
            deepen(*_worth_sieving(state, first, last, due, costs))
    meter = _Meter("testing", state.each_untested(first, last), costs, progress)
    _Testing(state, engine, meter, found, checking).run(first, last, workers)
    state.discard_checkpoints()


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
    found: Callable[[int], object] | None
    checking: Callable[[int], object] | None
    primes: int = 0

    def run(self, first: int, last: int, workers: Workers) -> None:
        self.primes = len(self.state.primes(first, last))
        self.meter.advance([], f"{self.primes} primes")
        tests = map(self._test, batches(self.state.each_untested(first, last), self.meter.costs))
        workers.run(chain(map(self._check, self.state.unchecked(first, last)), tests))

    def _test(self, ks: list[int]) -> Job:
        checkpoints: dict[int, str | None] = {k: str(self.state.checkpoint(k)) for k in ks}
        work = partial(decide, checkpoints, self.engine, self.state.sequence.name)
        return Job(work, partial(self._tested, ks))

    def _tested(self, ks: list[int], answer: object) -> list[Job]:
        outcomes = vetted(self.state.sequence, ks, answer)
        with self.state.transaction():
            for outcome in outcomes:
                self.state.add_outcome(outcome)
        for k in ks:
            discard_checkpoint(self.state.checkpoint(k))
        self.meter.advance(ks, f"k = {ks[-1]}, {self.primes} primes")
        return [self._check(k) for k, proof, _, _ in outcomes if proof["kind"] == "pomerance"]

    def _check(self, k: int) -> Job:
        proof, slow = self.state.certificate(k), self.state.sequence.bits(k) >= SLOW_CHECK
        if slow and self.checking:
            self.checking(k)
        work = partial(check, proof, self.state.check_state(k), slow and bool(self.meter.progress))
        return Job(work, partial(self._checked, proof), stays_here=True)

    def _checked(self, proof: Certificate, judgement: Judgement) -> None:
        k = proof["k"]
        if not judgement.prime:
            self.state.discard_check(k)
            discard_checkpoint(self.state.checkpoint(k))
            self.state.forget_test(k)
            raise NotProved(
                f"{judgement.objection}; {self.state.term(k)} is undecided, "
                "and the same command tests it again"
            )
        self.state.mark_prime(k, proof)
        self.state.discard_check(k)
        self.primes += 1
        if self.found:
            self.found(k)


def double_check(
    state: SearchFolder,
    first: int,
    last: int,
    *,
    sample: int | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> dict[int, bool]:
    """Screen a random sample of the composites again: by default 2% of them, and at least 20.

    Those repeated least often go first. Returns, for each k, whether the two runs agree. Where
    they do not, k becomes undecided, and `search` tests it a third time.
    """
    witnessed = state.witnessed(first, last)
    random.shuffle(witnessed)
    witnessed.sort(key=lambda row: row[1])
    ks = sorted(k for k, _ in witnessed[: sample or max(20, len(witnessed) // 50)])
    agreed: dict[int, bool] = {}
    if not ks:
        return agreed
    costs = Costs.measure(state.sequence, ks[0], ks[-1], engine)
    meter = _Meter("double-checking", ks, costs, progress)

    def compare(batch: list[int], answer: object) -> None:
        outcomes = vetted(state.sequence, batch, answer)
        with state.transaction():
            agreed.update({outcome.k: state.add_repeat(outcome) for outcome in outcomes})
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
