"""Whether the lines of a census, or several censuses together, settle every k of a range."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

from jkcheck.formats.parsing import Header
from jkcheck.report import FAILURES, Report


class Census:
    """Is shown the finished report on each line, in the order of the file, and then judges."""

    def __init__(self, header: Header) -> None:
        self.sequence, self.last, self.due = header.sequence, header.last, header.first
        self.primes: list[int] = []
        self.fault = "" if 1 <= self.due <= self.last else "the range is not 1 <= from <= to"
        self.hash = hashlib.sha256(f"census {self.sequence} {self.due:x} {self.last:x}".encode())
        self.resumed = False

    def note(self, report: Report) -> Report:
        """Takes account of the report on the next line, and returns it unchanged."""
        self.fault = self.fault or self._fault_in(report)
        if not self.fault and report.status == "prime":
            self.primes.append(self.due)
        self.due += 1
        self.hash.update(f" {report.digest}".encode())
        self.resumed |= report.resumed
        return report

    def _fault_in(self, report: Report) -> str:
        where = f"line {report.line}" if report.line else "the rest of the file"
        if report.status not in ("prime", "composite"):
            return f"{where} is {report.status}"
        if report.sequence != self.sequence:
            return f"{where} is about {report.sequence}_k, not {self.sequence}_k"
        if self.due > self.last:
            return f"{where} comes after the end of the range"
        if report.k != self.due:
            return f"{where} has k = {report.k} where k = {self.due} is due"
        return ""

    def judge(self, report: Report) -> Report:
        """The given report on the whole, made valid or invalid by the lines that were noted."""
        if self.fault or self.due != self.last + 1:
            reason = self.fault or f"the file ends before k = {self.due}"
            return replace(report, status="invalid", reason=reason)
        notes = (_primes_note(self.sequence, self.primes),)
        report = replace(report, digest=self.hash.hexdigest(), resumed=self.resumed)
        return replace(report, status="valid", reason=None, notes=notes)


def _primes_note(sequence: str, primes: list[int]) -> str:
    which = f"exactly for k = {', '.join(map(str, primes))}" if primes else "for no k"
    return f"in this range {sequence}_k is prime {which}"


def with_covers(reports: Iterable[Report], spans: list[tuple[int, int]]) -> Iterator[Report]:
    """The reports, and then one for each span on whether valid censuses leave no k of it out."""
    ranges, primes, sequences, fault, resumed = [], set(), set(), "", False
    for report in reports:
        yield report
        resumed |= report.resumed
        if report.status in FAILURES or report.census is None:
            fault = fault or f"{report.source} is not a valid census"
        elif report.kind == "census":
            ranges.append(report.census)
            sequences.add(report.sequence)
        elif report.status == "prime" and report.k:
            primes.add(report.k)
    sequence = max(sequences, default="J")
    blank = Report(status="invalid", source="--covers", kind="cover", sequence=sequence)
    for first, last in spans:
        due, reasons = first, [fault] if fault else []
        for start, end in sorted(ranges):
            due = end + 1 if start <= due <= end else due
        if len(sequences) > 1:
            reasons.append("the censuses are of different sequences")
        elif due <= last:
            end = min([last, *(start - 1 for start, _ in ranges if start > due)])
            reasons.append(f"the first gap is k = {due}..{end}")
        cover = replace(blank, census=(first, last), reason="; ".join(reasons), resumed=resumed)
        notes = (_primes_note(sequence, sorted(k for k in primes if first <= k <= last)),)
        yield cover if reasons else replace(cover, status="valid", reason=None, notes=notes)
