"""jkprime value"""

import argparse
import json

from gmpy2 import mpz

from jkcheck.memory import require_memory
from jkprime.cli.commands import Subparsers, add_command, add_sequence, emit, require_file
from jkprime.cli.notation import parse_index
from jkprime.sequences import sequence_named
from jkprime.sequences.sequence import LARGEST_VALUE

EXAMPLES = """\
  jkprime value 10
  jkprime value 1,111,930 -o J1111930.txt
"""
BYTES_PER_BIT = 2  # at the peak, which is in the conversion to decimal


def register(subparsers: Subparsers) -> None:
    """Add the command and its options."""
    parser = add_command(subparsers, "value", "print J_k or F_k", EXAMPLES, run)
    parser.add_argument("k", metavar="K")
    add_sequence(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write it to this file")
    parser.add_argument("--hex", action="store_true", help="in hexadecimal")
    parser.add_argument("--json", action="store_true", help="as JSON, with the value a string")


def run(arguments: argparse.Namespace) -> int:
    """Write the term, and return 0."""
    sequence, k = sequence_named(arguments.sequence), parse_index(arguments.k, arguments.sequence)
    sequence.require_index(k, LARGEST_VALUE // sequence.bits(1))
    require_file(arguments.output)
    require_memory(BYTES_PER_BIT * sequence.bits(k))
    N = mpz(sequence(k))
    text = hex(N) if arguments.hex else N.digits()
    if arguments.json:
        text = json.dumps({**sequence.subject(k), "bits": N.bit_length(), "value": text})
    emit(arguments.output, [text, "\n"])
    return 0
