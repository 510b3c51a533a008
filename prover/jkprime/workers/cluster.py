"""The same jobs on a Dask cluster (docs/cluster.md)."""

import asyncio
import gc
import logging
import time
from collections import Counter
from concurrent.futures import CancelledError, Future
from math import ceil
from typing import Any, SupportsIndex
from uuid import uuid4

from jkprime.errors import JkprimeError
from jkprime.workers import remote
from jkprime.workers.local import LOOK_UP_SECONDS, Job, WorkerLost, Workers

RESUBMISSIONS = 25  # of one task; by default Dask gives it up with every fourth worker that dies
BACKLOG = 3  # for each thread, in units of the time within which Dask wants all tasks done
MOST_TASKS = 64  # for each thread
ANSWER_SECONDS = 120  # for the scheduler to answer, or to hand over a finished task's result
FETCHES = 3  # of one task's result, which is computed anew each time

log = logging.getLogger("jkprime")


class _Unfetched(Exception):
    """A task has finished, and its result did not arrive."""


class Cluster(Workers):
    """The workers of the scheduler at `address`, and `jobs` local processes for the checker.

    TLS and the time allowed for connecting come from Dask's own configuration. Raises
    `JkprimeError` if Dask is not installed or the scheduler cannot be reached.
    """

    def __init__(self, address: str, jobs: SupportsIndex = 1) -> None:
        super().__init__(jobs)
        try:
            import dask
            from distributed import Client
        except ImportError as error:
            raise JkprimeError("--scheduler needs Dask: install jkprime's extra [dask]") from error
        if not address.strip():  # Dask would start a cluster of its own
            raise JkprimeError("the scheduler's address is empty")
        self.address = address
        # An earlier Client takes a lock when it is collected. If that happens in the thread that
        # a new Client starts while holding that lock, the new one fails.
        gc.collect()
        try:
            self._client = Client(address, set_as_default=False)
        except Exception as error:  # Dask has no class of its own for a bad address or certificate
            raise JkprimeError(f"cannot reach the scheduler at {address}: {error}") from error
        target = dask.config.get("distributed.adaptive.target-duration")
        self._backlog: float = BACKLOG * dask.utils.parse_timedelta(target)
        self._task_seconds: float | None = None
        self._threads: dict[str, int] | None = None  # by worker
        self._next_look = 0.0
        self._own_build = remote.inspector()()
        self._builds: dict[str, str] = {}  # by worker
        self._given_up: Counter[Job] = Counter()
        self._unfetched: Counter[Job] = Counter()

    def room(self) -> int:
        """An adaptive cluster grows by the seconds of work that wait, not by the tasks."""
        if time.monotonic() >= self._next_look:
            self._look()
        each = ceil(self._backlog / (self._task_seconds or self._backlog))
        return min(max(each, 2), MOST_TASKS) * sum((self._threads or {}).values()) + 2

    def _look(self) -> None:
        try:
            threads = self._client.nthreads(callback_timeout=ANSWER_SECONDS)
            self._inspect([worker for worker in threads if worker not in self._builds])
        except Exception as error:
            raise self._lost() from error
        if not threads and self._threads != threads:
            log.warning("the scheduler at %s has no workers; waiting for one", self.address)
        self._threads, self._next_look = threads, time.monotonic() + LOOK_UP_SECONDS

    def _inspect(self, workers: list[str]) -> None:
        """One that does not answer is asked again at the next look."""
        how = {"workers": workers, "on_error": "ignore", "callback_timeout": 2 * LOOK_UP_SECONDS}
        try:
            builds = self._client.run(remote.inspector(), **how) if workers else {}
        except (TimeoutError, asyncio.TimeoutError):
            return
        self._builds |= builds
        for worker in builds:
            if oddity := self._oddity(worker):
                log.warning("%s", oddity)

    def _oddity(self, worker: str) -> str | None:
        if (build := self._builds.get(worker)) in (None, self._own_build):
            return None
        return f"the worker at {worker} has {build}; this client has {self._own_build}"

    def submit(self, job: Job) -> Future[Any]:
        """Start the work of `job`, and return its future. Raises `JkprimeError` if Dask is gone."""
        if job.stays_here:
            return self._in_a_process(job)
        from dask.utils import funcname

        try:  # Dask learns how long tasks take by the first word of their keys
            key = f"{funcname(job.work)}-{uuid4().hex}"
            task = self._client.submit(remote.run, job.work, key=key)
            loop = self._client.loop.asyncio_loop
            return asyncio.run_coroutine_threadsafe(self._fetch(task), loop)
        except Exception as error:
            raise self._lost() from error

    async def _fetch(self, task: Any) -> Any:
        """Dask's own executor drops an error in fetching a result, and never ends that future."""
        if error := await task.exception(asynchronous=True):
            raise error
        fetching = asyncio.ensure_future(self._client.gather(task, asynchronous=True))
        # Not `wait_for`: one request serves several tasks, and cancelling it would cancel them all.
        await asyncio.wait([fetching], timeout=ANSWER_SECONDS)
        if not fetching.done():
            fetching.add_done_callback(lambda _: fetching.cancelled() or fetching.exception())
            task.release()
            raise _Unfetched(f"nothing came within {ANSWER_SECONDS} seconds")
        try:
            return fetching.result()
        except Exception as error:
            if task.status != "finished":  # it was lost and run again, and that failed
                raise
            raise _Unfetched(repr(error)) from error

    def outcome(self, job: Job, future: Future[Any]) -> Any:
        """Return the work's value. Raises `WorkerLost` to have it done again, or `JkprimeError`."""
        from distributed import KilledWorker

        if job.stays_here:
            return future.result()
        try:
            value, seconds = future.result()
        except CancelledError as error:
            raise self._lost() from error
        except KilledWorker as error:
            self._given_up[job] += 1
            if self._given_up[job] > RESUBMISSIONS:
                raise JkprimeError(
                    f"Dask gave one task up {self._given_up[job]} times, as its workers died; "
                    "if a time limit ends them, give `dask worker` a shorter --lifetime"
                ) from error
            log.warning("Dask gave a task up, as its workers died; it is submitted again")
            raise WorkerLost from error
        except _Unfetched as error:
            self._unfetched[job] += 1
            trouble = f"cannot fetch the result of a finished task: {error}"
            if self._unfetched[job] >= FETCHES:
                raise JkprimeError(f"{trouble}; can the scheduler reach its workers?") from error
            log.warning("%s; it is submitted again", trouble)
            raise WorkerLost from error
        except WorkerLost:
            raise
        except Exception as error:
            raise self._failed(error) from error
        self._task_seconds = 0.75 * (self._task_seconds or seconds) + 0.25 * seconds
        return value

    def _failed(self, error: Exception) -> JkprimeError:
        self._look()
        suspect = next(filter(None, map(self._oddity, self._threads or ())), None)
        kind, cause = JkprimeError, repr(error)
        if isinstance(error, JkprimeError):
            kind, cause = type(error), str(error)
        if suspect:
            cause += f"; {suspect}"
        return kind(f"a task failed on the cluster: {cause}")

    def _lost(self) -> JkprimeError:
        return JkprimeError(f"lost the scheduler at {self.address}; the same command goes on")

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self._client.close()


def connect(jobs: int, scheduler: str | None) -> Workers:
    """The cluster of `scheduler`, or without one `jobs` local processes."""
    return Workers(jobs) if scheduler is None else Cluster(scheduler, jobs)
