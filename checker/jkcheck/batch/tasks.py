"""One kernel call, and how it ended."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from jkcheck.batch.progress import REDRAW_SECONDS, Gauge
from jkcheck.batch.stepping import Position, check_from
from jkcheck.claims import Claim
from jkcheck.kernel import Invalid
from jkcheck.memory import require_memory
from jkcheck.report import Status

BYTES_PER_BIT = 6


class Outcome(NamedTuple):
    status: Status
    reason: str | None = None


class News(NamedTuple):  # how far a check has come
    steps: int
    position: Position | None


def unfinished(cause: str) -> Outcome:
    return Outcome("unreadable", f"the check did not finish: {cause}")


def guarded(check: Callable[[], Status]) -> Outcome:
    try:
        return Outcome(check())
    except Invalid as failure:
        return Outcome("invalid", str(failure))
    except Exception as error:  # out of memory, or a bug: no verdict either way
        return unfinished(f"{type(error).__name__} {error}".strip())


def attempt(claim: Claim, position: Position | None, tell: Callable[[News], object]) -> Outcome:
    """Check a claim, and give news now and then. With a position, it can be resumed."""
    steps, told = int(position[0]) if position else 0, time.monotonic()

    def tick() -> None:
        nonlocal steps, told
        steps += 1
        if time.monotonic() - told > REDRAW_SECONDS:
            told = time.monotonic()
            tell(News(steps, position))

    def note(reached: Position) -> None:
        nonlocal position
        position = reached

    def check() -> Status:
        if claim.steps() > 1:
            require_memory(BYTES_PER_BIT * claim.subject.bits())
        return claim.check(tick) if position is None else check_from(position, claim, tick, note)

    return guarded(check)


@dataclass
class Task:
    claim: Claim
    gauge: Gauge
    share: float  # of the gauge
    heavy: bool  # worth another process, and a place in the state
    position: Position | None = None
    outcome: Outcome | None = None
    resumed: bool = False
    steps_done: int = 0

    def hear(self, message: News | Outcome) -> None:
        steps = total = self.claim.steps()
        if isinstance(message, News):
            steps, self.position = min(message.steps, total), message.position
        else:
            self.outcome = message
        self.gauge.done += self.share * (steps - self.steps_done) / total
        self.gauge.started = self.gauge.started or time.monotonic()
        self.steps_done = steps
