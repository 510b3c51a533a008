"""Derive the constants of the primality test from the curve family and the five twists.

sage -python sage_scripts/derive_tables.py            write proofs/tables.json
sage -python sage_scripts/derive_tables.py --check    fail if that file differs
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from jksage import command, tables


def main(arguments: Sequence[str] | None = None) -> int:
    parser = command.parser(__doc__)
    parser.add_argument("-o", "--output", type=Path, default=tables.TABLES_JSON, metavar="FILE")
    parser.add_argument("--check", action="store_true")
    options = parser.parse_args(arguments)
    text = tables.dumps(tables.document())
    if options.check:
        return int(options.output.read_bytes() != text.encode())
    command.write(options.output, [text])
    print(f"wrote {options.output}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    command.run(main)
