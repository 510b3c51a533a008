"""Driving a long computation in stretches: retries, checkpoints, progress and cancelling."""

import logging
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from jkprime.engines import Engine
from jkprime.errors import ArithmeticFault, NotProved
from jkprime.proving.checkpoint import Checkpoint, State

Progress = Callable[[str, int, int], None]  # stage, work done, work in all
RETRIES = 4

log = logging.getLogger("jkprime")


class Cancelled(Exception):
    """Another thread has made this work needless."""


@dataclass
class Run:
    engine: Engine[Any]
    checkpoint: Checkpoint
    progress: Progress | None = None
    checkpoint_steps: int | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)

    @property
    def stretch(self) -> int:
        return self.checkpoint_steps or self.engine.stretch

    def stage(
        self, name: str, start: Callable[[], State], advance: Callable[[State], State]
    ) -> State:
        """Advance the state until its first entry, the steps left, is 0."""
        state = self.checkpoint.stages.get(name) or start()
        while state[0]:
            state = self._attempt(name, advance, state)
            self.checkpoint.update(name, state, write=self.engine.k > self.stretch)
        return state

    def _attempt(self, name: str, advance: Callable[[State], State], state: State) -> State:
        for _ in range(RETRIES + 1):
            try:
                return advance(state)
            except ArithmeticFault as fault:
                log.warning("J_%d, %s: %s; rolling back", self.engine.k, name, fault)
                self.engine = self.engine.safer()
        raise NotProved(
            f"J_{self.engine.k}: the {name} failed {RETRIES + 1} times at the same place; "
            "suspect the hardware, or try --engine reference"
        )

    def report(self, stage: str, done: int, total: int) -> None:
        if self.cancelled.is_set():
            raise Cancelled
        if self.progress:
            self.progress(stage, int(done), int(total))

    def strides(self, count: int) -> Iterator[int]:
        """Cut `count` steps into pieces short enough to keep the terminal alive."""
        for done in range(0, count, self.engine.stride):
            yield int(min(self.engine.stride, count - done))
