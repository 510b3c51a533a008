"""From files to reports: the drafts that each item of a file calls for."""

import operator
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from jkcheck.batch.census import Census
from jkcheck.batch.progress import Gauge
from jkcheck.batch.running import Draft, Runner
from jkcheck.batch.state import PathLike
from jkcheck.batch.tasks import Task, guarded
from jkcheck.claims import Claim, Pomerance, parts, steps
from jkcheck.formats import paths
from jkcheck.formats.parsing import Header, Item, Items, OtherFile, parse
from jkcheck.formats.reading import Unreadable
from jkcheck.formats.rows import PassedOver
from jkcheck.report import Report, Status

HEAVY = 200_000  # steps times bits: about a millisecond, below which a worker does not pay
GROWTH = 3.5  # the time for a census up to k grows about as this power; for the progress line


def _unchecked(source: str, line: int | None = None, texts: tuple[str, ...] = ()) -> Report:
    reason = "nothing was checked"
    return Report(status="unreadable", reason=reason, source=source, line=line, passed_over=texts)


def _refuse(blank: Report, reason: str) -> Draft:
    return Draft(replace(blank, reason=reason))


def _conclude_tables(tables: dict[str, object], report: Report) -> Report:
    notes: list[str] = []

    def check() -> Status:
        from jkcheck.tables import check_tables  # no verdict on a number depends on that module

        notes.extend(check_tables(tables))
        return "valid"

    status, reason = guarded(check)
    return replace(report, kind="tables", status=status, reason=reason, notes=tuple(notes))


def _claim_draft(blank: Report, claim: Claim, gauge: Gauge, share: float = 1.0) -> Draft:
    k, sequence, pieces = claim.subject.k, claim.subject.sequence, parts(claim)
    total = sum(map(steps, pieces))
    heavy = total > 1 and total * claim.subject.bits() > HEAVY
    tasks = [Task(part, gauge, share * steps(part) / total, heavy) for part in pieces]
    n = int(claim.subject.n) if k is None else None
    blank = replace(blank, kind=claim.kind, sequence=sequence, k=k, n=n, digest=claim.digest())
    return Draft(blank, claim, tasks)


def _segment_draft(blank: Report, item: Item, number: int) -> Draft:
    if not isinstance(item, Pomerance):
        return _refuse(blank, "only a single pomerance certificate has segments")
    segments = parts(item)
    if number > len(segments):
        reason = f"there is no segment {number}: the last is {len(segments)}"
        return _refuse(replace(blank, sequence=item.subject.sequence, k=item.subject.k), reason)
    blank = replace(blank, segment=(number, len(segments)))
    return _claim_draft(blank, segments[number - 1], Gauge(blank.source))


def _census_drafts(blank: Report, header: Header, items: Items) -> Iterator[Draft]:
    def work_up_to(k: int) -> float:
        return float(max(k, 0) ** GROWTH)

    census, gauge = Census(header), Gauge(blank.source)
    blank = replace(blank, sequence=header.sequence, census=(header.first, header.last))
    whole = max(1, work_up_to(header.last) - work_up_to(header.first - 1))
    for line, item in items:
        here = replace(blank, line=line)
        if not isinstance(item, Claim):
            draft = _refuse(here, str(item))
        elif (k := item.subject.k) is None:
            draft = _refuse(replace(here, status="invalid"), "a census line must give k, not n")
        else:
            draft = _claim_draft(here, item, gauge, (work_up_to(k) - work_up_to(k - 1)) / whole)
        yield replace(draft, conclude=census.note)
    yield Draft(replace(blank, kind="census"), conclude=census.judge)


class Checker:
    """One run over any number of files, with one set of options."""

    def __init__(
        self, jobs: int, show_progress: bool, segment: int | None, resume: PathLike | None = None
    ) -> None:
        self.segment = None if segment is None else operator.index(segment)
        if operator.index(jobs) < 1 or (self.segment is not None and self.segment < 1):
            raise ValueError("jobs and segment count from 1")
        self.run = Runner(operator.index(jobs), show_progress, resume).run
        self.passed_over: set[str] = set()

    def path_drafts(self, path: str) -> Iterator[Draft]:
        """The drafts for a file, a folder or "-". There is at least one."""
        if path == "-" or not os.path.isdir(path):
            yield from self.file_drafts(path, paths.read(path), in_folder=False)
            return
        found = False
        for source, blocks in paths.walk(path, self.passed_over.add):
            for draft in self.file_drafts(source, blocks, in_folder=True):
                found = True
                yield draft
        if not found:
            yield _refuse(_unchecked(path), "the folder holds no certificate")

    def file_drafts(self, source: str, blocks: Iterator[bytes], in_folder: bool) -> Iterator[Draft]:
        """The drafts for the bytes of one file. In a folder, one that claims nothing has none."""
        items = parse(blocks)
        texts: list[str] = []  # what is passed over goes with the next report
        for line, item in items:
            if isinstance(item, PassedOver):
                texts.append(f"line {line}: {item}")
                continue
            blank, texts = _unchecked(source, line, tuple(texts)), []
            if isinstance(item, OtherFile) and in_folder:
                self.passed_over.add(source)
            elif isinstance(item, Unreadable | OtherFile):
                yield _refuse(blank, str(item))
            elif self.segment is not None:
                yield _segment_draft(blank, item, self.segment)
                if isinstance(item, Header):
                    return
            elif isinstance(item, Header):
                yield from _census_drafts(blank, item, items)
            elif isinstance(item, dict):
                yield Draft(blank, conclude=partial(_conclude_tables, item))
            else:
                yield _claim_draft(blank, item, Gauge(source))
        if texts:
            yield _refuse(_unchecked(source), f"no triple follows {texts[0]}")


def check_path(
    path: PathLike,
    *,
    jobs: int = 1,
    show_progress: bool = False,
    segment: int | None = None,
    resume: PathLike | None = None,
) -> Iterator[Report]:
    """Reports on a file, a folder or "-", in order and as they come. There is always at least one.

    `jobs`, `segment` and `resume` are the options of the command. A census gives a report for each
    line, which speaks for that k alone, and then one for the whole. A bad file gives a report too.
    Raises BadState for a bad state, TypeError for a count that is no integer, ValueError below 1.
    """
    checker = Checker(jobs, show_progress, segment, resume)
    return checker.run(checker.path_drafts(os.fspath(path)))


def check_text(
    text: str,
    *,
    source: str = "<text>",
    jobs: int = 1,
    show_progress: bool = False,
    segment: int | None = None,
    resume: PathLike | None = None,
) -> Iterator[Report]:
    """As check_path, for the text of a file.

    >>> [(report.n, report.status) for report in check_text("5,1,2\\n9,1,2")]
    [(5, 'prime'), (9, 'invalid')]
    """
    checker = Checker(jobs, show_progress, segment, resume)
    return checker.run(checker.file_drafts(source, iter([text.encode(errors="replace")]), False))
