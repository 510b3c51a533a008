"""From files to reports: the jobs that each item of a file calls for."""

import os
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from jkcheck.batch.census import Census
from jkcheck.batch.progress import Gauge
from jkcheck.batch.running import Job, Runner
from jkcheck.batch.tasks import Task, guarded
from jkcheck.claims import Claim, Pomerance, Segment
from jkcheck.formats import paths
from jkcheck.formats.parsing import Header, Heading, Item, OtherFile, Tables, parse
from jkcheck.formats.reading import Unreadable
from jkcheck.report import Report, Status

HEAVY = 200_000  # steps times bits: about a millisecond, below which a worker does not pay
GROWTH = 3.5  # the time for a census up to k grows about as this power; for the progress line
PathLike = str | os.PathLike[str]


def unchecked(source: str, line: int | None = None) -> Report:
    return Report(status="unreadable", reason="nothing was checked", source=source, line=line)


def refuse(blank: Report, reason: str) -> Job:
    return Job(replace(blank, reason=reason))


def tables_job(blank: Report, tables: Tables) -> Job:
    notes: list[str] = []

    def check() -> Status:
        from jkcheck.tables import check_tables  # no verdict on a number depends on that module

        notes.extend(check_tables(tables.document))
        return "valid"

    def conclude(report: Report) -> Report:
        status, reason = guarded(check)
        return replace(report, status=status, reason=reason, notes=tuple(notes))

    return Job(replace(blank, kind="tables"), conclude=conclude)


def claim_job(blank: Report, claim: Claim, gauge: Gauge, share: float = 1.0) -> Job:
    subject, digest, parts = claim.subject, claim.digest(), claim.parts()
    total = sum(part.steps() for part in parts)
    heavy = total > 1 and total * subject.bits() > HEAVY
    tasks = [
        Task(part, gauge, share * part.steps() / total, heavy, digest + suffix(part))
        for part in parts
    ]
    n = int(subject.n) if subject.k is None else None
    blank = replace(blank, kind=claim.kind, sequence=subject.sequence, k=subject.k, n=n)
    return Job(replace(blank, digest=digest), claim, tasks)


def suffix(part: Claim) -> str:
    return f" {part.i + 1}" if isinstance(part, Segment) else ""


def segment_job(blank: Report, item: Item, number: int) -> Job:
    if not isinstance(item, Pomerance):
        return refuse(blank, "only a single pomerance certificate has segments")
    segments = item.parts()
    if number > len(segments):
        reason = f"there is no segment {number}: the last is {len(segments)}"
        return refuse(replace(blank, sequence=item.subject.sequence, k=item.subject.k), reason)
    blank = replace(blank, segment=(number, len(segments)))
    return claim_job(blank, segments[number - 1], Gauge(blank.source))


def census_jobs(
    blank: Report, header: Header, items: Iterator[tuple[int | None, Item]]
) -> Iterator[Job]:
    def work_up_to(k: int) -> float:
        return float(max(k, 0) ** GROWTH)

    census, gauge = Census(header), Gauge(blank.source)
    blank = replace(blank, sequence=header.sequence, census=(header.first, header.last))
    whole = max(1, work_up_to(header.last) - work_up_to(header.first - 1))
    for line, item in items:
        here = replace(blank, line=line)
        if not isinstance(item, Claim):
            job = refuse(here, str(item))
        elif (k := item.subject.k) is None:
            job = Job(replace(here, status="invalid", reason="a census line must give k, not n"))
        else:
            job = claim_job(here, item, gauge, (work_up_to(k) - work_up_to(k - 1)) / whole)
        yield replace(job, conclude=census.note)
    yield Job(replace(blank, kind="census"), conclude=census.judge)


class Checker:
    """One run over any number of files, with one set of options."""

    def __init__(
        self, jobs: int, show_progress: bool, segment: int | None, resume: PathLike | None = None
    ) -> None:
        if jobs < 1 or (segment is not None and segment < 1):
            raise ValueError("jobs and segment count from 1")
        self.jobs, self.show_progress, self.segment = jobs, show_progress, segment
        self.resume = None if resume is None else os.fspath(resume)
        self.passed_over: list[str] = []
        self.headings: list[str] = []

    def run(self, jobs: Iterable[Job]) -> Generator[Report, None, None]:
        return Runner(self.jobs, self.show_progress, self.resume).run(jobs)

    def check_paths(self, names: Iterable[str]) -> Generator[Report, None, None]:
        return self.run(chain.from_iterable(map(self.path_jobs, names)))

    def path_jobs(self, path: str) -> Iterator[Job]:
        if path == "-" or not os.path.isdir(path):
            yield from self.file_jobs(path, paths.read(path))
            return
        found = False
        for source, blocks in paths.walk(path, self.passed_over.append):
            for job in self.file_jobs(source, blocks, in_folder=True):
                found = True
                yield job
        if not found:
            yield refuse(unchecked(path), "the folder holds no certificate")

    def file_jobs(
        self, source: str, blocks: Iterator[bytes], in_folder: bool = False
    ) -> Iterator[Job]:
        items = parse(blocks)
        for line, item in items:
            blank = unchecked(source, line)
            if isinstance(item, Unreadable):
                yield refuse(blank, str(item))
            elif isinstance(item, Heading):
                self.headings.append(f"{source}:{line}: {item.text} was taken for a heading")
            elif isinstance(item, OtherFile):
                if not in_folder:
                    yield refuse(blank, item.reason)
                elif source not in self.passed_over[-1:]:
                    self.passed_over.append(source)
            elif self.segment is not None:
                yield segment_job(blank, item, self.segment)
                if isinstance(item, Header):
                    return
            elif isinstance(item, Header):
                yield from census_jobs(blank, item, items)
            elif isinstance(item, Tables):
                yield tables_job(blank, item)
            else:
                yield claim_job(blank, item, Gauge(source))


def check_path(
    path: PathLike,
    *,
    jobs: int = 1,
    show_progress: bool = False,
    segment: int | None = None,
    resume: PathLike | None = None,
) -> Iterator[Report]:
    """Reports on a file, a folder or "-", in order and as they come. There is always at least one.

    A bad file gives a report, not an exception; a bad state raises BadState. A census gives one for
    each line, which speaks for that k alone, and then one for the whole. The options are those of
    the command.

    >>> [(report.status, report.reason) for report in check_path("no such file")]
    [('unreadable', 'cannot read it: No such file or directory')]
    """
    return Checker(jobs, show_progress, segment, resume).check_paths([os.fspath(path)])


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

    >>> text = '{"format": "jk-certificate", "version": 1, "kind": "factor", "k": 8, "factor": 3}'
    >>> [(report.k, report.status) for report in check_text(text)]
    [(8, 'composite')]
    >>> [(report.n, report.status) for report in check_text("5,1,2\\n9,1,2")]
    [(5, 'prime'), (9, 'invalid')]
    """
    checker = Checker(jobs, show_progress, segment, resume)
    return checker.run(checker.file_jobs(source, iter([text.encode(errors="replace")])))
