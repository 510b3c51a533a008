"""jkprime prove"""

import argparse
import tempfile
from pathlib import Path

from jkcheck.memory import require_memory
from jkprime.cli.commands import (
    Subparsers,
    add_command,
    add_sequence,
    emit,
    positive,
    require_file,
)
from jkprime.cli.prove.file import Options, ProofFile
from jkprime.cli.prove.indices import Indices
from jkprime.cli.prove.verdicts import Request
from jkprime.cli.prove.words import as_json, in_words
from jkprime.cli.terminal import say, summarize
from jkprime.engines import ENGINES, NO_FFT, fft_available
from jkprime.errors import JkprimeError
from jkprime.formats.unchecked import Summary
from jkprime.sequences import Sequence
from jkprime.storage.files import is_stream, locked
from jkprime.workers.cores import cores

EXAMPLES = """\
  jkprime prove 1129                     writes J1129.json
  jkprime prove 2^16+1 --json
  jkprime prove 1,111,930 --no-check     one index; minutes to prove, and hours to check
  jkprime prove 17 18 28                 writes J17.json, J18.json and J28.json
  jkprime prove --list survivors.abc -o certificates
  jkprime prove 1..2000 -o census.jsonl
  jkprime prove 123 --sequence F         writes F123.json

After an interruption, the same command resumes.
"""
BYTES_PER_BIT = 10


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    summary = "decide J_k for one k, a list or a range, and write the certificates"
    parser = add_command(subparsers, "prove", summary, EXAMPLES, run)
    add = parser.add_argument
    add("indices", nargs="*", metavar="K|FROM..TO", help="a lone range gives a census")
    add(
        "--list",
        action="append",
        default=[],
        dest="lists",
        metavar="FILE",
        help="a file with a k to a line, or an ABC file; - is standard input",
    )
    add_sequence(parser)
    parser.set_defaults(sequence=None)  # so that an ABC file may choose
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="default J<k>.json or J<from>-<to>.jsonl; - prints it; for a list, a folder",
    )
    add("--engine", choices=ENGINES, default="auto", help="default auto: the faster one")
    add("--no-check", action="store_true", help="do not have jkcheck judge the certificate")
    add("--json", action="store_true", help="print the result as one line of JSON")
    add("--jobs", type=positive, default=cores(), metavar="N", help="cores to use (default: all)")
    add(
        "--checkpoint-steps",
        type=positive,
        metavar="N",
        help="squarings between checkpoints (default: about a minute's worth)",
    )


def run(arguments: argparse.Namespace) -> int:
    """Prove, check and print the summary. Returns 1 if some k of a list has no verdict, else 0."""
    if not (arguments.indices or arguments.lists):
        raise JkprimeError("prove needs an index such as 1129, a range FROM..TO, or --list FILE")
    options = Options(
        arguments.engine, arguments.jobs, arguments.checkpoint_steps, not arguments.no_check
    )
    is_list = arguments.lists or len(arguments.indices) > 1
    summary = (_prove_list if is_list else _prove_file)(arguments, options)
    summarize((as_json if arguments.json else in_words)(summary), [summary.get("file")])
    return 1 if summary.get("undecided") else 0


def _prepare(sequence: Sequence, largest_k: int, options: Options) -> None:
    require_memory(BYTES_PER_BIT * sequence.bits(largest_k))
    if options.engine == "auto" and not fft_available():
        say(f"jkprime: {NO_FFT}; using the slower reference engine")


def _prove_list(arguments: argparse.Namespace, options: Options) -> Summary:
    from jkprime.cli.prove.lists import decide_list  # it imports what a single k has no need of

    indices = Indices(arguments.sequence)
    for path in arguments.lists:
        indices.add_file(path)
    for word in arguments.indices:
        indices.add(word.removesuffix(","))
    ks = indices.rising()
    _prepare(indices.sequence, ks[-1], options)
    return decide_list(indices.sequence, ks, arguments.output or ".", arguments.lists, options)


def _prove_file(arguments: argparse.Namespace, options: Options) -> Summary:
    indices, (word,) = Indices(arguments.sequence), arguments.indices
    request = Request(indices.sequence.name, indices.parse(word), census=".." in word)
    _prepare(indices.sequence, request.ks[-1], options)
    output = arguments.output or request.default_name()
    require_file(output)
    if output != "-" and not is_stream(output):
        with locked(output):
            summary = ProofFile(Path(output), request, options).decide()
    else:  # what goes to a stream cannot be read back, so the checker is given a copy
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, "output")
            summary = ProofFile(copy, request, options, kept=False).decide()
            with open(copy) as written:
                emit(output, written)
    return summary | {"file": output}
