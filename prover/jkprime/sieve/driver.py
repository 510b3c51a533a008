"""Taking a range from the depth that it has to the depth that is wanted."""

import logging
import time
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from typing import SupportsIndex

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer
from jkprime.sequences import Sequence
from jkprime.sieve.costs import WORTH_SAYING, duration, primes_up_to, seconds_a_prime
from jkprime.sieve.store import SieveFile, require_bounds
from jkprime.sieve.tasks import LARGEST_LIMIT, WIDEST, Piece, engine_name, tasks
from jkprime.sieve.windows import PAGE, Window
from jkprime.workers import Job, Workers

Progress = Callable[[str, float, float, str], None]  # stage, work done, work in all, a note

COUNTING_SHARE = 0.01  # of the time, at most: counting the survivors reads the whole range
ESTIMATED_FROM = 10**8  # steps; fewer are done within half a minute
ROUNDS = 3  # of working and then verifying what is stored, before damage is taken to be lasting
LASTING_DAMAGE = "rows keep going bad; suspect the disk or the memory"

log = logging.getLogger("jkprime")


def require_limit(limit: SupportsIndex) -> int:
    """Return the limit as a plain integer. Raises `JkprimeError` if no sieve can reach it."""
    if not 1 <= (bound := as_integer(limit, "limit")) <= LARGEST_LIMIT:
        raise JkprimeError("the limit must be between 1 and 2^50")
    return bound


def sieve(
    state: SieveFile,
    first: SupportsIndex,
    last: SupportsIndex,
    limit: SupportsIndex,
    *,
    sequence: str | Sequence | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> None:
    """Try every prime up to `limit` on first..last, and store each k's least factor in `state`.

    What `state` has done already is not done again, unless a stored factor proves false. The state
    is saved every second or two. `sequence` is by default its own. `engine` is "auto", "native" or
    "reference". Without `workers`, this process does the work. `progress(stage, done, total, note)`
    is called after each piece of work.

    Returns nothing: ask `state` for its `survivors` and `factors`. Raises `JkprimeError` for a bad
    argument, another sequence than that of `state`, or a worker's false factor.
    """
    state.require_sequence(sequence)
    first, last = require_bounds(state.sequence, first, last)
    limit, engine = require_limit(limit), engine_name(engine)
    state.deepen(first, last, 0)
    state.mend(first, last)
    for _ in range(ROUNDS):
        if state.depth(first, last) >= limit:
            return
        _deepen(state, first, last, limit, engine, workers or Workers(), progress)
        state.mend(first, last)  # a row may have been damaged during the run
    if state.depth(first, last) < limit:
        raise JkprimeError(f"{state.name}: {LASTING_DAMAGE}")


def _deepen(
    state: SieveFile,
    first: int,
    last: int,
    limit: int,
    engine: str,
    workers: Workers,
    progress: Progress | None,
) -> None:
    def due() -> list[Window]:
        return [window for window in state.windows(first, last) if window.depth < limit]

    def primes_left(window: Window) -> float:
        return primes_up_to(limit) - primes_up_to(window.depth)

    def work_left() -> float:
        power = 0.5 if engine == "native" else 1
        return sum(float((w.last - w.first + 1) ** power) * primes_left(w) for w in due())

    total, survivors, next_count = work_left(), 0, time.monotonic()
    if total >= ESTIMATED_FROM:
        a_prime = partial(seconds_a_prime, engine=engine, sequence=state.sequence.name)
        seconds = sum(a_prime(w.first, w.last) * primes_left(w) for w in due())
        if seconds >= WORTH_SAYING:
            log.info("sieving to %s takes about %s", f"{limit:,}", duration(seconds))

    def report() -> None:
        nonlocal survivors, next_count
        if progress:
            left, started = work_left(), time.monotonic()
            if started >= next_count or not left:
                survivors = last - first + 1 - state.count_factors(first, last)
                next_count = started + (time.monotonic() - started) / COUNTING_SHARE
            progress("sieving", total - left, total, f"{survivors:,} survivors")

    while windows := due():
        # The shallowest window catches up with the next depth, and may then join its neighbour.
        window = min(windows, key=lambda window: window.depth)
        goal = min((other.depth for other in windows if other.depth > window.depth), default=limit)
        for start in range(window.first, window.last + 1, WIDEST):
            part = Window(start, min(start + WIDEST - 1, window.last), window.depth)
            workers.run(_jobs(state, part, goal, engine, report))


def _jobs(
    state: SieveFile, window: Window, goal: int, engine: str, report: Callable[[], None]
) -> Iterator[Job]:
    depth = window.depth
    ahead: dict[int, int] = {}  # low: high, for tasks that finished before an earlier one

    def finish(task: Piece, words: "array[int]") -> None:
        nonlocal depth
        pairs = isinstance(words, array) and words.typecode == "Q" and len(words) % 2 == 0
        if not (pairs and all(task.first <= k <= task.last for k in words[::2])):
            raise JkprimeError("a worker returned factors that are not those of its task")
        for at in range(0, len(words), 2 * PAGE):  # others read between these transactions
            page = words[at : at + 2 * PAGE]
            state.add_factors(zip(page[::2], page[1::2], strict=True))
        ahead[task.low] = task.high
        while depth in ahead:
            depth = ahead.pop(depth)
        state.deepen(task.first, task.last, depth)  # last, so that it never passes the factors
        report()

    for task in tasks(*window, goal, engine, state.sequence.name):
        yield Job(task.run, partial(finish, task))
