"""One kernel call, and how it ended."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from jkcheck.batch.progress import REDRAW_SECONDS, Gauge
from jkcheck.kernel import Invalid, Tick

Check = Callable[[Tick], object]
Outcome = tuple[Literal["passed", "invalid", "unreadable"], str]
PASSED: Outcome = ("passed", "")


def unfinished(cause: str) -> Outcome:
    return "unreadable", f"the check did not finish: {cause}"


def attempt(check: Check, tell: Callable[[int], object]) -> Outcome:
    """The only source of PASSED. Now and then it tells how many steps are done."""
    steps, told = 0, time.monotonic()

    def tick() -> None:
        nonlocal steps, told
        steps += 1
        if time.monotonic() - told > REDRAW_SECONDS:
            told = time.monotonic()
            tell(steps)

    try:
        check(tick)
    except Invalid as failure:
        return "invalid", str(failure)
    except Exception as error:  # out of memory, or a bug: no verdict either way
        return unfinished(f"{type(error).__name__} {error}".strip())
    return PASSED


@dataclass
class Task:
    check: Check
    gauge: Gauge
    share: float = 1.0  # of the gauge
    steps: int = 1
    heavy: bool = False  # worth sending to another process
    outcome: Outcome | None = None
    steps_done: int = 0

    def reach(self, steps: int) -> None:
        steps = min(steps, self.steps)
        self.gauge.advance(self.share * (steps - self.steps_done) / self.steps)
        self.steps_done = steps

    def finish(self, outcome: Outcome) -> None:
        self.reach(self.steps)
        self.outcome = outcome
