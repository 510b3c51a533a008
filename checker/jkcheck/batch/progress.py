"""The progress line. No verdict depends on this file."""

import os
import sys
import time
from contextlib import suppress
from dataclasses import dataclass

from jkcheck.console import escape, warn

QUIET_SECONDS = 1.0  # a shorter check shows nothing
REDRAW_SECONDS = 0.2
FIRST_LINE_SECONDS, LINE_SECONDS = 60, 600  # in a log


@dataclass
class Gauge:
    """How far a certificate or a census has come, from 0 to 1."""

    label: str
    done: float = 0.0
    skipped: float = 0.0  # done by an earlier run, and so no guide to the pace
    started: float | None = None


class Progress:
    """On standard error: one line that is redrawn on a terminal, and elsewhere a line now and then.
    A stream that has died does not stop the work."""

    def __init__(self, wanted: bool) -> None:
        self.enabled = wanted and sys.stderr is not None
        self.redraws = self.enabled and sys.stderr.isatty()
        self.width, self.due = 0, 0.0

    def show(self, gauge: Gauge) -> None:
        """Shows the gauge and the time left, if that is due."""
        if not self.enabled or gauge.started is None or gauge.done <= gauge.skipped:
            return
        now, done = time.monotonic(), min(gauge.done, 0.999)
        quiet = QUIET_SECONDS if self.redraws else FIRST_LINE_SECONDS
        if now - gauge.started < quiet or now < self.due:
            return
        self.due = now + (REDRAW_SECONDS if self.redraws else LINE_SECONDS)
        left = round((now - gauge.started) * (1 - done) / (gauge.done - gauge.skipped))
        clock = f"{left // 3600}:{left // 60 % 60:02}:{left % 60:02}"
        text = f"checking {escape(gauge.label)}: {done:.1%}, {clock} left"
        with suppress(OSError):
            if self.redraws:
                columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
                text = text[1 - columns :]  # a line that wraps could not be erased
                self.width = max(self.width, len(text))  # first: Ctrl-C may come next
                print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)
            else:
                warn(text)

    def clear(self) -> None:
        """Erases the line on a terminal, so that a report can take its place."""
        if self.width:
            with suppress(OSError):
                print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)
            self.width, self.due = 0, 0.0
