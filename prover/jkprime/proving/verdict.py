"""A verdict and a certificate for one term of a sequence."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from jkprime.engines import engine_name, make_engine, nearest_usable, squaring_seconds
from jkprime.formats.certificates import (
    Certificate,
    factor_certificate,
    pomerance_certificate,
    witness_certificate,
)
from jkprime.proving import chain, paper
from jkprime.proving.checkpoint import Checkpoint
from jkprime.proving.composite import default_factor_limit, small_factor, witness
from jkprime.proving.run import Progress, Proof, Run
from jkprime.proving.screening import res64, screen
from jkprime.sequences import Term, sequence_named
from jkprime.storage.files import PathLike

FIRST_START_ATTEMPTS = 3
SECOND_THREAD_FROM = 20_000  # bits

log = logging.getLogger("jkprime")


@dataclass(frozen=True)
class Result:
    """What the prover claims. Only the checker's word (`judge`) makes it a checked proof."""

    k: int
    prime: bool
    certificate: Certificate
    res64: str | None  # None if a factor made the screening needless
    engine: str
    seconds: float
    sequence: str = "J"


class Estimate(NamedTuple):
    """CPU seconds."""

    screening: float  # all that a composite needs
    proof: float  # of a prime, with its screening


def estimate(k: int, *, sequence: str = "J", engine: str = "auto") -> Estimate:
    """What `prove` takes on this machine if it finds no small factor, from a sampled squaring."""
    sequence_named(sequence).require_index(k)
    term = nearest_usable(k, sequence)
    running = make_engine(term, engine)
    # A plain engine pays for the scalars of a step, and for the paper's doublings.
    squarings = term.bits + chain.steps(chain.legs(term)) * (4 if running.plain else 2)
    squarings += 6 * term.bits * (running.plain and term.sequence.in_paper)
    unit = squaring_seconds(running)
    return Estimate(unit * term.bits, unit * squarings)


def prove(
    k: int,
    *,
    sequence: str = "J",
    engine: str = "auto",
    factor_limit: int | None = None,
    checkpoint: PathLike | None = None,
    checkpoint_steps: int | None = None,
    progress: Progress | None = None,
    threads: int = 1,
) -> Result:
    """Decide whether J_k, or F_k, is prime. Raises `NotProved` rather than guess.

    A long or interrupted run saves its state to `checkpoint` and resumes from there; call
    `discard_checkpoint` once the certificate is stored. With two `threads`, the chain runs beside
    the screening.

    >>> prove(10).prime, prove(8).certificate["factor"], prove(89, sequence="F").prime
    (True, '0x3', True)
    """
    term = Term(sequence_named(sequence), k)
    term.sequence.require_index(k)
    name, started = engine_name(k, engine, sequence), time.perf_counter()
    saved = Checkpoint(term.sequence.subject(k), checkpoint)  # refuses another proof's

    def result(certificate: Certificate, residue: str | None = None) -> Result:
        prime = certificate["kind"] == "pomerance"
        return Result(k, prime, certificate, residue, name, time.perf_counter() - started, sequence)

    limit = default_factor_limit(term) if factor_limit is None else factor_limit
    if factor := small_factor(term, max(limit, 5)):  # 3 and 5 are step 1
        return result(factor_certificate(k, factor, sequence))
    run = Run(str(term), make_engine(term, engine), saved, progress, checkpoint_steps)
    beside = threads > 1 and run.engine.threaded and term.bits >= SECOND_THREAD_FROM
    with saved.saved_if_interrupted(), _first_chain(run, beside) as first_chain:
        d = screen(run)
        passed = term.sequence.passes(d, term.N)
        certificate = _on_the_curve(run, d, first_chain) if passed else None
    return result(certificate or witness_certificate(k, witness(term.N, d), sequence), res64(d))


def _from_the_best_start(run: Proof) -> Certificate | None:
    term = run.engine.term
    x = next(term.sequence.starts(term), None)
    return None if x is None else chain.certify(run, x)


@contextmanager
def _first_chain(run: Proof, beside: bool) -> Iterator[Callable[[], Certificate | None]]:
    """Yields a call that gives the chain's outcome; if `beside`, the chain is already under way."""
    if not beside:
        yield partial(_from_the_best_start, run)
        return
    with ThreadPoolExecutor(1) as pool:
        own = replace(run, cancelled=threading.Event())
        try:
            yield pool.submit(_from_the_best_start, own).result
        finally:
            own.cancelled.set()


def _on_the_curve(
    run: Proof, d: int, first_chain: Callable[[], Certificate | None]
) -> Certificate | None:
    """After a passed screening, a failure is far likelier a fault, or a poor start, than a
    composite."""
    term, sequence = run.engine.term, run.engine.term.sequence
    if term.k == 1:
        A, x, r = sequence.first_curve()
        return pomerance_certificate(1, A, [(x, r)], sequence.name)

    def attempts() -> Iterator[Callable[[], Certificate | None]]:
        yield first_chain
        for i, x in enumerate(sequence.starts(term)):
            for _ in range(1 if i else FIRST_START_ATTEMPTS - 1):
                yield partial(chain.certify, run, x)

    by_the_letter = run.engine.plain and sequence.in_paper
    for attempt in attempts():
        if (not by_the_letter or paper.steps_5_to_8(run, d)) and (certificate := attempt()):
            return certificate
        log.warning("%s passed the screening but failed on the curve", term)
        for stage in (paper.STAGE, chain.STAGE):
            run.record(stage, None)
        run.engine = run.engine.safer()
    return None
