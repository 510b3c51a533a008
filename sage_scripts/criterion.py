"""Set condition (i) of Theorem 4.1 beside Sage's is_prime(proof=True), for each k of a range.

    sage -python sage_scripts/criterion.py 1..1000

It prints a line of JSON for each k. Condition (i) is evaluated on the curve for composites too; it
is null where the theorem does not apply. With --sequence F, the condition is that the point which
the rule for x picks has order 2^(2k+2), for odd k > 1.

The exit code is 1 if the two ever differ, and 2 if there is no k for which both are known.

>>> compare(10, 1500)
{'sequence': 'J', 'k': 10, 'is_prime': True, 'condition_i': True}
>>> compare(8, 1500)["condition_i"], compare(17, 16)["is_prime"]
(None, None)
"""

import inspect
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage.console import command
from jksage.console.terminal import say
from jksage.mathematics import sequences

PROOF_LIMITS = {"J": 1500, "F": 750}


def compare(k: int, proof_limit: int, sequence: sequences.Sequence = sequences.J) -> dict[str, Any]:
    """The row for k. Raises TypeError if k is no integer, and ValueError if it is out of range."""
    k = command.index(k, sequence)
    N = sequence.value(k)
    too_slow = k > proof_limit and N.is_pseudoprime()
    return {
        "sequence": sequence.name,
        "k": k,
        "is_prime": None if too_slow else bool(N.is_prime(proof=True)),
        "condition_i": sequence.condition(k),
    }


def main(arguments: Sequence[str] | None = None) -> int:
    """Compare over the range of a command line, and return the exit code."""
    parser = command.parser(__doc__)
    command.add_range(parser)
    parser.add_argument(
        "--proof-limit",
        type=int,
        metavar="K",
        help="past this k, is_prime is null for probable primes (default: 1500 for J, 750 for F)",
    )
    options = parser.parse_args(arguments)
    sequence, ks = command.chosen(parser, options)
    limit = PROOF_LIMITS[sequence.name] if options.proof_limit is None else options.proof_limit
    compared = differ = False
    for k in ks:
        row = compare(k, limit, sequence)
        answers = {row["is_prime"], row["condition_i"]}
        compared |= None not in answers
        differ |= answers == {True, False}
        print(json.dumps(row), flush=True)
    if not compared:
        say("nothing was compared: for each k, one of the two answers is null")
        return 2
    return int(differ)


command.launch(main)
