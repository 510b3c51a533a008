"""What people see: progress and messages, both on standard error."""

import logging
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any, TextIO

from jkcheck import console
from jkprime.storage.files import descriptor, is_stream

DELAY = 0.5  # seconds before a bar shows
FIRST_LINE_SECONDS, LINE_SECONDS = 60, 600  # before each line of progress in a log
_DRAWING = threading.RLock()


class Undying:
    """Standard error, such that its death does not stop the work."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> None:
        """Write, if that can be done."""
        with suppress(OSError):
            self._stream.write(text)

    def flush(self) -> None:
        """Flush, if that can be done."""
        with suppress(OSError):
            self._stream.flush()


def say(message: str) -> None:
    """One line on standard error, escaped, that tears no bar and no other line."""
    tqdm = getattr(sys.modules.get("tqdm"), "tqdm", None)
    with tqdm.external_write_mode(file=sys.stderr) if tqdm else _DRAWING:
        console.say(message, sys.stderr)


def summarize(lines: Iterable[str], outputs: Iterable[str | None] = ()) -> None:
    """A command's result, escaped: on standard output, unless one of its files has gone there."""
    taken = any(path == "-" or _is_standard_output(path) for path in outputs if path)
    for line in lines:
        console.say(line, sys.stderr if taken else sys.stdout)


def _is_standard_output(path: str) -> bool:
    with suppress(OSError):
        number = descriptor(path)  # on macOS, /dev/stdout has another device number than its file
        found = os.stat(path) if number is None else os.fstat(number)
        return is_stream(path) and os.path.samestat(found, os.fstat(1))
    return False


def roughly(seconds: float) -> str:
    """A time, in the unit that suits it.

    >>> [roughly(seconds) for seconds in (42.4, 1300, 43000, 1e6)]
    ['42 seconds', '22 minutes', '12 hours', '12 days']
    """
    units = {"days": 86400, "hours": 3600, "minutes": 60}
    unit = next((name for name, size in units.items() if seconds >= 2 * size), "seconds")
    return f"{seconds / units.get(unit, 1):,.0f} {unit}"


class Messages(logging.Handler):
    """Sends the log to standard error, as `say` does."""

    def emit(self, record: logging.LogRecord) -> None:
        """Say one record."""
        say(f"jkprime: {record.getMessage()}")


class Bars:
    """A progress callback that draws a bar for each stage, if standard error is a terminal."""

    def __init__(self) -> None:
        self.enabled = sys.stderr.isatty()
        self._bars: dict[str, Any] = {}
        self._lock = threading.Lock()

    def __call__(self, stage: str, done: float, total: float, note: str = "") -> None:
        """Show that `done` of the stage's `total` is done. Both may be weighted by cost."""
        if not self.enabled:
            return
        from tqdm import tqdm

        tqdm.set_lock(_DRAWING)  # its own is a semaphore, which a signal would leave behind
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

    def __exit__(self, *_: object) -> None:
        with self._lock:
            while self._bars:
                self._bars.popitem()[1].close()


class Lines:
    """The same callback for a log file: a line now and then, at the pace since the stage began."""

    def __init__(self) -> None:
        self._began: dict[str, tuple[float, float]] = {}  # stage: when, and with how much done
        self._due = time.monotonic() + FIRST_LINE_SECONDS

    def __call__(self, stage: str, done: float, total: float, note: str = "") -> None:
        """Say how much is left, if a line is due."""
        now = time.monotonic()
        then, before = self._began.setdefault(stage, (now, done))
        if done >= total:
            del self._began[stage]
        elif now >= self._due and done > before:
            left = timedelta(seconds=round((now - then) * (total - done) / (done - before)))
            line = f"jkprime: {stage}: {done / total:.1%}, {left} left"
            say(f"{line}, {note}" if note else line)
            self._due = now + LINE_SECONDS


@contextmanager
def bars_or_lines() -> Iterator[Bars | Lines]:
    """Progress for a command that is often left running with no terminal."""
    with Bars() as bars:
        yield bars if bars.enabled else Lines()
