"""jkprime sieve"""

import argparse
import json
import time
from pathlib import Path
from typing import TYPE_CHECKING

from jkprime.cli.commands import Subparsers, add_command, add_sequence, positive, resumable
from jkprime.cli.notation import parse_range
from jkprime.cli.terminal import bars_or_lines, say, summarize
from jkprime.errors import JkprimeError
from jkprime.sequences import sequence_named
from jkprime.storage.files import PathLike, require_apart
from jkprime.workers.cores import cores

if TYPE_CHECKING:
    from jkprime.sieve.exchange import Imported

EXAMPLES = """\
  jkprime sieve 1..1e5 --limit 2^24
  jkprime sieve 1..1e6 --limit 2^30 -o k.sieve    keep the state; after an interruption, repeat
  jkprime sieve 1..1e6 --limit 2^35 -o k.sieve    go deeper, from 2^30
  jkprime sieve 1..1e6 --limit 2^35 -o k.sieve --abc pfgw.txt --factors factors.txt
  jkprime sieve 1..1e6 --limit 2^30 --sequence F
"""
ENGINES = ("auto", "native", "reference")


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    summary = "remove each k for which a prime up to a limit properly divides J_k or F_k"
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
    add_sequence(parser)
    add = parser.add_argument
    add(
        "--import",
        dest="imports",
        action="append",
        default=[],
        metavar="PATH",
        help="first take in a search's folder, a sieve's or search's file, a census, a PFGW log "
        "or lines `p | J(k)`; may be repeated",
    )
    add("--jobs", type=positive, default=cores(), metavar="N", help="cores to use (default: all)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--json", action="store_true", help="print the result as one line of JSON")


def require_outputs(outputs: list[str | None], kept: list[PathLike | None]) -> None:
    """Each output can be written, and destroys nothing, least of all a file in `kept`."""
    if "-" in outputs:
        raise JkprimeError("give a file's name here, not -; /dev/stdout is one")
    require_apart(outputs, kept)


def _counted(number: int, plural: str) -> str:
    singular = "witness" if plural == "witnesses" else plural.removesuffix("s")
    return f"{number:,} {singular if number == 1 else plural}"


def imported_in_words(kind: str, count: "Imported", first: int, last: int) -> str:
    """How many results of one kind a file held, how many were taken, and what was left."""
    words = [_counted(count.read, kind), f"{count.stored:,} new"]
    if count.outside:
        words.append(f"{count.outside:,} skipped as outside {first}..{last}")
    if known := count.read - count.stored - count.outside:
        words.append(f"{known:,} not needed")
    if count.passed_over:
        words.append(f"{_counted(count.passed_over, 'lines')} passed over as giving no factor")
    return ", ".join(words)


def run(arguments: argparse.Namespace) -> int:
    """Sieve, write the lists, and return 0. Raises `JkprimeError` for bad input."""
    from jkprime.sieve import SieveFile, import_file, sieve, write_abc, write_factors
    from jkprime.sieve.driver import require_limit
    from jkprime.sieve.sources import file_of
    from jkprime.sieve.store import require_bounds
    from jkprime.sieve.tasks import NO_NATIVE, engine_name
    from jkprime.workers.cluster import connect

    first, last = parse_range(arguments.range, arguments.sequence)
    require_bounds(sequence_named(arguments.sequence), first, last)
    require_limit(arguments.limit)
    path, exports = arguments.output, [arguments.abc, arguments.factors]
    if path and Path(path).suffix.lower() == ".abc":
        raise JkprimeError("-o keeps the sieve's own state; for PFGW's format use --abc FILE")
    own = [f"{path}{suffix}" for suffix in ("", "-journal", ".lock") if path]
    require_outputs(exports, [*own, *map(file_of, arguments.imports)])
    if path and not Path(path).exists():
        require_outputs([path], [])
    engine = engine_name(arguments.engine)
    if arguments.engine == "auto" and engine == "reference":
        say(f"jkprime: {NO_NATIVE}; using the far slower reference sieve")

    started = time.perf_counter()
    advice = resumable() if path else resumable("nothing was saved; with -o FILE, a sieve resumes")
    with advice, SieveFile(path, sequence=arguments.sequence) as state:
        for source in arguments.imports:
            taken = import_file(source, state, first, last)
            say(f"jkprime: {source}: {imported_in_words('factors', taken, first, last)}")
        with connect(arguments.jobs, arguments.scheduler) as workers, bars_or_lines() as show:
            sieve(
                state, first, last, arguments.limit, engine=engine, workers=workers, progress=show
            )
        if arguments.abc:
            write_abc(arguments.abc, state, first, last)
        if arguments.factors:
            write_factors(arguments.factors, state, first, last)
        removed, depth = state.count_factors(first, last), state.depth(first, last)

    count = last - first + 1
    summary = {"sequence": arguments.sequence, "from": first, "to": last, "limit": depth}
    summary |= {"survivors": count - removed, "removed": removed, "engine": engine}
    summary |= {"seconds": round(time.perf_counter() - started, 3)}
    earlier = " by an earlier run" if depth > arguments.limit else ""
    words = [
        f"{first}..{last}, sieved to {depth:,}{earlier}",
        f"  sequence:  {arguments.sequence}_k",
        f"  survivors: {count - removed:,} of {count:,} ({1 - removed / count:.2%})",
        f"  removed:   {removed:,}, each with a verified factor",
    ]
    summarize([json.dumps(summary)] if arguments.json else words, exports)
    return 0
