"""A report as a line for people, or for programs."""

import json
import os
from collections import Counter

from jkcheck.report import FAILURES, Report

WHOLE = {"census": "the census of", "cover": "the censuses together, on"}


def as_json(report: Report) -> str:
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


def subject(report: Report) -> str:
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
    """
    >>> as_text(Report(status="prime", source="J10.json", line=1, k=10))
    'J10.json:1: J_10 is prime'
    """
    where = report.source + (f":{report.line}" if report.line else "")
    resumed = " (resumed from the saved state)" if report.resumed else ""
    return f"{where}: {finding(report)}{resumed}"


def finding(report: Report) -> str:
    what = subject(report)
    if report.segment:
        what = "segment {} of {} for ".format(*report.segment) + what
    if report.status in FAILURES:
        return f"{report.status}: {report.reason}" + (f" ({what})" if what else "")
    if report.status == "partial":
        return f"partial: {what} holds, which alone proves nothing"
    if report.status == "valid":
        return f"valid: {what}"
    if report.status == "argued":
        return f"argued: {what} passes a short argument for primality, which rests on SHA-256"
    return f"{what} is {report.status}"


def passed_over(paths: list[str]) -> str:
    """Files are counted by their ending, or named where that is as short."""
    endings = Counter(os.path.splitext(path)[1] for path in paths)
    names = Counter(
        f"*{ending}"
        if (ending := os.path.splitext(path)[1]) and endings[ending] > 1
        else os.path.basename(path)
        for path in paths
    )
    listed = (name if count == 1 else f"{name} ({count})" for name, count in sorted(names.items()))
    return "passed over in folders, not checked: " + ", ".join(listed)
