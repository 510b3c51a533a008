"""One module for each subcommand. Its `register` sets `run`, which returns the exit code."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from jkprime.cli.notation import parse_integer
from jkprime.errors import JkprimeError
from jkprime.sequences import SEQUENCES
from jkprime.storage.files import atomic_write, require_apart

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(
    subparsers: Subparsers,
    name: str,
    summary: str,
    examples: str,
    run: Callable[[argparse.Namespace], int],
) -> argparse.ArgumentParser:
    """Add a command that `run` carries out, and return its parser."""
    parser = subparsers.add_parser(
        name,
        help=summary,
        description=summary[0].upper() + summary[1:] + ".",
        epilog="examples:\n" + examples,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.set_defaults(run=run)
    return parser


def add_sequence(parser: argparse.ArgumentParser) -> None:
    """Add the option --sequence."""
    help = "F is F_k = Norm(1 - 4 alpha^k), alpha = (1 + sqrt(-15))/2 (default: J)"
    parser.add_argument("--sequence", choices=SEQUENCES, default="J", help=help)


def positive(text: str) -> int:
    """An argparse type: an integer of at least 1, as people type it."""
    try:
        value = parse_integer(text)
    except JkprimeError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if value < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not at least 1")
    return value


@contextmanager
def resumable(advice: str = "the same command goes on from the last saved point") -> Iterator[None]:
    """What to say if the work inside is interrupted. The innermost has the word."""
    try:
        yield
    except KeyboardInterrupt as stop:
        vars(stop).setdefault("advice", advice)
        raise


def require_file(output: str | None, *inputs: str) -> None:
    """Raise `JkprimeError` unless `emit` can write there, and will destroy nothing."""
    require_apart([None if output == "-" else output], inputs)


def emit(output: str | None, pieces: Iterable[str]) -> None:
    """Write to a file, or to standard output if there is none or it is "-"."""
    if output in (None, "-"):
        sys.stdout.writelines(pieces)
    else:
        atomic_write(str(output), pieces)
