"""What runs on a Dask worker, around each job and when the client first sees it."""

import threading
import time
from collections.abc import Callable
from typing import Any

from jkprime.workers.local import WorkerLost

LEAVING = ("closing_gracefully", "closing", "closed")  # of a worker's states, as Dask names them

_task = threading.local()


def run(work: Callable[[], Any]) -> tuple[Any, float]:
    """The value of the work, and how long it took."""
    from distributed import get_worker

    worker, started = get_worker(), time.monotonic()
    _task.worker, _task.record = worker, worker.state.tasks[worker.get_current_task()]
    try:
        return work(), time.monotonic() - started
    except KeyboardInterrupt:  # which would take the whole worker down
        raise WorkerLost from None
    finally:
        del _task.record


def stop_if_abandoned(*_: object) -> None:
    """For long work to call often. Dask cannot stop a thread: it only marks the task when the
    client has gone, and only waits a little for it when the worker leaves."""
    if not hasattr(_task, "record"):
        return
    if _task.record.state == "cancelled" or _task.worker.status.name in LEAVING:
        raise KeyboardInterrupt


def inspector() -> Callable[[], str]:
    """A function that describes the jkprime installed where it runs. Being nested, it is sent
    whole, and so runs on a worker that has another jkprime, or none."""

    def describe() -> str:
        from hashlib import sha256
        from importlib import import_module
        from pathlib import Path

        def imported(name: str) -> Any:
            try:
                return import_module(name)
            except ImportError:
                return None

        if not (package := imported("jkprime")):
            return "no jkprime"
        sources = sorted(path.read_text("utf-8") for path in Path(*package.__path__).rglob("*.py"))
        digest = sha256("".join(sources).encode()).hexdigest()[:8]
        native = [
            f"{'' if imported(f'jkprime._{n}') else 'no '}native {n}" for n in ("fft", "sieve")
        ]
        return f"jkprime {package.__version__} (source {digest}), {', '.join(native)}"

    return describe
