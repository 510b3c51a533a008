"""Taking a range from the depth that it has to the depth that is wanted."""

import logging
import time
from array import array
from collections.abc import Callable, Iterator
from functools import partial

from jkprime.errors import JkprimeError
from jkprime.sequences import Sequence
from jkprime.sieve.costs import WORTH_SAYING, duration, primes_up_to, seconds_a_prime
from jkprime.sieve.store import PAGE, SieveFile, Window
from jkprime.sieve.tasks import LARGEST_LIMIT, WIDEST, Task, engine_name, tasks
from jkprime.workers import Job, Workers

Progress = Callable[[str, float, float, str], None]  # stage, work done, work in all, a note

COUNTING_SHARE = 0.01  # of the time, at most: counting the survivors reads the whole range
ESTIMATED_FROM = 10**8  # steps; fewer are done within half a minute

log = logging.getLogger("jkprime")


def require_bounds(sequence: Sequence, first: int, last: int, limit: int | None) -> None:
    if not 1 <= first <= last <= sequence.largest_k:
        raise JkprimeError(f"k must be between 1 and {sequence.largest_k:,}")
    if limit is not None and not 1 <= limit <= LARGEST_LIMIT:
        raise JkprimeError("the limit must be between 1 and 2^50")


def sieve(
    state: SieveFile,
    first: int,
    last: int,
    limit: int,
    *,
    sequence: str | None = None,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> None:
    """Try every prime up to `limit` on first..last, but for what `state` has already done.

    The sequence is by default that of `state`, which is saved every second or two. Without
    `workers`, this process does the work.
    """
    state.require_sequence(sequence)
    require_bounds(state.sequence, first, last, limit)
    engine = engine_name(engine)
    state.deepen(first, last, 0)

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
            (workers or Workers(1)).run(_jobs(state, part, goal, engine, report))


def _jobs(
    state: SieveFile, window: Window, goal: int, engine: str, report: Callable[[], None]
) -> Iterator[Job]:
    depth = window.depth
    ahead: dict[int, int] = {}  # low: high, for tasks that finished before an earlier one

    def finish(task: Task, words: "array[int]") -> None:
        nonlocal depth
        pairs = isinstance(words, array) and words.typecode == "Q" and len(words) % 2 == 0
        if not (pairs and all(task.first <= k <= task.last for k in words[::2])):
            raise JkprimeError("a worker returned factors that are not those of its task")
        for at in range(
            0, len(words), 2 * PAGE
        ):  # in short transactions, between which others read
            page = words[at : at + 2 * PAGE]
            state.add_factors(zip(page[::2], page[1::2], strict=True))
        ahead[task.low] = task.high
        while depth in ahead:
            depth = ahead.pop(depth)
        state.deepen(task.first, task.last, depth)  # last, so that it never passes the factors
        report()

    for task in tasks(*window, goal, engine, state.sequence.name):
        yield Job(task.run, partial(finish, task))
