"""A verdict and a certificate for one term of a sequence."""

import logging
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import SupportsIndex

from jkprime.engines import engine_name, make_engine
from jkprime.formats.certificates import (
    Certificate,
    factor_certificate,
    pomerance_certificate,
    witness_certificate,
)
from jkprime.integers import as_integer
from jkprime.proving import chain, paper
from jkprime.proving.checkpoint import Checkpoint
from jkprime.proving.composite import default_factor_limit, small_factor, witness
from jkprime.proving.run import Progress, Proof, Run, checkpoint_interval
from jkprime.proving.screening import res64, screen
from jkprime.sequences import Sequence, Term, sequence_named
from jkprime.storage.files import PathLike

CHAIN_ATTEMPTS = 3
SECOND_THREAD_FROM = 20_000  # bits

log = logging.getLogger("jkprime")


@dataclass(frozen=True)
class Result:
    """What the prover claims about one term. Only the checker's word (`judge`) makes it checked.

    It has the term's `sequence` and `k`, whether it is `prime`, and the `certificate` of that.
    `res64` is the low 64 bits of the screening's residue, or None if a factor was found first.
    `engine` names the arithmetic that ran, and `seconds` is the time that passed.

    A `Result` itself is always true, even for a composite, so a truth test of it gives a
    `RuntimeWarning`. Test `result.prime`, or call `is_prime`.
    """

    k: int
    prime: bool
    certificate: Certificate
    res64: str | None
    engine: str
    seconds: float
    sequence: str = "J"

    def __bool__(self) -> bool:
        advice = (
            "a Result is always true, even for a composite; "
            "use result.prime, or jkprime.is_prime(k)"
        )
        caller = sys._getframe(1)  # `warn` would speak only once at a line, or at a prompt
        warnings.warn_explicit(advice, RuntimeWarning, caller.f_code.co_filename, caller.f_lineno)
        return True


def prove(
    k: SupportsIndex,
    *,
    sequence: str | Sequence = "J",
    engine: str = "auto",
    factor_limit: SupportsIndex | None = None,
    checkpoint: PathLike | None = None,
    checkpoint_steps: SupportsIndex | None = None,
    progress: Progress | None = None,
    threads: SupportsIndex = 1,
) -> Result:
    """Decide whether J_k is prime, or F_k for `sequence="F"`, and return a `Result`.

    The result is the prover's claim, with a certificate for the checker; `is_prime` does both.

    `engine` is "auto", "fft" or "reference". Primes up to `factor_limit` are tried as factors
    first; by default, that takes about a hundredth of the time. With two `threads`, a large proof
    uses a second core. `progress(stage, done, total)` is called several times a second.

    A long or interrupted run saves its state to the file `checkpoint`, about once a minute or every
    `checkpoint_steps` squarings, and resumes from there. Call `discard_checkpoint` once the
    certificate is stored.

    Raises `NotProved` rather than guess, and `JkprimeError` for a bad argument or checkpoint.

    >>> prove(10).prime, prove(8).certificate["factor"], prove(89, sequence="F").prime
    (True, '0x3', True)
    """
    chosen = sequence_named(sequence)
    k, sequence = chosen.require_index(k), chosen.name
    term, threads = Term(chosen, k), as_integer(threads, "threads")
    steps = checkpoint_interval(checkpoint_steps)
    limit = default_factor_limit(term)
    if factor_limit is not None:
        limit = as_integer(factor_limit, "factor_limit")
    name, started = engine_name(k, engine, sequence), time.perf_counter()
    saved = Checkpoint(chosen.subject(k), checkpoint)  # refuses another proof's

    def result(certificate: Certificate, residue: str | None = None) -> Result:
        prime = certificate["kind"] == "pomerance"
        return Result(k, prime, certificate, residue, name, time.perf_counter() - started, sequence)

    if factor := small_factor(term, max(limit, 5)):  # 3 and 5 are step 1
        return result(factor_certificate(k, factor, sequence))
    run = Run(str(term), make_engine(term, engine), saved, progress, steps)
    beside = threads > 1 and run.engine.threaded and term.bits >= SECOND_THREAD_FROM
    with saved.saved_if_interrupted(), _first_chain(run, beside) as first_chain:
        d = screen(run)
        passed = term.sequence.passes(d, term.N)
        certificate = _on_the_curve(run, d, first_chain) if passed else None
    return result(certificate or witness_certificate(k, witness(term.N, d), sequence), res64(d))


def _chain(run: Proof) -> Certificate | None:
    term = run.engine.term
    x = term.sequence.start(term)
    return None if x is None else chain.certify(run, x)


@contextmanager
def _first_chain(run: Proof, beside: bool) -> Iterator[Callable[[], Certificate | None]]:
    """Yields a call that gives the chain's outcome; if `beside`, the chain is already under way."""
    if not beside:
        yield partial(_chain, run)
        return
    with ThreadPoolExecutor(1) as pool:
        own = replace(run, cancelled=threading.Event())
        try:
            yield pool.submit(_chain, own).result
        finally:
            own.cancelled.set()


def _on_the_curve(
    run: Proof, d: int, first_chain: Callable[[], Certificate | None]
) -> Certificate | None:
    """After a passed screening, a failure is far likelier a fault than a composite."""
    term, sequence = run.engine.term, run.engine.term.sequence
    if term.k == 1:
        A, x, r = sequence.first_curve()
        return pomerance_certificate(1, A, [(x, r)], sequence.name)

    by_the_letter = run.engine.plain and sequence.in_paper
    for attempt in [first_chain] + [partial(_chain, run)] * (CHAIN_ATTEMPTS - 1):
        if (not by_the_letter or paper.steps_5_to_8(run, d)) and (certificate := attempt()):
            return certificate
        log.warning("%s passed the screening but failed on the curve", term)
        for stage in (paper.STAGE, chain.STAGE):
            run.record(stage, None)
        run.engine = run.engine.safer()
    return None
