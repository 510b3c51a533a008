"""Text that is safe to show, and the progress line. No verdict depends on this file."""

import os
import sys
import time
from dataclasses import dataclass

QUIET_SECONDS = 1.0  # a shorter check shows nothing
REDRAW_SECONDS = 0.2


def escape(text: str) -> str:
    r"""No control character survives, so that a file or its name cannot forge a verdict.

    >>> print(escape("a\x1b[2K\rb"))
    a\x1b[2K\rb
    """
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


@dataclass
class Gauge:
    """How far a certificate or a census has come, from 0 to 1."""

    label: str
    done: float = 0.0
    started: float | None = None

    def advance(self, share: float) -> None:
        self.done += share
        self.started = self.started or time.monotonic()


class Progress:
    """One line on standard error, if that is a terminal."""

    def __init__(self, wanted: bool) -> None:
        self.enabled = wanted and sys.stderr is not None and sys.stderr.isatty()
        self.width, self.drawn = 0, 0.0

    def show(self, gauge: Gauge) -> None:
        if not self.enabled or gauge.started is None or gauge.done <= 0:
            return
        now, done = time.monotonic(), min(gauge.done, 0.999)
        if now - gauge.started < QUIET_SECONDS or (
            self.width and now - self.drawn < REDRAW_SECONDS
        ):
            return
        left = round((now - gauge.started) * (1 - done) / done)
        clock = f"{left // 3600}:{left // 60 % 60:02}:{left % 60:02}"
        text = f"{escape(gauge.label)}: {done:.1%}, {clock} left"
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        text = text[1 - columns :]  # a line that wraps could not be erased
        self.width, self.drawn = max(self.width, len(text)), now  # first: Ctrl-C may come next
        print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)
            self.width = 0
