"""Derive the constants of the primality test from the curve family and the five twists.

    sage -python sage_scripts/derive_tables.py               write proofs/tables.json
    sage -python sage_scripts/derive_tables.py --check       fail if that file differs
    sage -python sage_scripts/derive_tables.py --sequence F  write proofs/tables-F.json, for F_k
    sage -python sage_scripts/derive_tables.py --twist -2    generator, delta, S and T of a twist
    sage -python sage_scripts/derive_tables.py --search 111  the smallest covering sets of twists

The exit code is 1 if the file differs, or the twist has rank zero or a rank that is not settled.

>>> print("\\n".join(describe_twist(-1)))
E_-1: y^2 = x^3 - 35*x + 98, of rank 1
S: k = 0, 2 mod 3
generator (1, 8)
  delta: alpha
  T: every k > 1
  S and T: k = 0, 2 mod 3
"""

import argparse
import difflib
import inspect
import json
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from math import lcm
from pathlib import Path
from typing import Any

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage.checking.constants import CONSTANTS
from jksage.console import command, outputs
from jksage.console.stored_work import PROOFS
from jksage.console.terminal import escaped, say
from jksage.mathematics import curves, endomorphism, tables, twist_search
from jksage.mathematics.generators import RankUnknown, generators
from jksage.mathematics.symbols import Symbol, frobenius_sign, residue_symbol
from jksage.paper.values import pretty
from jksage.reading.text import Unreadable, naming_damage, unpacked

FILES = {"J": PROOFS / "tables.json", "F": PROOFS / "tables-F.json"}
LONGEST_LISTED = 50_000
LARGE_TWIST = 10_000


def _members(symbol: Symbol, value: int) -> str:
    if symbol.period <= LONGEST_LISTED:
        return str(symbol.equals(value))
    ks = islice((k for k in range(2, LONGEST_LISTED) if symbol.at(k) == value), 40)
    return f"k = {', '.join(map(str, ks))}, ... (the period, {symbol.period}, is too long to list)"


def _both(S: Symbol, T: Symbol) -> Symbol:
    return Symbol(lcm(S.period, T.period), lambda k: int(S.at(k) == 1 and T.at(k) == -1))


def describe_twist(a: int) -> Iterator[str]:
    """The lines that --twist prints. Raises RankUnknown if the rank is not settled."""
    basis, S = generators(a), frobenius_sign(a)
    yield f"E_{a}: y^2 = {curves.cubic(a)}, of rank {len(basis)}"
    yield f"S: {_members(S, 1)}"
    for P in basis:
        delta = endomorphism.delta(a, P)
        T = residue_symbol(delta)
        yield f"generator {P.xy()}"
        yield f"  delta: {pretty(delta)}"
        yield f"  T: {_members(T, -1)}"
        yield f"  S and T: {_members(_both(S, T), 1)}"


def show_twist(a: int) -> int:
    """Describe a twist, or say why it is of no use, and return the exit code."""
    if abs(a) > LARGE_TWIST:
        say(f"if descent does not settle the rank of E_{a}, its L-series may take hours")
    try:
        if generators(a):
            print("\n".join(describe_twist(a)))
            return 0
        reason = f"E_{a} has rank zero: it has no rational point of infinite order to test with"
    except RankUnknown as error:
        reason = str(error)
    say(reason)
    return 1


def _names(twists: Sequence[twist_search.Candidate]) -> str:
    return ", ".join(f"{t.a}" + (f" (rank {t.rank})" if t.rank > 1 else "") for t in twists)


def describe_search(bound: int) -> Iterator[str]:
    """The lines that --search prints."""
    found = twist_search.search(bound)
    yield f"twists of positive rank with |a| <= {bound}: {len(found.candidates)}"
    if found.unknown_rank:
        yield f"left out, as the rank is not settled: {', '.join(map(str, found.unknown_rank))}"
    for twists in found.undecided:
        yield f"not decided, as the period is too long: {_names(twists)}"
    size = len(found.covers[0]) if found.covers else twist_search.MOST_TWISTS + 1
    gaps = found.unknown_rank or any(len(twists) < 5 for twists in found.undecided)
    if size < 5:
        answer = "yes"
    elif gaps:
        answer = "none found"
    else:
        answer = "no"
    yield f"fewer than five twists suffice: {answer}"
    if not found.covers:
        yield f"no set of up to {twist_search.MOST_TWISTS} was found to cover every admissible k"
        return
    yield f"covering sets of {size}, the least size found, each proved on a whole period:"
    yield from (f"  {_names(twists)}" for twists in found.covers)
    rows = [tables.Twist(t.a, P) for t in found.covers[0] for P in generators(t.a)]
    table = tables.first_fit(rows, tables.excluded_classes())
    yield "the first of them as a table:"
    for row in filter(table.rows.__contains__, rows):
        yield f"  a = {row.a}, P = {row.P.xy()}: {table.classes(row).shortest()}"


def dumps(value: Any) -> str:
    """Indented JSON that keeps each list of numbers on one line.

    >>> dumps({"point": [1, 8]})
    '{\\n  "point": [1, 8]\\n}\\n'
    """
    text = json.dumps(value, indent=2)
    return re.sub(r"\[[-\d,\s]*\]", lambda m: json.dumps(json.loads(m.group())), text) + "\n"


def check(path: Path, derived: str) -> int:
    """Compare a file, gzipped or not, with the derived text, and return the exit code.

    Raises OSError if the file cannot be read.
    """
    try:
        with path.open("rb") as file, naming_damage():
            stored = unpacked(file).read(4 * len(derived))  # enough to show how it differs
    except Unreadable as fault:
        say(f"{path}: {fault}")
        return 2
    if stored == derived.encode():
        print(escaped(f"{path} is what Sage derives"))
        return 0
    old, new = stored.decode(errors="replace").split("\n"), derived.split("\n")
    lines = islice(difflib.unified_diff(old, new, "stored", "derived", lineterm=""), 40)
    say(f"{path} differs from what Sage derives", *(line[:200] for line in lines))
    return 1


def _squarefree(text: str) -> int:
    a = int(text)
    if not curves.is_parameter(a):
        raise argparse.ArgumentTypeError(f"{a} is not a nonzero squarefree integer")
    return a


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text} is not positive")
    return int(text)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run with these arguments, or else the command line's, and return the exit code."""
    parser = command.parser(__doc__)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write or check this file instead"
    )
    command.add_sequence(parser)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--check", action="store_true", help="compare with the file, and write nothing")
    add("--twist", type=_squarefree, metavar="A", help="describe the twist E_A")
    add("--search", type=_positive, metavar="BOUND", help="search the twists with |a| <= BOUND")
    options = parser.parse_args(arguments)
    sequence = options.sequence or "J"
    path = options.output or FILES[sequence]
    if sequence != "J" and (options.twist or options.search):
        parser.error("--twist and --search are about J_k, the one sequence that needs twists")
    if options.output and (options.twist or options.search):
        parser.error("--twist and --search print their result, and take no --output")
    if options.twist:
        return show_twist(options.twist)
    if options.search:
        for line in describe_search(options.search):
            print(line, flush=True)
        return 0
    if options.check:
        return check(path, dumps(CONSTANTS[sequence]()))
    with outputs.reserved([path]):
        outputs.write(path, [dumps(CONSTANTS[sequence]())])
        print(escaped(f"wrote {path}"))
    return 0


command.launch(main)
