"""What runs on a Dask worker, around each job and when the client first sees it."""

import threading
import time
from collections.abc import Callable
from typing import Any

_task = threading.local()


def run(work: Callable[[], Any]) -> tuple[Any, float]:
    """The value of the work, and how long it took."""
    from distributed import get_worker

    worker, started = get_worker(), time.monotonic()
    _task.record = worker.state.tasks[worker.get_current_task()]
    try:
        return work(), time.monotonic() - started
    except KeyboardInterrupt:  # which would take the whole worker down
        raise RuntimeError("the task was stopped") from None
    finally:
        del _task.record


def stop_if_abandoned(*_: object) -> None:
    """For long work to call often. Dask cannot stop a thread: when the client has gone, however
    it ended, it only marks the task."""
    if hasattr(_task, "record") and _task.record.state == "cancelled":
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
