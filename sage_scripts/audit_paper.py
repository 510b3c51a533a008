"""Recompute the paper's claims in its order, and compare each with the printed value.

    sage -python sage_scripts/audit_paper.py
    sage -python sage_scripts/audit_paper.py --latex tables.tex --markdown tables.md

The exit code is 1 on a mismatch that is not a listed erratum, and 2 if a file or the call is wrong.

>>> print("\\n".join(side_by_side({"-1": 3, "-5": 24}, {-1: 3, -5: 12})))
  -1: printed 3, recomputed 3
  -5: printed 24, recomputed 12  <-- differs
"""

import inspect
import json
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

# Sage's new launcher leaves this folder off the path, and sets no __file__ for it.
sys.path.insert(0, str(Path(inspect.getfile(lambda: None)).resolve().parent))

from jksage import command
from jksage.paper import export, review
from jksage.paper.values import agrees, show

WIDTH = 100
LEAST_BOUND = 10


def side_by_side(printed: Any, value: Any, label: str = "") -> Iterator[str]:
    if isinstance(printed, dict) and isinstance(value, dict):
        parts = {str(key): part for key, part in value.items()}
        for key in {**parts, **printed}:
            yield from side_by_side(printed.get(key), parts.get(key), f"{show(key)}: ")
        return
    given, found = ("nothing" if v is None else show(v) for v in (printed, value))
    mark = "" if printed is None or value is None or agrees(printed, value) else "  <-- differs"
    line = f"  {label}printed {given}, recomputed {found}{mark}"
    if len(line) <= WIDTH:
        yield line
        return
    for text in (f"  {label}printed    {given}", f"  {label}recomputed {found}{mark}"):
        yield from textwrap.wrap(text, WIDTH, subsequent_indent=" " * (len(label) + 13))


def describe(finding: review.Finding) -> Iterator[str]:
    claim = finding.claim
    yield f"[{finding.outcome}] {claim.place} ({claim.name})"
    yield f"  {claim.statement}"
    if finding.printed is not None or finding.recomputed is not None:
        yield from side_by_side(finding.printed, finding.recomputed)
    yield f"  {claim.status}: {finding.method}"
    yield from textwrap.wrap(
        finding.note, WIDTH, initial_indent="  erratum: ", subsequent_indent="  "
    )
    yield ""


def as_json(finding: review.Finding) -> str:
    fields = {key: getattr(finding.claim, key) for key in ("name", "place", "statement", "status")}
    recomputed = None if finding.recomputed is None else show(finding.recomputed)
    rest = {key: getattr(finding, key) for key in ("method", "printed", "outcome", "note")}
    return json.dumps(fields | rest | {"recomputed": recomputed})


def main(arguments: Sequence[str] | None = None) -> int:
    parser = command.parser(__doc__)
    add = parser.add_argument
    add("--bound", type=int, default=250, metavar="K", help="check up to this k (default: 250)")
    add("--values", type=Path, default=review.PAPER_VALUES, metavar="FILE", help="printed values")
    add("--json", action="store_true", help="print a line of JSON for each claim")
    add("--latex", type=Path, metavar="FILE", help="write the recomputed tables as LaTeX")
    add("--markdown", type=Path, metavar="FILE", help="write the recomputed tables as Markdown")
    add("--svg", type=Path, metavar="FILE", help="draw which twist has which class of k")
    options = parser.parse_args(arguments)
    if options.bound < LEAST_BOUND:
        parser.error(f"the bound must be at least {LEAST_BOUND}")
    try:
        printed = review.load(options.values, options.bound)
    except review.BadValues as error:
        print(error, file=sys.stderr)
        return 2

    findings = {}
    for finding in review.review(printed):
        findings[finding.claim.name] = finding
        print(as_json(finding) if options.json else "\n".join(describe(finding)), flush=True)
    tables = export.tables(findings["table4"].recomputed)
    for path, form in ((options.latex, export.latex), (options.markdown, export.markdown)):
        if path:
            command.write(path, chain.from_iterable(map(form, tables)))
    if options.svg:
        command.write(options.svg, export.picture())

    outcomes = Counter(finding.outcome for finding in findings.values())
    wrong = [name for name, finding in findings.items() if finding.outcome == "MISMATCH"]
    if not options.json:
        print(f"{len(findings)} claims. " + ", ".join(f"{o}: {n}" for o, n in outcomes.items()))
        print(f"mismatches: {', '.join(wrong) or 'none'}")
    return int(bool(wrong))


command.launch(main)
