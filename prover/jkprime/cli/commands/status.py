"""jkprime status"""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from jkprime.cli.commands import Subparsers, add_command
from jkprime.cli.commands.sieve import require_outputs
from jkprime.cli.notation import parse_range
from jkprime.errors import JkprimeError

if TYPE_CHECKING:
    from jkprime.search import SearchFolder

EXAMPLES = """\
  jkprime status --dir hunt
  jkprime status --dir hunt --plot primes.png
  jkprime status 1..20000 --dir hunt -o census.jsonl    a part that is finished

All of these work while the search is running.
"""


def register(subparsers: Subparsers) -> None:
    parser = add_command(subparsers, "status", "report where a search stands", EXAMPLES, run)
    add = parser.add_argument
    add("range", nargs="?", metavar="A..B", help="default: all that the folder holds")
    add("--dir", required=True, metavar="DIR", help="the folder that keeps the search")
    add("-o", "--output", metavar="CENSUS", help="write the census of A..B, which must be decided")
    add("--plot", metavar="FILE", help="draw primes found against a heuristic (.png, .svg, .pdf)")
    add("--json", action="store_true", help="print one line of JSON for each range")


def run(arguments: argparse.Namespace) -> int:
    from jkprime.search import SearchFolder, summarize
    from jkprime.search.store import STATE
    from jkprime.search.summary import in_words
    from jkprime.sieve.driver import require_bounds
    from jkprime.storage.database import is_in_use

    path = Path(arguments.dir, STATE)
    with SearchFolder(arguments.dir, write=False) as state:
        require_outputs([arguments.output, arguments.plot], [str(path)])
        ranges = [parse_range(arguments.range)] if arguments.range else state.ranges()
        if not ranges:
            raise JkprimeError(f"{path}: nothing has been stored in it yet")
        require_bounds(ranges[0][0], ranges[-1][1], None)
        running = is_in_use(path)
        for first, last in ranges:
            summary = {**summarize(state, first, last), "running": running}
            print(json.dumps(summary) if arguments.json else in_words(summary))
        if not arguments.json:
            print(f"{'A' if running else 'No'} search is running in {arguments.dir}")
        if arguments.plot:
            _plot(arguments.plot, state, ranges)
        if arguments.output:
            state.write_census(arguments.output, ranges[0][0], ranges[-1][1])
    return 0


def _plot(path: str, state: "SearchFolder", ranges: list[tuple[int, int]]) -> None:
    from jkprime.search.expected import chances
    from jkprime.search.plot import draw

    with state.transaction():
        primes = [k for part in ranges for k in state.primes(*part)]
        undecided = {k for part in ranges for k in state.undecided(*part)}
        decided = [
            (k, p) for part in ranges for k, p in chances(state, *part) if k not in undecided
        ]
    where = ", ".join(f"{first:,} to {last:,}" for first, last in ranges)
    draw(path, primes, decided, f"Prime $J_k$ among the decided $k$ from {where}")
