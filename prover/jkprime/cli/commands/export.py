"""jkprime export"""

import argparse
from itertools import islice

from jkprime.cli.commands import Subparsers, add_command, emit
from jkprime.errors import JkprimeError, NotProved
from jkprime.formats import reader
from jkprime.formats.triple import to_triple

EXAMPLES = """\
  jkprime export J1129.json --to triple
  jkprime export census.jsonl --to triple -o triples.txt    one line for each prime
  jkprime export J1129.json --to coq -o J1129.v
"""


def register(subparsers: Subparsers) -> None:
    summary = "rewrite a certificate for another verifier"
    parser = add_command(subparsers, "export", summary, EXAMPLES, run)
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--to",
        required=True,
        choices=("triple", "coq"),
        help="triple: p,A,x0 with the least r; coq: a file that proves the verdict",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")


def run(arguments: argparse.Namespace) -> int:
    items = reader.read(arguments.file)
    if arguments.to == "triple":
        chosen, convert = [f for f in items if f["kind"] == "pomerance"], to_triple
        if not chosen:
            raise JkprimeError(f"{arguments.file}: only a pomerance certificate has a triple")
    else:
        from jkprime.formats.coq import to_coq

        chosen, convert = list(islice(items, 2)), lambda fields: to_coq(fields, standalone=True)
        if len(chosen) != 1 or chosen[0]["kind"] in ("census", "triple"):
            raise JkprimeError(f"{arguments.file}: --to coq takes a single JSON certificate")
    try:
        texts = [convert(fields) for fields in chosen]
    except JkprimeError as error:
        kind = NotProved if isinstance(error, NotProved) else JkprimeError
        raise kind(f"{arguments.file}: {error}") from None
    emit(arguments.output, texts)
    return 0
