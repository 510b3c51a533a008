"""Messages that cannot forge a line, and that cannot stop the work."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO


def escaped(text: object) -> str:
    r"""The text with escapes for newlines and terminal controls, which a file's name can hold.

    >>> print(escaped("a\nJ_99 is prime"))
    a\nJ_99 is prime
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def give_up(stream: TextIO) -> None:
    """Send a broken stream nowhere, or Python's last flush would change the exit code."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


class Messages(io.StringIO):
    """Standard error, if anyone is there."""

    def write(self, text: str) -> int:
        """Pass the text on, and return its length."""
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except OSError:
            give_up(sys.stderr)
        return len(text)


def say(*lines: object) -> None:
    """Write each line, escaped, to standard error. Nothing is raised if that is broken."""
    Messages().write("".join(escaped(line) + "\n" for line in lines))
