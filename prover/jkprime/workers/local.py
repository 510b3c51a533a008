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
from typing import Any, TypeVar

from jkprime.errors import JkprimeError

DEATHS = 3  # in a row, before a worker's death is taken as the job's fault
LOOK_UP_SECONDS = 5  # between looks at whether there is room for more jobs
GRACE_SECONDS = 20  # for a job that is stopped to save its state

W = TypeVar("W", bound="Workers")
log = logging.getLogger("jkprime")


@dataclass(frozen=True)
class Job:
    """`work` may run anywhere, and more than once. `finish` gets its value, once, in the process
    that called `Workers.run`, and returns the jobs that follow from it, if any.

    Work that is no longer wanted gets a KeyboardInterrupt, and should save what it can."""

    work: Callable[[], Any]
    finish: Callable[[Any], "Iterable[Job] | None"]
    stays_here: bool = False  # its word is trusted, so no other machine may run it


class WorkerLost(Exception):
    """The job has to be submitted again."""


class _Process:
    """The inside of a worker process. Told to leave, it interrupts its job and then exits."""

    busy = leaving = False

    @classmethod
    def start(cls, lifeline: Connection) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, cls._leave)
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
    """`jobs` local processes. With one job there is no other process.

    >>> from functools import partial
    >>> with Workers(1) as workers:
    ...     workers.run(Job(partial(pow, 2, n), print) for n in (3, 4))
    8
    16
    """

    def __init__(self, jobs: int = 1) -> None:
        if jobs < 1:
            raise JkprimeError("the number of jobs must be at least 1")
        self.jobs = jobs
        self._pool: ProcessPoolExecutor | None = None
        self._deaths = 0

    def room(self) -> int:
        """How many jobs to have under way: enough that no worker waits for the next."""
        return 1 if self.jobs == 1 else 2 * self.jobs

    def submit(self, job: Job) -> Future[Any]:
        if self.jobs > 1:
            return self._in_a_process(job)
        future: Future[Any] = Future()
        future.set_result(job.work())
        return future

    def outcome(self, job: Job, future: Future[Any]) -> Any:
        return future.result()

    def run(self, jobs: Iterable[Job]) -> None:
        """Return when every job, and all that follow from them, has finished."""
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
            self._lifeline = context.Pipe(duplex=False)
            with _terminal_held_back():  # for the process that tracks the pool's semaphores
                start = _Process.start
                self._pool = ProcessPoolExecutor(self.jobs, context, start, self._lifeline[:1])
        try:
            with _terminal_held_back():
                return self._pool.submit(_Process.run, job.work)
        except BrokenProcessPool:
            self._stop()
        self._deaths += 1
        if self._deaths >= DEATHS:
            raise JkprimeError("worker processes keep dying; if memory is short, lower --jobs")
        log.warning("a worker process died; its work is done again")
        return self._in_a_process(job)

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
