"""One kernel call, and how it ended."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from jkcheck.batch.progress import REDRAW_SECONDS, Gauge
from jkcheck.batch.stepping import Position, check_from
from jkcheck.claims import Claim, check, steps
from jkcheck.kernel import Invalid
from jkcheck.memory import require_memory
from jkcheck.report import Status

BYTES_PER_BIT = 6
News = tuple[int, Position | None]  # the steps done, and where a resumed check could go on


class Outcome(NamedTuple):
    """How a check has ended, and why if it has failed."""

    status: Status
    reason: str | None = None


def unfinished(cause: str) -> Outcome:
    """The outcome of a check that this cause has cut short."""
    return Outcome("unreadable", f"the check did not finish: {cause}")


def guarded(work: Callable[[], Status]) -> Outcome:
    """The status that the work returns, or the failure that it raises, as an outcome."""
    try:
        return Outcome(work())
    except Invalid as failure:
        return Outcome("invalid", str(failure))
    except Exception as error:  # out of memory, or a bug: no verdict either way
        return unfinished(f"{type(error).__name__} {error}".strip())


def attempt(claim: Claim, position: Position | None, tell: Callable[[News], object]) -> Outcome:
    """Check a claim, and give news now and then. With a position, it can be resumed."""
    done, told = int(position[0]) if position else 0, time.monotonic()

    def tick() -> None:
        nonlocal done, told
        done += 1
        if time.monotonic() - told > REDRAW_SECONDS:
            told = time.monotonic()
            tell((done, position))

    def note(reached: Position) -> None:
        nonlocal position
        position = reached

    def work() -> Status:
        if steps(claim) > 1:
            require_memory(BYTES_PER_BIT * claim.subject.bits())
        return check(claim, tick) if position is None else check_from(position, claim, tick, note)

    return guarded(work)


@dataclass
class Task:
    """The check of one part of a claim, and what has been heard of it."""

    claim: Claim
    gauge: Gauge
    share: float  # of the gauge
    heavy: bool  # worth another process, and a place in the state
    position: Position | None = None
    outcome: Outcome | None = None
    resumed: bool = False
    steps_done: int = 0

    def hear(self, message: News | Outcome) -> None:
        """Records the message, and moves the gauge."""
        done = total = steps(self.claim)
        if isinstance(message, Outcome):
            self.outcome = message
        else:
            done, self.position = min(message[0], total), message[1]
        self.gauge.done += self.share * (done - self.steps_done) / total
        self.gauge.started = self.gauge.started or time.monotonic()
        self.steps_done = done
