"""The `jkprime` command."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stderr
from importlib import import_module
from typing import TextIO, cast

from jkcheck.console import Parser, settle_streams, signal_code, signals_as_ctrl_c
from jkprime import __version__
from jkprime.cli.terminal import Messages, Undying, say
from jkprime.errors import JkprimeError, NotProved

COMMANDS = ("prove", "value", "show", "export", "sieve", "search", "status", "bench")
EPILOG = """\
examples:
  jkprime prove 1129                     write J1129.json and have jkcheck judge it
  jkprime prove 1..2000 -o census.jsonl  decide every J_k of a range
  jkprime show J1129.json                explain a certificate
  jkprime search 1..30000 --dir hunt     sieve, screen and prove; stop and resume at will

exit codes: 0 done (prime or composite), 1 not proved, 2 bad input, 130 interrupted
"""


def build_parser(commands: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    """The parser for these commands, whose modules it imports."""
    parser: argparse.ArgumentParser = Parser(
        prog="jkprime",
        description="Prove or refute the primality of J_k = Norm(1 + 2 alpha^k),\n"
        "where alpha = (1 + sqrt(-7))/2.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"jkprime {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in commands:
        import_module(f"jkprime.cli.commands.{name}").register(subparsers)
    return parser


def _run(words: list[str]) -> int:
    if sys.stdout is None:
        raise JkprimeError("standard output is closed")
    # Importing only the command that runs keeps start-up short.
    named = [word for word in words[:1] if word in COMMANDS]
    parser = build_parser(named or COMMANDS)
    arguments, surplus = parser.parse_known_args(words)
    if "indices" in arguments and not any(word.startswith("-") for word in surplus):
        arguments.indices += surplus  # argparse stops a list of words at the first option
    elif surplus:
        hint = "; give one index, or a range like 1000..2000" if surplus[0][:1].isdigit() else ""
        parser.error(f"unrecognized arguments: {' '.join(surplus)}{hint}")
    status: int = arguments.run(arguments)
    sys.stdout.flush()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line `argv`, by default the process's own, and return its exit code.

    An error is printed, not raised; but bad usage and --help raise `SystemExit`.
    """
    log, handler = logging.getLogger("jkprime"), Messages()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    if sys.stderr is None:  # or the next file to be opened would become descriptor 2
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
        os.set_inheritable(sys.stderr.fileno(), True)
    try:
        with redirect_stderr(cast(TextIO, Undying(sys.stderr))), signals_as_ctrl_c():
            return _run(list(sys.argv[1:] if argv is None else argv))
    except JkprimeError as error:
        say(f"jkprime: {error}")
        return 1 if isinstance(error, NotProved) else 2
    except KeyboardInterrupt as stop:
        say(f"jkprime: interrupted; {getattr(stop, 'advice', 'nothing was saved')}")
        return signal_code(stop)
    except MemoryError as error:
        say(f"jkprime: out of memory: {error}" if error.args else "jkprime: out of memory")
        return 2
    except BrokenPipeError:
        return 141
    except OSError as error:
        say(f"jkprime: {error.filename or 'output'}: {error.strerror or error}")
        return 2
    finally:
        log.removeHandler(handler)
        settle_streams()
