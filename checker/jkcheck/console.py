"""Safe text, signals and dead streams, for jkcheck and jkprime. No verdict depends on this file."""

import argparse
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import NoReturn, TextIO


def escape(text: str) -> str:
    """No control character survives, so that a file or its name cannot forge a verdict."""
    return re.sub("[^ -~]", lambda c: c[0] if c[0].isprintable() else ascii(c[0])[1:-1], text)


def say(text: str, stream: TextIO | None) -> None:
    """One line, whatever the text holds. Nothing that happens to standard error stops the work."""
    if stream is not None:
        encoding = stream.encoding or "ascii"
        safe = escape(text).encode(encoding, "backslashreplace").decode(encoding)
        with suppress(OSError) if stream is sys.stderr else nullcontext():
            print(safe, file=stream, flush=True)


def warn(text: str) -> None:
    """Says the text on standard error, in jkcheck's name."""
    say(f"jkcheck: {text}", sys.stderr)


class Parser(argparse.ArgumentParser):
    """A parser of options whose errors are safe to print."""

    def error(self, message: str) -> NoReturn:
        """Prints the usage and the escaped message, and exits with 2."""
        super().error(escape(message))  # a file name that starts with - is echoed here


@contextmanager
def signals_as_ctrl_c() -> Iterator[None]:
    """SIGTERM and SIGHUP raise KeyboardInterrupt, with the signal's number. Under nohup, SIGHUP
    stays ignored. A second one is ignored too, so that it cannot spoil the saving."""

    def interrupt(number: int, _: object) -> None:
        for other in taken:
            signal.signal(other, signal.SIG_IGN)
        raise KeyboardInterrupt(number)

    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    taken = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    with ExitStack() as ending:
        for number in taken:
            ending.callback(signal.signal, number, signal.SIG_DFL)
            signal.signal(number, interrupt)
        yield


def settle_streams() -> None:
    """Python would try a dead stream again as it exits, and change the exit code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def signal_code(stop: KeyboardInterrupt) -> int:
    """The exit code for the signal that raised this interrupt."""
    return 128 + int(stop.args[0] if stop.args else signal.SIGINT)
