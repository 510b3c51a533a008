"""jkprime sieve"""

import argparse
import json
import os
import time
from pathlib import Path
from typing import TYPE_CHECKING

from jkprime.cli.commands import Subparsers, add_command, cores, positive
from jkprime.cli.notation import parse_range
from jkprime.cli.terminal import bars_or_lines, say
from jkprime.errors import JkprimeError
from jkprime.storage.files import require_writable

if TYPE_CHECKING:
    from jkprime.sieve import SieveFile

EXAMPLES = """\
  jkprime sieve 1..1e5 --limit 2^24
  jkprime sieve 1..1e6 --limit 2^30 -o k.sieve    keep the state; after an interruption, repeat
  jkprime sieve 1..1e6 --limit 2^35 -o k.sieve    go deeper, from 2^30
  jkprime sieve 1..1e6 --limit 2^35 -o k.sieve --abc pfgw.txt --factors factors.txt
"""
ENGINES = ("auto", "native", "reference")


def register(subparsers: Subparsers) -> None:
    summary = "remove each k for which a prime up to a limit properly divides J_k"
    parser = add_command(subparsers, "sieve", summary, EXAMPLES, run)
    add = parser.add_argument
    add("range", metavar="A..B", help="the k to sieve, both ends included")
    add("--limit", type=positive, required=True, metavar="L", help="the largest prime to try")
    add("-o", "--output", metavar="FILE", help="keep the sieve here (SQLite), to resume or deepen")
    add("--abc", metavar="FILE", help="write the survivors as an ABC file for PFGW")
    add("--factors", metavar="FILE", help="write the factors, as lines `p | J(k)`")
    add("--engine", choices=ENGINES, default="auto", help="reference is the paper's recurrence")
    add_shared_options(parser)


def add_shared_options(parser: argparse.ArgumentParser) -> None:
    """Those that `search` has too."""
    add = parser.add_argument
    add(
        "--import",
        dest="imports",
        action="append",
        default=[],
        metavar="FILE",
        help="first take in, verified, lines `p | J(k)` or another sieve's file; may be repeated",
    )
    add("--jobs", type=positive, default=cores(), metavar="N", help="cores to use (default: all)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--json", action="store_true", help="print the result as one line of JSON")


def require_outputs(outputs: list[str | None], kept: list[str | None]) -> None:
    """Each output can be written, and overwrites neither another nor a file in `kept`."""
    taken = {os.path.realpath(path) for path in kept if path}
    for path in filter(None, outputs):
        if path == "-":
            raise JkprimeError("give a file's name here, not -; /dev/stdout is one")
        require_writable(path)
        if os.path.realpath(path) in taken:
            raise JkprimeError(f"{path}: named twice; each output needs a file of its own")
        taken.add(os.path.realpath(path))


def take_imports(paths: list[str], state: "SieveFile", first: int, last: int) -> None:
    from jkprime.sieve import import_file

    for path in paths:
        count = import_file(path, state, first, last)
        outside = f", {count.outside:,} skipped as outside {first}..{last}" * (count.outside > 0)
        say(f"jkprime: {path}: {count.read:,} factors, {count.stored:,} new{outside}")


def run(arguments: argparse.Namespace) -> int:
    from jkprime.sieve import SieveFile, sieve, write_abc, write_factors
    from jkprime.sieve.driver import require_bounds
    from jkprime.sieve.tasks import NO_NATIVE, engine_name
    from jkprime.workers.cluster import connect

    first, last = parse_range(arguments.range)
    require_bounds(first, last, arguments.limit)
    if arguments.output and Path(arguments.output).suffix.lower() == ".abc":
        raise JkprimeError("-o keeps the sieve's own state; for PFGW's format use --abc FILE")
    require_outputs([arguments.output, arguments.abc, arguments.factors], [])
    require_outputs([arguments.abc, arguments.factors], arguments.imports)
    engine = engine_name(arguments.engine)
    if arguments.engine == "auto" and engine == "reference":
        say(f"jkprime: {NO_NATIVE}; using the far slower reference sieve")

    started = time.perf_counter()
    with SieveFile(arguments.output) as state:
        take_imports(arguments.imports, state, first, last)
        try:
            with connect(arguments.jobs, arguments.scheduler) as workers, bars_or_lines() as show:
                limit = arguments.limit
                sieve(state, first, last, limit, engine=engine, workers=workers, progress=show)
        except KeyboardInterrupt:
            if arguments.output:
                raise
            say("jkprime: interrupted; with -o FILE, a sieve can be resumed")
            return 130
        if arguments.abc:
            write_abc(arguments.abc, state, first, last)
        if arguments.factors:
            write_factors(arguments.factors, state, first, last)
        removed, depth = state.count_factors(first, last), state.depth(first, last)

    count = last - first + 1
    if arguments.json:
        summary = {"from": first, "to": last, "limit": depth, "survivors": count - removed}
        summary |= {"removed": removed}
        seconds = round(time.perf_counter() - started, 3)
        print(json.dumps({**summary, "engine": engine, "seconds": seconds}))
    else:
        earlier = " by an earlier run" * (depth > arguments.limit)
        print(f"{first}..{last}, sieved to {depth:,}{earlier}")
        print(f"  survivors: {count - removed:,} of {count:,} ({1 - removed / count:.2%})")
        print(f"  removed:   {removed:,}, each with a verified factor")
    return 0
