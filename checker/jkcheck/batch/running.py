"""Runs the tasks of a stream of drafts, and gives out their reports in the same order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace

from jkcheck.batch.pool import Pool
from jkcheck.batch.progress import Progress
from jkcheck.batch.state import PathLike, State
from jkcheck.batch.tasks import News, Task, attempt, guarded
from jkcheck.claims import Claim, verdict
from jkcheck.report import FAILURES, Report, Status

MAX_WAITING = 4096  # drafts read ahead of a slow one: this is what keeps a census a stream


@dataclass
class Draft:
    """A report to be. It starts as a failure, and only what the checks return can change that."""

    report: Report
    claim: Claim | None = None
    tasks: Sequence[Task] = ()
    conclude: Callable[[Report], Report] = lambda report: report  # called in the drafts' order

    def __post_init__(self) -> None:
        if self.report.status not in FAILURES:
            raise ValueError("a draft has no verdict before its check")

    def result(self) -> Report | None:
        """None until every task has passed, or the first that did not pass has ended."""
        if (claim := self.claim) is None:
            return self.report
        checked: list[tuple[Claim, Status]] = []
        for task in self.tasks:
            if (outcome := task.outcome) is None:
                return None
            if outcome.status in FAILURES:
                break
            checked.append((task.claim, outcome.status))
        else:
            outcome = guarded(lambda: verdict(claim, checked))
        resumed = any(task.resumed for task in self.tasks)
        return replace(self.report, status=outcome.status, reason=outcome.reason, resumed=resumed)


class Runner:
    """Does light tasks itself, and gives heavy ones to a pool if it may use several processes."""

    def __init__(self, processes: int, show_progress: bool, resume: PathLike | None) -> None:
        self.processes, self.progress, self.resume = processes, Progress(show_progress), resume
        self.pool = Pool()
        self.state: State | None = None
        self.waiting: deque[Draft] = deque()

    def run(self, drafts: Iterable[Draft]) -> Generator[Report, None, None]:
        """The report of each draft, as soon as it and all before it are done. Raises BadState."""
        with ExitStack() as ending:
            ending.callback(self.progress.clear)
            ending.callback(self.pool.close)
            if self.resume is not None:
                self.state = State(self.resume)
                ending.callback(self.state.close)
            for draft in drafts:
                self.waiting.append(draft)
                for task in draft.tasks:
                    if self.state and task.heavy:
                        self.state.adopt(task)
                for task in draft.tasks:
                    while len(self.pool.busy) >= self.processes:
                        yield from self._wait()
                    # After a failed segment the rest are of no use.
                    if task.outcome is None and draft.result() is None:
                        self._start(task)
                yield from self._release()
                while len(self.waiting) >= MAX_WAITING:
                    yield from self._wait()
            while self.waiting:
                yield from self._wait()

    def _start(self, task: Task) -> None:
        def tell(news: News) -> None:
            task.hear(news)
            self._attend()

        tell((task.steps_done, task.position))
        if task.heavy and self.processes > 1:
            self.pool.start(task)
        else:
            task.hear(attempt(task.claim, task.position, tell))

    def _attend(self) -> None:
        if self.waiting and self.waiting[0].tasks:
            self.progress.show(self.waiting[0].tasks[0].gauge)
        if self.state:
            self.state.save()

    def _wait(self) -> Iterator[Report]:
        self._attend()
        self.pool.listen()
        yield from self._release()

    def _release(self) -> Iterator[Report]:
        while self.waiting and (report := self.waiting[0].result()) is not None:
            self.progress.clear()
            yield self.waiting.popleft().conclude(report)
