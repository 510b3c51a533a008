"""A report as a line for people, or for programs."""

import json
import os

from jkcheck.report import FAILURES, Report

WHOLE = {"census": "the census of", "cover": "the censuses together, on"}
FINDINGS = {
    "partial": "partial: {} holds, which alone proves nothing",
    "valid": "valid: {}",
    "argued": "argued: {} passes a short argument for primality, which rests on SHA-256",
}


def as_json(report: Report) -> str:
    """The report as one JSON object, without the keys that do not apply."""
    fields: dict[str, object] = {
        "status": report.status,
        "kind": report.kind,
        "sequence": report.sequence if report.k is not None or report.census else None,
        "k": report.k,
        "n": None if report.n is None else hex(report.n),
        "reason": report.reason,
        "source": report.source,
        "line": report.line,
        "notes": report.notes or None,
        "passed_over": report.passed_over or None,
        "digest": report.digest,
        "resumed": report.resumed or None,
    }
    if report.kind in WHOLE and report.census:
        fields["from"], fields["to"] = report.census
    if report.segment:
        fields["segment"], fields["segments"] = report.segment
    return json.dumps({key: value for key, value in fields.items() if value is not None})


def _subject(report: Report) -> str:
    if report.k is not None:
        return f"{report.sequence}_{report.k}"
    if report.n is not None:
        bits = report.n.bit_length()
        if bits <= 256:
            return f"n = {report.n}"
        return f"n = {hex(report.n)[:14]}...{hex(report.n)[-12:]} ({bits} bits)"
    if report.kind in WHOLE and report.census:
        terms = "" if report.sequence == "J" else f"{report.sequence}_k for "
        return "{} {}k = {}..{}".format(WHOLE[report.kind], terms, *report.census)
    return "the tables" if report.kind == "tables" else ""


def as_text(report: Report) -> str:
    """The report as one line: where, what was found, and about which number."""
    what = _subject(report)
    if report.segment:
        what = "segment {} of {} for ".format(*report.segment) + what
    if report.status in FAILURES:
        finding = f"{report.status}: {report.reason}" + (f" ({what})" if what else "")
    else:
        finding = FINDINGS.get(report.status, "{} is " + report.status).format(what)
    where = report.source + (f":{report.line}" if report.line else "")
    return f"{where}: {finding}" + (" (resumed from the saved state)" if report.resumed else "")


def passed_over(paths: set[str]) -> str:
    """Files are counted by their ending, or named where that is as short."""
    groups: dict[str, list[str]] = {}
    for name in map(os.path.basename, paths):
        ending = os.path.splitext(name)[1]
        groups.setdefault(f"*{ending}" if ending else name, []).append(name)
    listed = (f"{key} ({len(names)})" if names[1:] else names[0] for key, names in groups.items())
    return "passed over in folders, not checked: " + ", ".join(sorted(listed))
