"""What may be said of a file of `jkprime prove`: its own claim, or else the checker's word.

Nothing that the prover remembers, or that lies beside the file, enters either.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from jkprime.errors import JkprimeError, NotProved
from jkprime.formats import reader
from jkprime.formats.unchecked import Summary
from jkprime.judge import VERDICTS, judge_terms
from jkprime.sequences import sequence_of


@dataclass(frozen=True)
class Request:
    """What one file is to be about: a single k, or a census of a range."""

    sequence: str
    ks: range
    census: bool = False

    def subject(self) -> Summary:
        """The keys with which a summary begins."""
        ends = {"from": self.ks[0], "to": self.ks[-1]} if self.census else {"k": self.ks[0]}
        return {"sequence": self.sequence, **ends}

    def default_name(self) -> str:
        """The file's name, if none is given."""
        if self.census:
            return f"{self.sequence}{self.ks[0]}-{self.ks[-1]}.jsonl"
        return f"{self.sequence}{self.ks[0]}.json"


class Contents(NamedTuple):
    """A file's own claim, and for a single certificate the digest of its numbers."""

    path: Path
    request: Request
    summary: Summary
    digest: str | None


def read_claim(path: Path, request: Request) -> Contents:
    """What the file claims. Raises `NotProved` unless it is whole, and is about the request."""
    try:
        items = reader.read_with_digests(str(path))
        first, digest = next(items)
        if first["kind"] == "census":
            claim: Summary = {
                "primes": [fields["k"] for fields, _ in items if fields["kind"] == "pomerance"]
            }
        elif first["kind"] in VERDICTS and next(items, None) is None:
            evidence: Summary = {key: first[key] for key in ("factor", "base") if key in first}
            claim = {"status": VERDICTS[first["kind"]], **evidence}
        else:
            raise _another(path)
    except JkprimeError as error:
        raise NotProved(str(error)) from None
    ends: Summary = {key: first[key] for key in ("k", "from", "to") if key in first}
    subject = {"sequence": sequence_of(first).name, **ends}
    if subject != request.subject():
        raise _another(path)
    summary = {**subject, "kind": first["kind"], **claim, "checked": False}
    return Contents(path, request, summary, digest)


def check(read: Contents, jobs: int, state: Path | None = None, progress: bool = False) -> Summary:
    """Have jkcheck judge the file, and sum up its reports. Raises `NotProved` if it refuses.

    A report names no factor or base. Those are from `read`, which must have the report's digest.
    """
    report, proved = judge_terms(read.path, jobs=jobs, show_progress=progress, resume=state)
    if proved is None:
        raise _another(read.path)
    about = Request(proved.sequence, proved.ks, proved.census)
    if about != read.request or (not proved.census and report.digest != read.digest):
        raise _another(read.path)
    summary = {**about.subject(), "kind": report.kind}
    if proved.census:
        summary["primes"] = proved.primes
    else:
        summary["status"] = report.status
        summary |= {key: read.summary[key] for key in ("factor", "base") if key in read.summary}
    summary["checked"] = True
    if report.resumed:
        summary["resumed"] = True
    return summary


def _another(path: Path) -> NotProved:
    return NotProved(f"{path}: what was read there is not what was claimed")
