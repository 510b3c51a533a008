"""What the audit says about its findings: as text, as JSON, and as the table of docs/paper.md."""

import json
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from jksage.paper.claims import CHECKED, CITED, IN_COQ
from jksage.paper.review import FAILURES, Finding
from jksage.paper.sections import SECTIONS
from jksage.paper.values import agrees, show

WIDTH = 100
TABLE_STARTS = "<!-- From here to the next such line, audit_paper.py --page writes the text. -->\n"
TABLE_ENDS = "<!-- The end of what audit_paper.py writes. -->\n"


def _side_by_side(printed: Any, value: Any, word: str, label: str = "") -> Iterator[str]:
    """
    >>> print("\\n".join(_side_by_side({"-1": 3, "-5": 24}, {-1: 3, -5: 12}, "printed")))
      -1: printed 3, recomputed 3
      -5: printed 24, recomputed 12  <-- differs
    """
    if isinstance(printed, dict) and isinstance(value, dict):
        parts = {str(key): part for key, part in value.items()}
        for key in {**parts, **printed}:
            yield from _side_by_side(printed.get(key), parts.get(key), word, f"{show(key)}: ")
        return
    given, found = ("nothing" if v is None else show(v) for v in (printed, value))
    mark = "" if printed is None or value is None or agrees(printed, value) else "  <-- differs"
    line = f"  {label}{word} {given}, recomputed {found}{mark}"
    if len(line) <= WIDTH:
        yield line
        return
    for text in (f"  {label}{word:10} {given}", f"  {label}recomputed {found}{mark}"):
        yield from textwrap.wrap(text, WIDTH, subsequent_indent=" " * (len(label) + 13))


def _changed_part(found: Any, value: Any) -> str:
    if isinstance(found, dict):
        found = {key: part for key, part in found.items() if show(part) != show(value.get(key))}
    return show(found)


def describe(finding: Finding) -> Iterator[str]:
    """The lines of text about one claim."""
    claim = finding.claim
    yield f"[{finding.outcome}] {claim.place} ({claim.name})"
    yield f"  {claim.statement}"
    if claim.recorded is not None:
        yield f"  printed {show(finding.printed)}, recorded {show(claim.recorded)}"
    elif finding.printed is not None or finding.recomputed is not None:
        word = "printed" if claim.in_paper else "expected"
        yield from _side_by_side(finding.printed, finding.recomputed, word)
    if claim.theorems:
        yield f"  {IN_COQ}: {', '.join(claim.theorems)}"
    yield f"  {claim.sage_status}: {claim.method}"
    if finding.visited:
        yield f"  visited: {finding.visited}"
    for trial in finding.trials:
        found = _changed_part(trial.found, finding.recomputed) if trial.noticed else "NO CHANGE"
        line = f"  control: with {trial.control.words}, it finds {found}"
        yield line if len(line) <= WIDTH else line[: WIDTH - 3] + "..."
    yield from textwrap.wrap(
        finding.note, WIDTH, initial_indent="  erratum: ", subsequent_indent="  "
    )
    yield ""


def as_json(finding: Finding) -> str:
    """One line of JSON about one claim. docs/paper.md lists its keys."""
    claim, visited = finding.claim, finding.visited
    labels = ("name", "place", "statement", "status", "method")
    counts = ("cases", "letter", "largest")
    return json.dumps(
        {
            **{key: getattr(claim, key) for key in labels},
            "printed": finding.printed,
            "outcome": finding.outcome,
            "note": finding.note,
            "recomputed": None if finding.recomputed is None else show(finding.recomputed),
            "in_paper": claim.in_paper,
            "controls": [
                {
                    "change": trial.control.words,
                    "found": show(trial.found),
                    "noticed": trial.noticed,
                }
                for trial in finding.trials
            ],
            "theorems": claim.theorems,
            "sage_status": claim.sage_status,
            "visited": {key: getattr(visited, key) for key in counts} if visited else None,
        }
    )


def summary(findings: Sequence[Finding]) -> Iterator[str]:
    """The last lines of the audit: what is left unproved, the counts, and any failures."""
    headings = {
        IN_COQ: "proved in Coq (proofs/coq/Statements.v, which this script does not run)",
        CHECKED: "only checked to a bound",
        CITED: "only cited",
    }
    for status, heading in headings.items():
        names = ", ".join(f.claim.name for f in findings if f.claim.status == status)
        yield from textwrap.wrap(f"{heading}: {names}", WIDTH, subsequent_indent="  ")
    if any(f.claim.name == "main_theorem" and f.claim.theorems for f in findings):
        yield "The proof of Theorem 4.1 in Coq needs nothing that is only checked or cited."
    yield ""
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


def _row(finding: Finding, place_above: str) -> str:
    claim = finding.claim
    place = "" if claim.place == place_above else claim.place
    statement, status = claim.statement.replace("|", r"\|"), claim.status
    if finding.outcome in FAILURES:
        statement += f" (**{finding.outcome}**)"
    elif finding.note:
        statement += " (**erratum**)"
    if claim.theorems:
        status += ": " + ", ".join(f"`{theorem}`" for theorem in claim.theorems)
    elif finding.visited:
        status += f" ({finding.visited})"
    return f"| {place} | {statement} | {status} | `{claim.name}` |\n"


def table(findings: Sequence[Finding]) -> Iterator[str]:
    """The lines of Markdown that list every claim, with a table for each section."""
    by_name = {finding.claim.name: finding for finding in findings}
    for section in SECTIONS:
        yield f"\n### {section.title}\n\n"
        yield "| Place | Claim | Status | Name |\n| --- | --- | --- | --- |\n"
        place_above = ""
        for claim in section.claims:
            yield _row(by_name[claim.name], place_above)
            place_above = claim.place
    yield "\n"
