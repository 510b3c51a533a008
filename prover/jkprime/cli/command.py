"""The `jkprime` command."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from jkprime import __version__
from jkprime.cli.terminal import Messages, say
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
    parser = argparse.ArgumentParser(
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


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    log, handler = logging.getLogger("jkprime"), Messages()
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        # Importing only the command that runs keeps start-up short.
        named = [word for word in words[:1] if word in COMMANDS]
        arguments = build_parser(named or COMMANDS).parse_args(words)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except JkprimeError as error:
        say(f"jkprime: {error}")
        return 1 if isinstance(error, NotProved) else 2
    except KeyboardInterrupt:
        say("jkprime: interrupted; the same command goes on from the last saved point")
        return 130
    except MemoryError:
        say("jkprime: out of memory")
        return 2
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            say(f"jkprime: {error.filename or 'output'}: {error.strerror or error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # nothing more to flush
        return 141 if isinstance(error, BrokenPipeError) else 2
    finally:
        log.removeHandler(handler)
