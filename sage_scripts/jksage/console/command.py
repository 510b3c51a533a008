"""What the scripts' command lines share: starting, ranges, signals and clean errors."""

import argparse
import io
import operator
import os
import re
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn, SupportsIndex

from cysignals.pysignals import getossignal, setossignal

from jksage.console.outputs import same
from jksage.console.terminal import give_up, say
from jksage.mathematics.sequences import SEQUENCES, Sequence
from jksage.reading.formats import LAST_K
from jksage.seeds import fix_seeds

STOPS = (KeyboardInterrupt, SystemExit)  # how Ctrl-C, and SIGTERM or SIGHUP, arrive under `run`
NUMBER = r"(?:[A-Za-z]_?)?\{?([0-9]{1,3}(?:[,_][0-9]{3}){1,9}|[0-9]{1,30})\}?"


class Parser(argparse.ArgumentParser):
    """A parser whose errors cannot forge a line of output."""

    def error(self, message: str) -> NoReturn:
        """Show the usage and the message, and exit with 2."""
        say(*self.format_usage().splitlines(), f"{self.prog}: error: {message}")
        sys.exit(2)


def parser(docstring: str | None) -> argparse.ArgumentParser:
    """A parser whose help is the script's docstring, up to its doctest."""
    text = (docstring or "").split(">>>")[0]
    return Parser(description=text, formatter_class=argparse.RawDescriptionHelpFormatter)


def add_sequence(parser: argparse.ArgumentParser) -> None:
    """Give the parser the option --sequence."""
    parser.add_argument("--sequence", choices=list(SEQUENCES), help="J_k (the default) or F_k")


def add_range(parser: argparse.ArgumentParser) -> None:
    """Give the parser a range of k, and the option --sequence."""
    parser.add_argument("range", nargs="+", metavar="FROM..TO", help="a range of k, or one k")
    add_sequence(parser)


def k_range(text: str, name: str | None = None) -> tuple[Sequence, range]:
    """The sequence and the k of a typed range. Raises ValueError, with a hint, if it is none.

    The sequence is the one named here or in the text, or else J.

    >>> k_range("1..1,000"), k_range("J_17"), k_range("F_{3}..F_9")
    ((J, range(1, 1001)), (J, range(17, 18)), (F, range(3, 10)))
    """
    match = re.fullmatch(rf"{NUMBER}(?:\s*\.\.\s*{NUMBER})?", text.strip())
    if not match:
        if ends := re.fullmatch(rf"{NUMBER}\s*(?:[-:\u2013\u2026 ]|\.\.\.|to)\s*{NUMBER}", text):
            raise ValueError(f"give one k or one range: did you mean {ends[1]}..{ends[2]}?")
        if "^" in text or "*" in text:
            raise ValueError(f"give the index k in digits, not the number to test, {text[:40]!r}")
        raise ValueError(f"{text[:40]!r} is not a range such as 1..1000")
    names = {*re.findall("[A-Z]", text.upper()), *(name or "")} or {"J"}
    if len(names) > 1 or not names <= SEQUENCES.keys():
        raise ValueError(f"name one sequence, J or F, and not {' and '.join(sorted(names))}")
    sequence = SEQUENCES[names.pop()]
    first, last = (int(re.sub("[,_]", "", end or match[1])) for end in match.groups())
    if not 1 <= first <= last <= LAST_K[sequence.name]:
        raise ValueError(f"a range needs 1 <= FROM <= TO <= {LAST_K[sequence.name]:,}")
    return sequence, range(first, last + 1)


def index(k: SupportsIndex, sequence: Sequence) -> int:
    """k as an int. Raises TypeError if it might need rounding, and ValueError if out of range."""
    k = operator.index(k)
    if not 1 <= k <= LAST_K[sequence.name]:
        raise ValueError(f"k must be from 1 to {LAST_K[sequence.name]:,}")
    return k


def chosen(parser: argparse.ArgumentParser, options: argparse.Namespace) -> tuple[Sequence, range]:
    """What the arguments of `add_range` ask for. Exits with 2 if they are wrong."""
    try:
        return k_range(" ".join(options.range), options.sequence)
    except ValueError as error:
        parser.error(f"argument FROM..TO: {error}")


def exit_code(main: Callable[[], int]) -> int:
    """The code that `main` returns, or the one for whatever stopped it."""
    try:
        try:
            return main()
        finally:
            sys.stdout.flush()
    except OSError as error:
        if not error.filename:
            give_up(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return 141
        say(f"{error.filename or 'error'}: {error.strerror}")
        return 2
    except STOPS as stop:
        if isinstance(code := getattr(stop, "code", None), int):
            return code
        say("interrupted")
        return 130
    except Exception as error:  # Python's own exit code, 1, would read as a verdict
        say(f"stopped by {type(error).__name__}: {error}")
        return 2


def run(main: Callable[[], int]) -> NoReturn:
    """Exit with the code of `main`, turning an error or a signal into a line of text."""
    if sys.stdout is None:  # it was closed: printing must fail, and no file may take its number
        os.dup2(os.open(os.devnull, os.O_RDONLY), 1)
        sys.stdout = open(1, "w")  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            # Sage's handler for Ctrl-C, unlike one in Python, gets out of a long call to PARI.
            setossignal(number, getossignal(signal.SIGINT))
    fix_seeds()
    sys.exit(exit_code(main))


def launch(main: Callable[[], int]) -> None:
    """Run a script's `main`, unless the script is being imported.

    `__name__` cannot tell: Sage's new launcher executes a script inside the module sage.all, and
    leaves its own words in sys.argv.
    """
    script, names = Path(main.__code__.co_filename), main.__globals__
    spec = names.get("__spec__")
    module = sys.modules.get(spec.name) if spec and spec.origin == str(script) else None
    if module and vars(module) is names:
        return
    del sys.argv[: next((i for i, word in enumerate(sys.argv) if same(Path(word), script)), 0)]
    run(main)
