"""The jkcheck command."""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import closing

from jkcheck import __version__
from jkcheck.batch.census import with_covers
from jkcheck.batch.checking import Checker
from jkcheck.batch.state import BadState
from jkcheck.claims import Subject
from jkcheck.cli import output
from jkcheck.console import Parser, say, settle_streams, signal_code, signals_as_ctrl_c, warn
from jkcheck.report import FAILURES, Report

EPILOG = """examples:
  echo "(10^3+9, 7, 27)" | jkcheck -
  jkprime prove 1129 && jkcheck J1129.json --expect prime --expect-k 1129
  jkcheck --covers 1..700 mine.jsonl yours.jsonl --jobs 4
  jkcheck FILE --resume FILE.state      after an interruption, the same command goes on

exit codes:
  0  there is one or more, all are valid, and they meet --expect, --expect-k and --covers
  1  one is invalid, or is not what was expected
  2  one is unreadable or could not be checked, there is none, or the call is wrong"""


def _positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"{text!a} is not a whole number from 1 up")
    return int(text)


def _term(text: str) -> Subject:
    if not (found := re.fullmatch("(?:([JF])_?)?([1-9][0-9]{0,7})", text)):
        raise argparse.ArgumentTypeError(f"{text!a} is not an index, like 1129 or F_123")
    return Subject(k=int(found[2]), sequence=found[1] or "J")


def _span(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,9})\.\.([0-9]{1,9})", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise argparse.ArgumentTypeError(f"{text!a} is not a range of k, like 1..700")
    return int(found[1]), int(found[2])


def parser() -> Parser:
    """The command's options, and its help."""
    parser = Parser(
        prog="jkcheck",
        description="Check certificates of primality and compositeness, censuses, short\n"
        "arguments, Pomerance triples and the tables. A failed proof is invalid: it\n"
        "says nothing of the number.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input")
    add("--version", action="version", version=f"jkcheck {__version__}")
    add("--json", action="store_true", help="print a line of JSON for each certificate")
    add("--expect", choices=["prime", "composite", "argued"], help="fail on any other verdict")
    add("--expect-k", type=_term, metavar="K", help="fail on any number but J_K; for F, say F_K")
    covers = "fail unless the censuses cover this range"
    add("--covers", type=_span, action="append", metavar="FROM..TO", help=covers)
    add("--jobs", type=_positive, default=1, metavar="N", help="use N processes (default: 1)")
    add("--segment", type=_positive, metavar="I", help="check only segment I, counting from 1")
    add("--resume", metavar="STATE", help="save progress in this file, and trust what it holds")
    add("--quiet", action="store_true", help="show only what fails or is passed over")
    return parser


def _missed(report: Report, options: argparse.Namespace) -> str:
    """The option that a valid report fails. A census has met it, or missed it, line by line."""
    if report.status in FAILURES or report.kind in output.WHOLE:
        return ""
    if wanted := options.expect_k:
        is_large = report.n is not None and report.n.bit_length() > wanted.k
        is_term = (report.sequence, report.k) == (wanted.sequence, wanted.k)
        if not (is_term or (is_large and report.n == wanted.value())):
            return f"--expect-k {wanted.sequence}_{wanted.k}"
    return "" if options.expect in (None, report.status) else f"--expect {options.expect}"


def _show(report: Report, options: argparse.Namespace) -> int:
    """Prints the report, and returns its exit code."""
    option = _missed(report, options)
    code = {"unreadable": 2, "invalid": 1}.get(report.status, 1 if option else 0)
    for text in report.passed_over:
        warn(f"{report.source}: passed over, {text}")
    if options.json:
        say(output.as_json(report), sys.stdout)
    elif code or not (options.quiet or (report.census and report.status == "composite")):
        stream = sys.stderr if options.quiet or code == 2 else sys.stdout
        say(output.as_text(report) + (f" (fails {option})" if option else ""), stream)
        for note in report.notes:
            say(f"  {note}", stream)
    return code


def _check(options: argparse.Namespace) -> int:
    checker = Checker(options.jobs, not options.quiet, options.segment, options.resume)
    statuses: Counter[str] = Counter()
    code, resumed = 0, False
    drafts = (draft for path in options.paths for draft in checker.path_drafts(path))
    with closing(checker.run(drafts)) as reports:
        for report in with_covers(reports, options.covers) if options.covers else reports:
            code = max(code, _show(report, options))
            statuses[report.status] += 1
            resumed |= report.resumed
    if checker.passed_over:
        warn(output.passed_over(checker.passed_over))
    if resumed and options.quiet and not options.json:
        warn(f"resumed from the saved state {options.resume}")
    if statuses.total() > 1 and not (options.quiet or options.json):
        say("in all: " + ", ".join(f"{n} {status}" for status, n in statuses.items()), sys.stdout)
    return code if statuses else 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command on these arguments, or on the process's own, and returns its exit code."""
    options = parser().parse_intermixed_args(arguments)
    rest = "the rest was not checked" + (", and the same command goes on" if options.resume else "")
    try:
        with signals_as_ctrl_c():
            return _check(options)
    except KeyboardInterrupt as stop:
        warn(f"interrupted; {rest}")
        return signal_code(stop)
    except BrokenPipeError:
        return 141
    except BadState as error:
        warn(str(error))
        return 2
    except Exception as error:  # a full disk, no memory, a bug: Python's own 1 would mean "invalid"
        warn(f"stopped by {type(error).__name__}: {error}; {rest}")
        return 2
    finally:
        settle_streams()
