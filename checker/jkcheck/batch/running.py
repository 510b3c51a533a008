"""Runs the tasks of a stream of jobs, and gives out the reports in the order of the jobs."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from jkcheck.batch.progress import Progress
from jkcheck.batch.tasks import Task, attempt
from jkcheck.batch.workers import Workers
from jkcheck.report import Report

MAX_WAITING = 4096  # jobs read ahead of a slow one: this is what keeps a census a stream


@dataclass
class Job:
    report: Report  # what to say if every task passes
    tasks: Sequence[Task] = ()
    conclude: Callable[[Report], Report] = lambda report: report  # called in the order of the jobs

    def result(self) -> Report | None:
        """None until every task has passed, or the first that did not pass has ended."""
        for task in self.tasks:
            if task.outcome is None:
                return None
            status, reason = task.outcome
            if status != "passed":
                return replace(self.report, status=status, reason=reason)
        return self.report


class Runner:
    def __init__(self, processes: int, show_progress: bool) -> None:
        self.processes, self.progress = processes, Progress(show_progress)
        self.workers = Workers()
        self.waiting: deque[Job] = deque()

    def run(self, jobs: Iterable[Job]) -> Generator[Report, None, None]:
        try:
            for job in jobs:
                self.waiting.append(job)
                for task in job.tasks:
                    while len(self.workers.busy) >= self.processes:
                        yield from self.wait()
                    if job.result() is None:  # after a failed segment the rest are of no use
                        self.start(task)
                yield from self.release()
                while len(self.waiting) >= MAX_WAITING:
                    yield from self.wait()
            while self.waiting:
                yield from self.wait()
        finally:
            self.workers.close()
            self.progress.clear()

    def start(self, task: Task) -> None:
        def tell(steps: int) -> None:
            task.reach(steps)
            self.show()

        tell(0)
        if task.heavy and self.processes > 1:
            self.workers.start(task)
        else:
            task.finish(attempt(task.check, tell))

    def show(self) -> None:
        if self.waiting and self.waiting[0].tasks:
            self.progress.show(self.waiting[0].tasks[0].gauge)

    def wait(self) -> Iterator[Report]:
        self.show()
        self.workers.listen()
        yield from self.release()

    def release(self) -> Iterator[Report]:
        while self.waiting and (report := self.waiting[0].result()):
            self.progress.clear()
            yield self.waiting.popleft().conclude(report)
