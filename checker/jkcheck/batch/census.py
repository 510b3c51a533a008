"""Whether the lines of a census settle every k of its range."""

import hashlib
from dataclasses import replace

from jkcheck.formats.parsing import Header
from jkcheck.report import Report


class Census:
    """Is shown the finished report on each line, in the order of the file, and then judges."""

    def __init__(self, header: Header) -> None:
        self.sequence, self.last, self.due = header.sequence, header.last, header.first
        self.primes: list[int] = []
        self.fault = "" if 1 <= self.due <= self.last else "the range is not 1 <= from <= to"
        self.hash = hashlib.sha256(f"census {self.sequence} {self.due:x} {self.last:x}".encode())
        self.resumed = False

    def note(self, report: Report) -> Report:
        self.fault = self.fault or self.fault_in(report)
        if not self.fault and report.status == "prime":
            self.primes.append(self.due)
        self.due += 1
        self.hash.update(f" {report.digest}".encode())
        self.resumed |= report.resumed
        return report

    def fault_in(self, report: Report) -> str:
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
        if self.fault:
            return replace(report, status="invalid", reason=self.fault)
        if self.due != self.last + 1:
            return replace(report, status="invalid", reason=f"the file ends before k = {self.due}")
        which = f"exactly for k = {', '.join(map(str, self.primes))}" if self.primes else "for no k"
        notes = (f"in this range {self.sequence}_k is prime {which}",)
        report = replace(report, digest=self.hash.hexdigest(), resumed=self.resumed)
        return replace(report, status="valid", reason=None, notes=notes)
