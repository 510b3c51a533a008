"""What people see: progress and messages, both on standard error."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from types import TracebackType
from typing import Any

DELAY = 0.5  # seconds before a bar shows
LINE_SECONDS = 600  # between two lines of progress in a log


def say(message: str) -> None:
    """A line on standard error that does not tear a bar."""
    if "tqdm" in sys.modules:
        sys.modules["tqdm"].tqdm.write(message, file=sys.stderr)
    else:
        print(message, file=sys.stderr)


class Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"jkprime: {record.getMessage()}")


class Bars:
    """A progress callback `(stage, done, total)` that draws a bar for each stage under way.

    It draws nothing unless standard error is a terminal. `done` may be weighted by cost.
    """

    def __init__(self) -> None:
        self.enabled = sys.stderr.isatty()
        self._bars: dict[str, Any] = {}
        self._lock = threading.Lock()

    def __call__(self, stage: str, done: float, total: float, note: str = "") -> None:
        if not self.enabled:
            return
        from tqdm import tqdm

        with self._lock:
            if stage not in self._bars:
                self._bars[stage] = tqdm(
                    desc=stage,
                    initial=done,
                    total=total,
                    leave=False,
                    delay=DELAY,
                    smoothing=0.02,
                    dynamic_ncols=True,
                    bar_format="{desc}: {percentage:5.1f}%|{bar}| {remaining} left{postfix}",
                )
            bar = self._bars[stage]
            bar.total = total
            bar.set_postfix_str(note, refresh=False)
            bar.update(min(done, total) - bar.n)
            if done >= total:
                self._bars.pop(stage).close()

    def __enter__(self) -> "Bars":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        with self._lock:
            while self._bars:
                self._bars.popitem()[1].close()


class Lines:
    """The same callback for a log file: a line now and then, at the pace since the stage began."""

    def __init__(self) -> None:
        self._began: dict[str, tuple[float, float]] = {}  # stage: when, and with how much done
        self._due = time.monotonic() + LINE_SECONDS

    def __call__(self, stage: str, done: float, total: float, note: str = "") -> None:
        now = time.monotonic()
        then, before = self._began.setdefault(stage, (now, done))
        if done >= total:
            del self._began[stage]
        elif now >= self._due and done > before:
            left = timedelta(seconds=round((now - then) * (total - done) / (done - before)))
            say(f"jkprime: {stage}: {done / total:.1%}, {left} left" + f", {note}" * bool(note))
            self._due = now + LINE_SECONDS


@contextmanager
def bars_or_lines() -> Iterator[Bars | Lines]:
    """Progress for a command that is often left running with no terminal."""
    with Bars() as bars:
        yield bars if bars.enabled else Lines()
