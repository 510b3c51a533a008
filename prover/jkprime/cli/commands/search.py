"""jkprime search"""

import argparse
import json
from functools import partial

from jkprime.cli import terminal
from jkprime.cli.commands import Subparsers, add_command, positive, resumable
from jkprime.cli.commands.sieve import add_shared_options, imported_in_words, require_outputs
from jkprime.cli.notation import parse_range
from jkprime.cli.terminal import bars_or_lines, roughly, say
from jkprime.engines import ENGINES, NO_FFT, fft_available
from jkprime.proving.estimates import checking_seconds
from jkprime.sequences import sequence_named
from jkprime.workers import Workers

EXAMPLES = """\
  jkprime search 1..20000 --dir hunt -o census.jsonl
  jkprime search 1..1e5 --dir hunt                   extend it; nothing is done twice
  jkprime search 1..1e5 --dir hunt --double-check    repeat a sample and compare RES64
  jkprime search 1..2e5 --dir hunt --import theirs   join another folder, or a census
  jkprime search 1.2e6..2e6 --dir hunt --scheduler tls://head:8786
  jkprime search 1..10000 --dir f-hunt --sequence F

After an interruption, a crash or a full disk, the same command goes on.
"""


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    summary = "decide every J_k or F_k of a range: sieve, screen, prove and check"
    parser = add_command(subparsers, "search", summary, EXAMPLES, run)
    add = parser.add_argument
    add("range", metavar="A..B", help="the k to decide, both ends included")
    add("--dir", required=True, metavar="DIR", help="the folder that keeps the search")
    add("-o", "--output", metavar="CENSUS", help="at the end, write the census of A..B")
    add("--limit", type=positive, metavar="L", help="sieve to L (default: as deep as pays)")
    add("--engine", choices=ENGINES, default="auto", help="for the tests; default: the faster one")
    add("--double-check", action="store_true", help="then repeat a sample, and compare RES64")
    add("--sample", type=positive, metavar="N", help="double-check N tests (default: 2%%, or 20)")
    add_shared_options(parser)


def run(arguments: argparse.Namespace) -> int:
    """Search, and return 0, or 1 if a double-check disagreed. Raises as `search` does."""
    from jkprime.search import SearchFolder, double_check, import_files, search, summarize
    from jkprime.search.summary import RESUMED, in_words
    from jkprime.sieve.driver import require_limit
    from jkprime.sieve.sources import file_of
    from jkprime.sieve.store import require_bounds
    from jkprime.sieve.tasks import NO_NATIVE, native_available
    from jkprime.workers.cluster import connect

    first, last = parse_range(arguments.range, arguments.sequence)
    sequence = sequence_named(arguments.sequence)
    require_bounds(sequence, first, last)
    require_limit(arguments.limit or 1)
    if not native_available():
        say(f"jkprime: {NO_NATIVE}; using the far slower reference sieve")
    if arguments.engine == "auto" and not fft_available():
        say(f"jkprime: {NO_FFT}; using the slower reference engine")

    def checking(k: int) -> None:
        needed = roughly(checking_seconds(sequence.bits(k), "pomerance"))
        say(f"jkprime: {state.term(k)} has a proof, not yet checked; jkcheck needs about {needed}")

    def found(k: int) -> None:
        caveat = f", resumed: {RESUMED}" if k in state.resumed else ""
        say(f"{state.term(k)} is prime: passed by jkcheck{caveat}")

    def take_imports(workers: Workers) -> None:
        paths = arguments.imports
        counts = import_files(paths, state, first, last, workers=workers, checking=checking)
        for path, taken in zip(paths, counts, strict=True):
            for kind, count in vars(taken).items():
                if count.read or kind == "factors":
                    say(f"jkprime: {path}: {imported_in_words(kind, count, first, last)}")

    agreed: dict[int, bool] = {}
    with resumable(), SearchFolder(arguments.dir, sequence=sequence.name) as state:
        # The census may go into the folder, which exists only now.
        require_outputs([arguments.output], [state.name, *map(file_of, arguments.imports)])
        with connect(arguments.jobs, arguments.scheduler) as workers, bars_or_lines() as show:
            if arguments.imports:
                take_imports(workers)
            how = {"engine": arguments.engine, "workers": workers, "progress": show}
            decide = partial(search, state, first, last, found=found, checking=checking, **how)
            decide(limit=arguments.limit)
            if arguments.double_check or arguments.sample:
                agreed = double_check(state, first, last, sample=arguments.sample, **how)
                say(f"jkprime: RES64 agrees in {sum(agreed.values())} of {len(agreed)} repeats")
                decide(limit=state.depth(first, last) or None)
        if arguments.output:
            state.write_census(arguments.output, first, last)
        summary = summarize(state, first, last)

    words = in_words(summary)
    if arguments.output:
        words += [f"  census:    {arguments.output}; run jkcheck on it to verify the witnesses too"]
    terminal.summarize([json.dumps(summary)] if arguments.json else words, [arguments.output])
    return 0 if all(agreed.values()) else 1
