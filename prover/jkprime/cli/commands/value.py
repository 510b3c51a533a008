"""jkprime value"""

import argparse
import json

from gmpy2 import mpz

from jkprime.cli.commands import Subparsers, add_command, emit, positive
from jkprime.sequences.j import J

EXAMPLES = """\
  jkprime value 10
  jkprime value 1,111,930 -o J1111930.txt
"""


def register(subparsers: Subparsers) -> None:
    parser = add_command(subparsers, "value", "print J_k", EXAMPLES, run)
    parser.add_argument("k", metavar="K", type=positive)
    parser.add_argument("-o", "--output", metavar="FILE", help="write it to this file")
    parser.add_argument("--hex", action="store_true", help="in hexadecimal")
    parser.add_argument("--json", action="store_true", help="as JSON, with the value a string")


def run(arguments: argparse.Namespace) -> int:
    N = mpz(J(arguments.k))
    text = hex(N) if arguments.hex else N.digits()
    if arguments.json:
        text = json.dumps({"k": arguments.k, "bits": N.bit_length(), "value": text})
    emit(arguments.output, [text, "\n"])
    return 0
