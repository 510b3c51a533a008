"""The same jobs on a Dask cluster (docs/cluster.md)."""

import gc
import logging
import time
from concurrent.futures import CancelledError, Future
from typing import Any

from jkprime.errors import JkprimeError
from jkprime.workers.local import LOOK_UP_SECONDS, Job, Workers

log = logging.getLogger("jkprime")


class Cluster(Workers):
    """The workers of the scheduler at `address`, and `jobs` local processes for the checker.

    TLS and time-outs come from Dask's own configuration.
    """

    def __init__(self, address: str, jobs: int = 1) -> None:
        super().__init__(jobs)
        try:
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
        self._executor = self._client.get_executor(pure=False)
        self._threads: int | None = None
        self._next_count = 0.0

    def room(self) -> int:
        if time.monotonic() >= self._next_count:
            try:
                threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost() from error
            if threads == 0 and self._threads != 0:
                log.warning("the scheduler at %s has no workers; waiting for one", self.address)
            self._threads, self._next_count = threads, time.monotonic() + LOOK_UP_SECONDS
        # A backlog is also what makes an adaptive cluster grow.
        return 2 * (self._threads or 0) + 2

    def submit(self, job: Job) -> Future[Any]:
        if job.stays_here:
            return self._in_a_process(job)
        try:
            future: Future[Any] = self._executor.submit(job.work)
        except Exception as error:
            raise self._lost() from error
        return future

    def outcome(self, job: Job, future: Future[Any]) -> Any:
        try:
            return future.result()
        except CancelledError as error:
            raise self._lost() from error
        except Exception as error:
            if job.stays_here or isinstance(error, JkprimeError):
                raise
            raise JkprimeError(f"a task failed on the cluster: {error!r}") from error

    def _lost(self) -> JkprimeError:
        return JkprimeError(f"lost the scheduler at {self.address}; the same command goes on")

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self._client.close()


def connect(jobs: int, scheduler: str | None) -> Workers:
    return Workers(jobs) if scheduler is None else Cluster(scheduler, jobs)
