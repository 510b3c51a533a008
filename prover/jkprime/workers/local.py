"""Running jobs in this process, in local processes, or on whatever a subclass connects to."""

import _thread
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any, SupportsIndex, TypeVar

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer

DEATHS = 3  # in a row, before a worker's death is taken as the job's fault
LOOK_UP_SECONDS = 5  # between looks at whether there is room for more jobs
GRACE_SECONDS = 20  # for a job that is stopped to save its state
MOST_ON_WINDOWS = 61  # a process pool there takes no more

_NO_START = (
    "worker processes die as they start. Each one imports the main script, so a script must be a "
    'file, and must keep its work under `if __name__ == "__main__":`'
)

W = TypeVar("W", bound="Workers")
log = logging.getLogger("jkprime")


@dataclass(frozen=True)
class Job:
    """A piece of work for `Workers.run`, and what to do with its value.

    `work` takes no argument and must be picklable. It may run anywhere, and more than once. If it
    is no longer wanted it gets a KeyboardInterrupt, and should save what it can. `finish` gets its
    value, once, in the process that called `Workers.run`, and returns the jobs that follow from it,
    or None. With `stays_here` the work is never sent to another machine, as its word is trusted.
    """

    work: Callable[[], Any]
    finish: Callable[[Any], "Iterable[Job] | None"]
    stays_here: bool = False


class WorkerLost(Exception):
    """The job's worker has died or is leaving, so the job has to be submitted again."""


class _Process:
    """The inside of a worker process. Told to leave, it interrupts its job and then exits."""

    busy = leaving = False

    @classmethod
    def start(cls, lifeline: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, cls._leave)
        with suppress(OSError):
            lifeline.send_bytes(b"started")
        threading.Thread(target=cls._watch, args=[lifeline], daemon=True).start()

    @classmethod
    def run(cls, work: Callable[[], Any]) -> Any:
        try:
            cls.busy = True
            return work()
        finally:
            cls.busy = False
            if cls.leaving:
                os._exit(1)

    @classmethod
    def _leave(cls, *_: object) -> None:
        if not cls.busy:
            os._exit(1)
        if not cls.leaving:  # a second signal must not interrupt the saving
            cls.leaving = True
            raise KeyboardInterrupt

    @classmethod
    def _watch(cls, lifeline: Connection) -> None:
        """The parent holds the pipe's only other end, so even kill -9 closes it."""
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        if cls.busy:
            _thread.interrupt_main(signal.SIGTERM)
            time.sleep(GRACE_SECONDS)
        os._exit(1)


@contextmanager
def _terminal_held_back() -> Iterator[None]:
    """A process started meanwhile never gets Ctrl-C or a hang-up. Its parent stops it in order."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGHUP])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Workers:
    """Runs jobs in `jobs` local processes, which end with the `with` block.

    With one job there is no other process, and on Windows there are at most 61. Each process
    imports the main script, which must therefore keep its work under `if __name__ == "__main__":`.
    Raises `JkprimeError` unless `jobs` is an integer of at least 1.

    >>> from functools import partial
    >>> with Workers(1) as workers:
    ...     workers.run(Job(partial(pow, 2, n), print) for n in (3, 4))
    8
    16
    """

    def __init__(self, jobs: SupportsIndex = 1) -> None:
        self.jobs = as_integer(jobs, "jobs")
        if self.jobs < 1:
            raise JkprimeError("the number of jobs must be at least 1")
        if sys.platform == "win32":
            self.jobs = min(self.jobs, MOST_ON_WINDOWS)
        self._pool: ProcessPoolExecutor | None = None
        self._deaths = 0
        self._one_has_started = False

    def room(self) -> int:
        """Return how many jobs to have under way: enough that no worker waits for the next."""
        return 1 if self.jobs == 1 else 2 * self.jobs

    def submit(self, job: Job) -> Future[Any]:
        """Start the work of `job`, and return its future. With one job it is done at once."""
        if self.jobs > 1:
            return self._in_a_process(job)
        future: Future[Any] = Future()
        future.set_result(job.work())
        return future

    def outcome(self, job: Job, future: Future[Any]) -> Any:
        """Return the value of a finished future from `submit`, or raise what the work raised."""
        return future.result()

    def run(self, jobs: Iterable[Job]) -> None:
        """Run `jobs`, and all that follow from them, and return when all have finished.

        The work of a process that dies is done again. Raises what a job raises, and `JkprimeError`
        if the processes keep dying or cannot start.
        """
        waiting = iter(jobs)
        running: dict[Future[Any], Job] = {}
        while True:
            while len(running) < self.room() and (job := next(waiting, None)):
                running[self.submit(job)] = job
            if not running:
                return
            done, _ = wait(running, LOOK_UP_SECONDS, FIRST_COMPLETED)
            for future in [future for future in running if future in done]:
                job = running.pop(future)
                try:
                    value = self.outcome(job, future)
                except (BrokenProcessPool, WorkerLost):
                    running[self.submit(job)] = job
                    continue
                self._deaths = 0
                running.update({self.submit(after): after for after in job.finish(value) or ()})

    def _in_a_process(self, job: Job) -> Future[Any]:
        if self._pool is None:
            # Spawned, not forked: a worker must inherit no lock and no open database.
            context = multiprocessing.get_context("spawn")
            self._lifeline = context.Pipe()
            with _terminal_held_back():  # for the process that tracks the pool's semaphores
                start = _Process.start
                self._pool = ProcessPoolExecutor(self.jobs, context, start, self._lifeline[:1])
        try:
            with _terminal_held_back():
                return self._pool.submit(_Process.run, job.work)
        except BrokenProcessPool:
            self._one_has_started |= self._lifeline[1].poll()
            self._stop()
        self._deaths += 1
        if self._deaths < DEATHS:
            log.warning("a worker process died; its work is done again")
            return self._in_a_process(job)
        if self._one_has_started:
            raise JkprimeError("worker processes keep dying; if memory is short, lower --jobs")
        raise JkprimeError(_NO_START)

    def _stop(self) -> None:
        if self._pool is not None:
            for end in self._lifeline:
                end.close()
            self._pool.shutdown()
            self._pool = None

    def __enter__(self: W) -> W:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
