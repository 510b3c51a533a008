"""jkprime export"""

import argparse
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path

from jkprime.cli.commands import Subparsers, add_command, emit, require_file, resumable
from jkprime.cli.terminal import bars_or_lines, say
from jkprime.engines import ENGINES
from jkprime.errors import JkprimeError
from jkprime.formats import reader
from jkprime.formats.arguments import write_argument
from jkprime.formats.certificates import dumps
from jkprime.formats.coq import to_coq
from jkprime.formats.coqprime import to_coqprime
from jkprime.formats.triple import to_triple
from jkprime.proving.argument import make_argument
from jkprime.proving.checkpoint import discard_checkpoint
from jkprime.storage.files import is_stream, locked, names_gzip

EXAMPLES = """\
  jkprime export J1129.json --to triple
  jkprime export census.jsonl --to triple -o triples.txt    one line for each prime
  jkprime export J1129.json --to coq -o J1129.v
  jkprime export J1129.json --to coqprime -o J1129.v
  jkprime export J1129.json --to argument -o J1129-argument.json.gz
"""


def register(subparsers: Subparsers) -> None:
    """Adds the command to the parser."""
    summary = "rewrite a certificate for another verifier, or as a short argument"
    add = add_command(subparsers, "export", summary, EXAMPLES, run).add_argument
    add("file", metavar="FILE")
    add(
        "--to",
        required=True,
        choices=TARGETS,
        help="triple: p,A,x0 with the least r; coq: a file that proves the verdict; "
        "coqprime: a few lines for Coqprime's own checker; "
        "argument: far quicker to check, but it rests on SHA-256",
    )
    add("-o", "--output", metavar="FILE", help="default: standard output")
    add("--short", action="store_true", help="for coq: import the library, not include it")
    add("--engine", choices=ENGINES, default="auto", help="for an argument, as for prove")


def run(arguments: argparse.Namespace) -> int:
    """Writes the export and returns 0. Raises `JkprimeError` if the file has no such form."""
    require_file(arguments.output, arguments.file)
    TARGETS[arguments.to](arguments)
    return 0


@contextmanager
def _about(file: str) -> Iterator[None]:
    try:
        yield
    except JkprimeError as error:
        raise type(error)(f"{file}: {error}") from None


def _sole(arguments: argparse.Namespace, *kinds: str) -> reader.Fields:
    chosen = list(islice(reader.read(arguments.file), 2))
    if len(chosen) != 1 or chosen[0]["kind"] not in kinds:
        raise JkprimeError(
            f"{arguments.file}: --to {arguments.to} takes a single certificate, "
            f"of the kind {' or '.join(kinds)}"
        )
    return chosen[0]


def _triples(arguments: argparse.Namespace) -> None:
    chosen = [fields for fields in reader.read(arguments.file) if fields["kind"] == "pomerance"]
    with _about(arguments.file):
        if not chosen:
            raise JkprimeError("only a pomerance certificate has a triple")
        lines = list(map(to_triple, chosen))
    emit(arguments.output, lines)


def _coq(arguments: argparse.Namespace) -> None:
    fields = _sole(arguments, "pomerance", "triple", "factor", "witness")
    with _about(arguments.file):
        text = to_coq(fields, standalone=not arguments.short)
    emit(arguments.output, [text])
    _advise_on_name(arguments.output)


def _coqprime(arguments: argparse.Namespace) -> None:
    fields = _sole(arguments, "pomerance", "triple")
    with _about(arguments.file):
        text = to_coqprime(fields)
    emit(arguments.output, [text])
    _advise_on_name(arguments.output)


def _argument(arguments: argparse.Namespace) -> None:
    fields, output = _sole(arguments, "pomerance", "triple"), arguments.output or "-"
    kept = output != "-" and not is_stream(output)
    checkpoint = f"{output}.checkpoint" if kept else None
    with ExitStack() as stack:
        if kept:
            stack.enter_context(locked(output))
        stack.enter_context(resumable() if kept else resumable("with -o FILE, it can be resumed"))
        with _about(arguments.file), bars_or_lines() as bars:
            made = make_argument(
                fields, engine=arguments.engine, checkpoint=checkpoint, progress=bars
            )
        if checkpoint:
            write_argument(output, made)
            discard_checkpoint(checkpoint)
            say(f"jkprime: the argument is saved, and NOT CHECKED; run: jkcheck {output}")
        else:
            emit(output, [dumps(made)])


TARGETS = {"triple": _triples, "coq": _coq, "coqprime": _coqprime, "argument": _argument}


def _advise_on_name(output: str | None) -> None:
    if output and output != "-" and not is_stream(output):
        name = Path(output).stem if names_gzip(output) else Path(output).name
        if not re.fullmatch(r"[^\W\d][\w']*\.v", name):
            better = re.sub(r"^(?=\d)", "N", re.sub(r"\W", "_", Path(name).stem)) + ".v"
            say(f"jkprime: Coq will refuse a file named {name}; rename it, say to {better}")
