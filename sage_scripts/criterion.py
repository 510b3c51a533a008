"""Set condition (i) of Theorem 4.1 beside Sage's is_prime(proof=True), for each k of a range.

    sage -python sage_scripts/criterion.py 1..1000

It prints a line of JSON for each k, and exits with 1 if the two ever differ. Condition (i) is
evaluated on the curve for composites too; it is null where the theorem does not apply.

>>> compare(10, 1500)
{'k': 10, 'is_prime': True, 'condition_i': True}
>>> compare(8, 1500), compare(17, 16)["is_prime"]
({'k': 8, 'is_prime': False, 'condition_i': None}, None)
"""

import json
from collections.abc import Sequence

from jksage import command, modular, tables
from jksage.field import J


def compare(k: int, proof_limit: int) -> dict[str, int | None]:
    N, twist = J(k), tables.table_1().twist(k)
    too_slow = k > proof_limit and N.is_pseudoprime()
    return {
        "k": k,
        "is_prime": None if too_slow else bool(N.is_prime(proof=True)),
        "condition_i": modular.condition_i(k, twist.a, twist.P) if twist and k > 1 else None,
    }


def main(arguments: Sequence[str] | None = None) -> int:
    parser = command.parser(__doc__)
    parser.add_argument("range", type=command.k_range, metavar="A..B", help="the k to compare")
    parser.add_argument(
        "--proof-limit",
        type=int,
        default=1500,
        metavar="K",
        help="past this k, is_prime is null for probable primes (default: 1500)",
    )
    options = parser.parse_args(arguments)
    differ = False
    for k in options.range:
        row = compare(k, options.proof_limit)
        differ |= {row["is_prime"], row["condition_i"]} == {True, False}
        print(json.dumps(row), flush=True)
    return int(differ)


if __name__ == "__main__":
    command.run(main)
