"""The jkcheck command."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import NoReturn, TextIO

from jkcheck.batch.checking import Checker
from jkcheck.batch.progress import escape
from jkcheck.cli import output
from jkcheck.report import Report

EPILOG = """examples:
  jkcheck proofs/primes/J1129.json --expect prime
  jkcheck census.jsonl --jobs 4 --json
  jkcheck proofs/primes/J1111930.json --segment 3
  echo 5,1,2 | jkcheck -

exit codes:
  0  there is a certificate, all are valid, and all meet --expect
  1  one is invalid or does not meet --expect
  2  one is unreadable or could not be checked, there is none, or the call is wrong"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escape(message))  # a file name that starts with - is echoed here


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"{text!a} is not a whole number from 1 up")
    return int(text)


def parser() -> Parser:
    parser = Parser(
        prog="jkcheck",
        description="Check certificates of primality and compositeness, censuses, Pomerance\n"
        "triples and the tables. A failed proof is invalid: it says nothing of the number.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input")
    add("--json", action="store_true", help="print a line of JSON for each certificate")
    add("--expect", choices=["prime", "composite"], help="fail on any other verdict")
    add("--jobs", type=positive, default=1, metavar="N", help="use N processes (default: 1)")
    add("--segment", type=positive, metavar="I", help="check only segment I, counting from 1")
    add("--quiet", action="store_true", help="show only what fails")
    return parser


def exit_code(report: Report, expect: str | None) -> int:
    if report.status == "unreadable":
        return 2
    if report.status == "invalid":
        return 1
    # A census has met the expectation, or missed it, line by line.
    return 0 if expect in (None, report.status) or report.kind == "census" else 1


def say(text: str, stream: TextIO | None) -> None:
    if stream is not None:
        encoding = stream.encoding or "ascii"
        safe = escape(text).encode(encoding, "backslashreplace").decode(encoding)
        print(safe, file=stream, flush=True)


def show(report: Report, code: int, options: argparse.Namespace) -> None:
    if options.json:
        say(output.as_json(report), sys.stdout)
    elif code or not (options.quiet or (report.census and report.status == "composite")):
        stream = sys.stderr if options.quiet or code == 2 else sys.stdout
        missed = code and report.status not in output.FAILURES
        say(
            output.as_text(report) + (f" (fails --expect {options.expect})" if missed else ""),
            stream,
        )
        for note in report.notes:
            say(f"  {note}", stream)


def check(options: argparse.Namespace) -> int:
    checker = Checker(options.jobs, not options.quiet, options.segment)
    codes: set[int] = set()
    statuses: Counter[str] = Counter()
    with closing(checker.check_paths(options.paths)) as reports:
        for report in reports:
            code = exit_code(report, options.expect)
            codes.add(code)
            statuses[report.status] += 1
            show(report, code, options)
    if checker.passed_over and not options.quiet:
        say(output.passed_over(checker.passed_over), sys.stderr)
    if statuses.total() > 1 and not (options.quiet or options.json):
        say("in all: " + ", ".join(f"{n} {status}" for status, n in statuses.items()), sys.stdout)
    return max(codes, default=2)


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_intermixed_args(arguments)
    try:
        return check(options)
    except KeyboardInterrupt:
        code, message = 130, "interrupted"
    except BrokenPipeError:
        code, message = 141, ""
    except Exception as error:  # a full disk, no memory, a bug: Python's own 1 would mean "invalid"
        code, message = 2, f"stopped by {type(error).__name__}: {error}"
    with suppress(OSError):
        if message:
            say(f"jkcheck: {message}; the rest was not checked", sys.stderr)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it exits, and change the code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return code
