"""The course of a search: sieve, test the survivors, have the checker judge the proofs."""

import logging
import random
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

from jkprime import engines
from jkprime.errors import NotProved
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.search.costs import Costs, best_limit
from jkprime.search.store import Outcome, SearchFolder
from jkprime.search.tasks import batches, decide, refusal, vetted
from jkprime.sieve import tasks as sieve_tasks
from jkprime.sieve.driver import Progress, require_bounds, sieve
from jkprime.workers import Job, Workers

SHALLOW = 2**7  # enough of a sieve to predict how many k a deep one leaves
SLOW_CHECK = 50_000  # from about this k on, the checker takes a minute or more

log = logging.getLogger("jkprime")


def search(
    state: SearchFolder,
    first: int,
    last: int,
    *,
    limit: int | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
    found: Callable[[int], object] | None = None,
) -> None:
    """Decide every k of first..last that `state` has not decided yet.

    The sieve goes to `limit`, or as deep as pays. `found(k)` is called once the checker has passed
    the proof of J_k and that is stored. Without `workers`, this process does the work.
    """
    require_bounds(first, last, limit)
    engines.engine_name(last, engine)
    workers = workers or Workers()
    deepen = partial(sieve, state, workers=workers, progress=progress)
    deepen(first, last, limit or SHALLOW)
    costs = Costs({1: 0.0})
    if untested := state.untested(first, last):
        costs = Costs.measure(untested[0], untested[-1], engine)
        if limit is None:
            deepen(*_worth_sieving(state, first, last, costs))
    _Testing(state, first, last, costs, engine, progress, found).run(workers)
    state.discard_checkpoints()


def _worth_sieving(
    state: SearchFolder, first: int, last: int, costs: Costs
) -> tuple[int, int, int]:
    """The stretch of the windows that still hold untested k, and the best limit for it."""
    live = [(w, ks) for w in state.windows(first, last) if (ks := state.untested(w.first, w.last))]
    first, last = live[0][0].first, live[-1][0].last
    a_prime = sieve_tasks.seconds_a_prime(first, last, sieve_tasks.engine_name())
    limit = best_limit(((costs(k), window.depth) for window, ks in live for k in ks), a_prime)
    # The measurements waver, and a restart should not add a doubling each time that they do.
    if limit == 2 * (depth := state.depth(first, last)):
        limit = depth
    return first, last, limit


class _Meter:
    """Progress through a list of k, each weighted by its cost."""

    def __init__(self, stage: str, ks: Iterable[int], costs: Costs, progress: Progress | None):
        self.stage, self.costs, self.progress = stage, costs, progress
        self.done, self.total = 0.0, sum(map(costs, ks))

    def advance(self, ks: Iterable[int], note: str) -> None:
        self.done += sum(map(self.costs, ks))
        if self.progress and self.total:
            self.progress(self.stage, self.done, self.total, note)


class _Testing:
    def __init__(
        self,
        state: SearchFolder,
        first: int,
        last: int,
        costs: Costs,
        engine: str,
        progress: Progress | None,
        found: Callable[[int], object] | None,
    ) -> None:
        self.state, self.costs, self.engine, self.found = state, costs, engine, found
        self.untested, self.unchecked = state.untested(first, last), state.unchecked(first, last)
        self.primes = len(state.primes(first, last))
        self.meter = _Meter("testing", self.untested, costs, progress)

    def run(self, workers: Workers) -> None:
        self.meter.advance([], f"{self.primes} primes")
        tests = map(self._test, batches(self.untested, self.costs))
        workers.run(chain(map(self._check, self.unchecked), tests))

    def _test(self, ks: Sequence[int]) -> Job:
        checkpoints: dict[int, str | None] = {k: str(self.state.checkpoint(k)) for k in ks}
        return Job(partial(decide, checkpoints, self.engine), partial(self._tested, ks))

    def _tested(self, ks: Sequence[int], outcomes: Sequence[Outcome]) -> list[Job]:
        outcomes = vetted(ks, outcomes)
        with self.state.transaction():
            for outcome in outcomes:
                self.state.add_outcome(outcome)
        for k in ks:
            discard_checkpoint(self.state.checkpoint(k))
        self.meter.advance(ks, f"k = {ks[-1]}, {self.primes} primes")
        return [self._check(k) for k, proof, _, _ in outcomes if proof["kind"] == "pomerance"]

    def _check(self, k: int) -> Job:
        if k >= SLOW_CHECK:
            log.info("J_%d has a proof, not yet checked; jkcheck is judging it", k)
        work = partial(refusal, self.state.certificate(k))
        return Job(work, partial(self._checked, k), stays_here=True)

    def _checked(self, k: int, reason: str | None) -> None:
        if reason is not None:
            discard_checkpoint(self.state.checkpoint(k))
            self.state.forget_test(k)
            raise NotProved(f"{reason}; J_{k} is undecided, and the same command tests it again")
        self.state.mark_prime(k)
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
    costs = Costs.measure(ks[0], ks[-1], engine)
    meter = _Meter("double-checking", ks, costs, progress)

    def compare(batch: Sequence[int], outcomes: Sequence[Outcome]) -> None:
        outcomes = vetted(batch, outcomes)
        with state.transaction():
            agreed.update({outcome.k: state.add_repeat(outcome) for outcome in outcomes})
        for k in batch:
            if not agreed[k]:
                log.warning("J_%d: RES64 MISMATCH between two runs; neither result is kept", k)
        meter.advance(batch, f"k = {batch[-1]}")

    # No checkpoints: a repeat must not start from anything that the first run left.
    (workers or Workers()).run(
        Job(partial(decide, dict.fromkeys(batch), engine), partial(compare, batch))
        for batch in batches(ks, costs)
    )
    return dict(sorted(agreed.items()))
