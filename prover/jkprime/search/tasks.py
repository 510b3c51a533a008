"""What a worker does with survivors."""

import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from jkprime.proving.verdict import prove
from jkprime.search.vetting import Finding
from jkprime.workers.remote import stop_if_abandoned

BATCH_SECONDS = 0.5  # makes the cost of sending a batch and storing its findings negligible


def batches(ks: Iterable[int], cost: Callable[[int], float]) -> Iterator[list[int]]:
    """Yield the k in order, in lists that cost `BATCH_SECONDS` or a little more.

    >>> list(batches([1, 2, 3, 9, 1], lambda k: k / 10))
    [[1, 2, 3], [9], [1]]
    """
    batch, seconds = [], 0.0
    for k in ks:
        batch.append(k)
        seconds += cost(k)
        if seconds >= BATCH_SECONDS:
            yield batch
            batch, seconds = [], 0.0
    if batch:
        yield batch


def decide(checkpoints: dict[int, str | None], engine: str, sequence: str) -> list[Finding]:
    """Screen each k, and prove it if it passes. A worker that cannot see the folder of a
    checkpoint does without."""
    test = partial(prove, sequence=sequence, engine=engine, progress=stop_if_abandoned)
    findings = []
    for k, path in checkpoints.items():
        started = time.thread_time()
        checkpoint = path if path and Path(path).parent.is_dir() else None
        result = test(k, factor_limit=0, checkpoint=checkpoint)
        findings.append(Finding(k, result.certificate, result.res64, time.thread_time() - started))
    return findings
