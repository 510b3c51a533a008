"""What a worker does with survivors, and what is asked of its answer before that is stored."""

import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from jkprime.errors import NotProved
from jkprime.formats.certificates import Certificate, factor_certificate, witness_certificate
from jkprime.judge import judge
from jkprime.proving.verdict import prove
from jkprime.search.store import Outcome

BATCH_SECONDS = 0.5  # makes the cost of sending a batch and storing its outcomes negligible
CHEAP_WITNESS = 2000  # up to this k the checker verifies a witness in milliseconds


def batches(ks: Iterable[int], cost: Callable[[int], float]) -> Iterator[list[int]]:
    """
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


def decide(checkpoints: dict[int, str | None], engine: str) -> list[Outcome]:
    """Screen each k, and prove it if it passes. A worker that cannot see the folder of a
    checkpoint does without."""
    outcomes = []
    for k, path in checkpoints.items():
        started = time.thread_time()
        checkpoint = path if path and Path(path).parent.is_dir() else None
        result = prove(k, engine=engine, factor_limit=0, checkpoint=checkpoint)
        outcomes.append(Outcome(k, result.certificate, result.res64, time.thread_time() - started))
    return outcomes


def refusal(certificate: Certificate) -> str | None:
    """Why the checker does not find the number prime, or None if it does."""
    try:
        return None if judge(certificate) else "it is no proof of primality"
    except NotProved as error:
        return str(error)


def vetted(ks: Sequence[int], outcomes: Sequence[Outcome]) -> Sequence[Outcome]:
    """The outcomes, if they are well formed and for exactly these k. Factors are verified as they
    are stored, and proofs by a job of their own."""
    if [outcome.k for outcome in outcomes] != list(ks):
        raise NotProved(f"a worker answered for other k than it was given, from k = {ks[0]} on")
    for outcome in outcomes:
        if not _well_formed(outcome):
            raise NotProved(f"a worker returned a malformed result for k = {outcome.k}")
        if outcome.certificate["kind"] == "witness" and outcome.k <= CHEAP_WITNESS:
            judge(outcome.certificate)
    return outcomes


def _well_formed(outcome: Outcome) -> bool:
    k, certificate, res64, _ = outcome
    try:
        if certificate["kind"] == "factor":
            return certificate == factor_certificate(k, int(certificate["factor"], 16))
        if not re.fullmatch("[0-9A-Fa-f]{16}", res64 or ""):
            return False
        if certificate["kind"] == "witness":
            return certificate == witness_certificate(k, int(certificate["base"], 16))
        return (certificate["kind"], certificate["k"]) == ("pomerance", k)
    except (KeyError, TypeError, ValueError):
        return False
