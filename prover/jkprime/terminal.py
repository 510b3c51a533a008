"""What people see: progress bars and messages, both on standard error."""

import logging
import sys
import threading
from types import TracebackType
from typing import Any

DELAY = 0.5  # seconds before a bar shows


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

    def __init__(self, enabled: bool = True) -> None:
        self.enabled = enabled and sys.stderr.isatty()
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
