"""Recompute the paper's claims in its order, and compare each with the printed value.

    sage -python sage_scripts/audit_paper.py
    sage -python sage_scripts/audit_paper.py --latex tables.tex --markdown tables.md

Each computed claim is also run on a changed curve, twist, point or sequence, and must notice. The
exit code is 1 on a mismatch that is not a listed erratum, or if a claim is blind to such a control,
and 2 if a file or the call is wrong.

>>> print("\\n".join(side_by_side({"-1": 3, "-5": 24}, {-1: 3, -5: 12})))
  -1: printed 3, recomputed 3
  -5: printed 24, recomputed 12  <-- differs
"""

import argparse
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

from jksage.console import command
from jksage.paper import export, review
from jksage.paper.scope import CERTIFICATES
from jksage.paper.values import agrees, show

WIDTH = 100
LEAST_BOUND = 10


def side_by_side(printed: Any, value: Any, label: str = "", word: str = "printed") -> Iterator[str]:
    if isinstance(printed, dict) and isinstance(value, dict):
        parts = {str(key): part for key, part in value.items()}
        for key in {**parts, **printed}:
            yield from side_by_side(printed.get(key), parts.get(key), f"{show(key)}: ", word)
        return
    given, found = ("nothing" if v is None else show(v) for v in (printed, value))
    mark = "" if printed is None or value is None or agrees(printed, value) else "  <-- differs"
    line = f"  {label}{word} {given}, recomputed {found}{mark}"
    if len(line) <= WIDTH:
        yield line
        return
    for text in (f"  {label}{word:10} {given}", f"  {label}recomputed {found}{mark}"):
        yield from textwrap.wrap(text, WIDTH, subsequent_indent=" " * (len(label) + 13))


def changed_part(found: Any, value: Any) -> str:
    if isinstance(found, dict):
        found = {key: part for key, part in found.items() if show(part) != show(value.get(key))}
    return show(found)


def describe(finding: review.Finding) -> Iterator[str]:
    claim = finding.claim
    yield f"[{finding.outcome}] {claim.place} ({claim.name})"
    yield f"  {claim.statement}"
    if claim.recorded is not None:
        yield f"  printed {show(finding.printed)}, recorded {show(claim.recorded)}"
    elif finding.printed is not None or finding.recomputed is not None:
        yield from side_by_side(
            finding.printed, finding.recomputed, word="printed" if claim.in_paper else "expected"
        )
    yield f"  {claim.status}: {finding.method}"
    for trial in finding.trials:
        found = changed_part(trial.found, finding.recomputed) if trial.noticed else "NO CHANGE"
        line = f"  control: with {trial.control.words}, it finds {found}"
        yield line if len(line) <= WIDTH else line[: WIDTH - 3] + "..."
    yield from textwrap.wrap(
        finding.note, WIDTH, initial_indent="  erratum: ", subsequent_indent="  "
    )
    yield ""


def as_json(finding: review.Finding) -> str:
    fields = {key: getattr(finding.claim, key) for key in ("name", "place", "statement", "status")}
    recomputed = None if finding.recomputed is None else show(finding.recomputed)
    rest = {key: getattr(finding, key) for key in ("method", "printed", "outcome", "note")}
    controls = [
        {"change": t.control.words, "found": show(t.found), "noticed": t.noticed}
        for t in finding.trials
    ]
    added = {"recomputed": recomputed, "in_paper": finding.claim.in_paper, "controls": controls}
    return json.dumps(fields | rest | added)


def summary(findings: Sequence[review.Finding]) -> Iterator[str]:
    for in_paper, words in ((True, "of the paper"), (False, "that are not in the paper")):
        outcomes = Counter(f.outcome for f in findings if f.claim.in_paper == in_paper)
        counts = ", ".join(f"{outcome}: {n}" for outcome, n in outcomes.items())
        yield f"{outcomes.total()} claims {words}. {counts}"
    noticed = [trial.noticed for finding in findings for trial in finding.trials]
    yield f"{len(noticed)} negative controls. noticed: {sum(noticed)}"
    if blind := [f.claim.name for f in findings if f.outcome == "BLIND"]:
        yield f"blind to a control: {', '.join(blind)}"
    wrong = [f.claim.name for f in findings if f.outcome == "MISMATCH"]
    yield f"mismatches: {', '.join(wrong) or 'none'}"


def audit(options: argparse.Namespace) -> int:
    printed = review.load(options.values, options.bound)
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
    if not options.json:
        print("\n".join(summary(list(findings.values()))))
    return int(any(finding.outcome in review.FAILURES for finding in findings.values()))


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
    if not LEAST_BOUND <= options.bound <= command.MAX_K:
        parser.error(f"the bound must be at least {LEAST_BOUND}, and at most {command.MAX_K:,}")
    inputs = [options.values, *CERTIFICATES.iterdir()]
    try:
        with command.reserved([options.latex, options.markdown, options.svg], inputs):
            return audit(options)
    except review.BadValues as error:
        command.say(str(error))
        return 2


command.launch(main)
