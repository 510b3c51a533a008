"""Taking a range from the depth that it has to the depth that is wanted."""

import time
from array import array
from collections.abc import Callable, Iterator
from functools import partial

from jkprime.errors import JkprimeError
from jkprime.formats.certificates import LARGEST_K
from jkprime.sieve.store import SieveFile, Window
from jkprime.sieve.tasks import LARGEST_LIMIT, WIDEST, Task, engine_name, primes_up_to, tasks
from jkprime.workers import Job, Workers

Progress = Callable[[str, float, float, str], None]  # stage, work done, work in all, a note

COUNTING_SHARE = 0.01  # of the time, at most: counting the survivors reads the whole range


def require_bounds(first: int, last: int, limit: int | None) -> None:
    if not 1 <= first <= last <= LARGEST_K:
        raise JkprimeError(f"k must be between 1 and {LARGEST_K:,}")
    if limit is not None and not 1 <= limit <= LARGEST_LIMIT:
        raise JkprimeError("the limit must be between 1 and 2^50")


def sieve(
    state: SieveFile,
    first: int,
    last: int,
    limit: int,
    *,
    engine: str = "auto",
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> None:
    """Try every prime up to `limit` on first..last, but for what `state` has already done.

    The state is saved every second or two. Without `workers`, this process does the work.
    """
    require_bounds(first, last, limit)
    engine = engine_name(engine)
    state.deepen(first, last, 0)

    def due() -> list[Window]:
        return [window for window in state.windows(first, last) if window.depth < limit]

    def work_left() -> float:
        power = 0.5 if engine == "native" else 1
        return sum(
            float((window.last - window.first + 1) ** power)
            * (primes_up_to(limit) - primes_up_to(window.depth))
            for window in due()
        )

    total, survivors, next_count = work_left(), 0, time.monotonic()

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
        ks, factors = words[::2], words[1::2]
        if len(ks) != len(factors) or not all(task.first <= k <= task.last for k in ks):
            raise JkprimeError("a worker returned factors that are not those of its task")
        ahead[task.low] = task.high
        while depth in ahead:
            depth = ahead.pop(depth)
        with state.transaction():
            state.add_factors(zip(ks, factors, strict=True))
            state.deepen(task.first, task.last, depth)
        report()

    for task in tasks(*window, goal, engine):
        yield Job(task.run, partial(finish, task))
