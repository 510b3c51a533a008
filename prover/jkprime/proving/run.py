"""Driving a long computation in stretches: retries, checkpoints, progress and stopping."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Generic, SupportsIndex, TypeVar

from jkprime.engines import Arithmetic, Engine
from jkprime.errors import ArithmeticFault, JkprimeError, NotProved
from jkprime.integers import as_integer
from jkprime.proving.checkpoint import Checkpoint

Progress = Callable[[str, int, int], None]  # stage, work done, work in all
RETRIES = 4

A = TypeVar("A", bound=Arithmetic[Any])
S = TypeVar("S", bound=tuple[Any, ...])  # a named tuple that begins with the steps left
# One stretch of work. Wherever it could stop, it yields a call that gives the state reached there.
Stretch = Iterator[Callable[[], S]]

log = logging.getLogger("jkprime")


class Cancelled(Exception):
    """Another thread has made this work needless, or was interrupted."""


def checkpoint_interval(steps: SupportsIndex | None) -> int | None:
    """A caller's `checkpoint_steps` as an `int`. Raises `JkprimeError` if it cannot be one."""
    interval = None if steps is None else as_integer(steps, "checkpoint_steps")
    if interval is not None and interval < 0:
        raise JkprimeError("checkpoint_steps cannot be negative")
    return interval


@dataclass
class Run(Generic[A]):
    """One computation under way on an engine. Messages call it by its `label`."""

    label: str
    engine: A
    checkpoint: Checkpoint
    progress: Progress | None = None
    checkpoint_steps: int | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)

    @property
    def stretch(self) -> int:
        """The squarings between two checkpoints."""
        return self.checkpoint_steps or self.engine.stretch

    def stage(
        self,
        name: str,
        start: Callable[[], S],
        advance: Callable[[S], Stretch[S]],
        restore: Callable[[list[int]], S],
    ) -> S:
        """Advance the state, from the checkpoint's if it has one, until no steps are left.

        A stretch that faults is done again on a safer engine; too many faults raise `NotProved`.
        `restore` builds the state from a checkpoint's integers, or raises `ValueError`.
        """
        state = self.checkpoint.get(name, restore) or start()
        while state[0]:
            state = self._attempt(name, advance, state)
            self.record(name, state)
        return state

    def record(self, name: str, state: tuple[Any, ...] | None) -> None:
        """Save a stage's state, or with None forget the stage."""
        self.checkpoint.update(name, state)
        if self.engine.N.bit_length() > self.stretch:  # a short run is not worth a file
            self.checkpoint.save()

    def _attempt(self, name: str, advance: Callable[[S], Stretch[S]], state: S) -> S:
        for _ in range(RETRIES + 1):
            reached = None
            try:
                for reached in advance(state):  # noqa: B007 (the last is wanted)
                    pass
                assert reached
                return reached()
            except ArithmeticFault as fault:
                log.warning("%s, %s: %s; rolling back", self.label, name, fault)
                self.engine = self.engine.safer()
            except (KeyboardInterrupt, Cancelled):
                if reached and self.checkpoint.path is not None:
                    with suppress(ArithmeticFault):
                        self.checkpoint.update(name, reached())
                raise
        raise NotProved(
            f"{self.label}: the {name} failed {RETRIES + 1} times at the same place; "
            "suspect the hardware, or try --engine reference"
        )

    def report(self, stage: str, done: int, total: int) -> None:
        """Tell the progress callback. Raises `Cancelled` if the work is no longer wanted."""
        if self.cancelled.is_set():
            raise Cancelled
        if self.progress:
            self.progress(stage, int(done), int(total))

    def strides(self, count: int, squarings: int) -> Iterator[int]:
        """A stretch's worth of `count` steps, of so many squarings each, in pieces short enough to
        keep the terminal alive."""
        count = int(min(count, max(2 * self.stretch // squarings, 1)))
        stride = max(2 * self.engine.stride // squarings, 1)
        for done in range(0, count, stride):
            yield min(stride, count - done)


Proof = Run[Engine[Any]]
