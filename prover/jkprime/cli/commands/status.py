"""jkprime status"""

import argparse
import json
from pathlib import Path

from jkprime.cli import terminal
from jkprime.cli.commands import Subparsers, add_command, resumable
from jkprime.cli.commands.sieve import require_outputs
from jkprime.cli.notation import parse_range
from jkprime.errors import JkprimeError
from jkprime.sequences import SEQUENCES

EXAMPLES = """\
  jkprime status --dir hunt
  jkprime status --dir hunt --plot primes.png
  jkprime status 1..20000 --dir hunt -o census.jsonl    a part that is finished
  jkprime status --dir hunt --backup monday.sqlite

All of these work while the search is running.
"""
RUNNING = {True: "A search", False: "No search", None: "This user cannot tell whether a search"}


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    parser = add_command(subparsers, "status", "report where a search stands", EXAMPLES, run)
    add = parser.add_argument
    add("range", nargs="?", metavar="A..B", help="default: all that the folder holds")
    add("--dir", required=True, metavar="DIR", help="the folder that keeps the search")
    add("--sequence", choices=SEQUENCES, help="refuse a folder of another (default: the folder's)")
    add("-o", "--output", metavar="CENSUS", help="write the census of A..B, which must be decided")
    add("--plot", metavar="FILE", help="draw primes found against a heuristic (.png, .svg, .pdf)")
    add("--backup", metavar="FILE", help="write a whole copy of the search's state to a new file")
    add("--json", action="store_true", help="print one line of JSON for each range")


def run(arguments: argparse.Namespace) -> int:
    """Report on the folder, and return 0. Raises `JkprimeError` for bad input."""
    from jkprime.search import SearchFolder, summarize
    from jkprime.search.plot import draw, require_drawable
    from jkprime.search.summary import in_words
    from jkprime.sieve.sources import is_state
    from jkprime.sieve.store import STATE, require_bounds
    from jkprime.storage.access import is_in_use

    path = Path(arguments.dir, STATE)
    outputs = [arguments.output, arguments.plot, arguments.backup]
    folder = SearchFolder(arguments.dir, write=False, sequence=arguments.sequence)
    with resumable("the search is unchanged"), folder as state:
        require_outputs(outputs, [path])
        if arguments.backup and Path(arguments.backup).is_file() and is_state(arguments.backup):
            raise JkprimeError(f"{arguments.backup}: is an earlier backup; choose another name")
        if arguments.plot:
            require_drawable(arguments.plot)
        ranges = state.ranges()
        if arguments.range:
            ranges = [parse_range(arguments.range, state.sequence.name)]
        if not ranges:
            raise JkprimeError(f"{path}: nothing has been stored in it yet")
        require_bounds(state.sequence, ranges[0][0], ranges[-1][1])
        if arguments.backup:
            state.back_up(arguments.backup)
        running, lines = is_in_use(path), []
        for first, last in ranges:
            summary = {**summarize(state, first, last), "running": running}
            lines += [json.dumps(summary)] if arguments.json else in_words(summary)
        if not arguments.json:
            lines += [f"{RUNNING[running]} is running in {arguments.dir}"]
        terminal.summarize(lines, outputs)
        if arguments.plot:
            draw(arguments.plot, state, ranges)
        if arguments.output:
            state.write_census(arguments.output, ranges[0][0], ranges[-1][1])
    return 0
