"""Whether the lines of a census settle every k of its range."""

from dataclasses import replace

from jkcheck.report import Report


class Census:
    """Is shown the finished report on each line, in the order of the file, and then judges."""

    def __init__(self, first: int, last: int) -> None:
        self.first, self.last, self.due = first, last, first
        self.primes: list[int] = []
        self.fault = "" if 1 <= first <= last else "the range is not 1 <= from <= to"

    def note(self, report: Report) -> Report:
        self.fault = self.fault or self.fault_in(report)
        if not self.fault and report.status == "prime":
            self.primes.append(self.due)
        self.due += 1
        return report

    def fault_in(self, report: Report) -> str:
        where = f"line {report.line}" if report.line else "the rest of the file"
        if report.status not in ("prime", "composite"):
            return f"{where} is {report.status}"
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
        return replace(report, status="valid", notes=(f"in this range J_k is prime {which}",))
