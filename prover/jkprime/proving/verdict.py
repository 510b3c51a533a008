"""A verdict and a certificate for one J_k."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from jkprime.engines import engine_name, make_engine, reference
from jkprime.errors import NotProved
from jkprime.formats.certificates import (
    LARGEST_K,
    Certificate,
    factor_certificate,
    witness_certificate,
)
from jkprime.proving import chain
from jkprime.proving.checkpoint import Checkpoint, State
from jkprime.proving.composite import default_factor_limit, find_witness, small_factor
from jkprime.proving.run import Progress, Run
from jkprime.proving.screening import res64, screen
from jkprime.sequences import tables
from jkprime.sequences.j import require_index
from jkprime.storage.files import PathLike

CURVE_ATTEMPTS = 3
WITNESS_TRIES = 20
SECOND_THREAD_FROM = 20_000
DOUBLING = "doubling"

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


def prove(
    k: int,
    *,
    engine: str = "auto",
    factor_limit: int | None = None,
    checkpoint: PathLike | None = None,
    checkpoint_steps: int | None = None,
    progress: Progress | None = None,
    threads: int = 1,
) -> Result:
    """Decide whether J_k is prime. Raises `NotProved` rather than guess.

    A long run saves its state to `checkpoint` and resumes from there; call `discard_checkpoint`
    once the certificate is stored. With two `threads`, the chain runs beside the screening.

    >>> prove(10).prime, prove(8).certificate["factor"]
    (True, '0x3')
    """
    require_index(k, LARGEST_K)
    name, started = engine_name(k, engine), time.perf_counter()

    def result(certificate: Certificate, residue: str | None = None) -> Result:
        prime = certificate["kind"] == "pomerance"
        return Result(k, prime, certificate, residue, name, time.perf_counter() - started)

    if k == 1:  # Theorem 4.1 needs k > 1, but J_1 = J_2
        second = prove(2)
        return result({**second.certificate, "k": 1}, second.res64)
    twist = tables.twist(k)
    limit = default_factor_limit(k) if factor_limit is None else factor_limit
    factor = small_factor(k, max(limit, 5))  # 3 and 5 are step 1
    if factor:
        return result(factor_certificate(k, factor))
    assert twist is not None

    run = Run(make_engine(k, engine), Checkpoint(k, checkpoint), progress, checkpoint_steps)
    N = run.engine.N
    beside = threads > 1 and name == "fft" and k >= SECOND_THREAD_FROM
    with _chain(run, twist, beside) as first_chain:
        d = screen(run)
        passed = reference.step_3(d, N)
        certificate = _on_the_curve(run, twist, d, first_chain) if passed else None
    return result(certificate or witness_certificate(k, witness(N, d)), res64(d))


def witness(N: int, d: int) -> int:
    """A strong witness for N = 3 mod 4, which has failed step 3 or step 8 with this d."""
    if d * d % N not in (7 % N, -7 % N):  # 7^((N-1)/2) is neither 1 nor -1
        return 7
    base = find_witness(N, WITNESS_TRIES)
    if base is None:
        raise NotProved(
            "the proof failed, yet no witness shows the number composite: it is a probable prime "
            "and not proved; suspect the hardware"
        )
    return base


@contextmanager
def _chain(
    run: Run, twist: tables.Twist, beside: bool
) -> Iterator[Callable[[], Certificate | None]]:
    """Yields a call that gives the chain's outcome; if `beside`, the chain is already under way."""
    if not beside:
        yield partial(chain.certify, run, twist)
        return
    with ThreadPoolExecutor(1) as pool:
        own = replace(run, cancelled=threading.Event())
        try:
            yield pool.submit(chain.certify, own, twist).result
        finally:
            own.cancelled.set()


def _on_the_curve(
    run: Run, twist: tables.Twist, d: int, first_chain: Callable[[], Certificate | None]
) -> Certificate | None:
    """After a passed screening, a failure here is far likelier a fault than a composite."""
    for attempt in range(CURVE_ATTEMPTS):
        if run.engine.name != "reference" or _steps_5_to_8(run, twist, d):
            certificate = chain.certify(run, twist) if attempt else first_chain()
            if certificate:
                return certificate
        log.warning("J_%d passed the screening but failed on the curve", run.engine.k)
        for stage in (DOUBLING, chain.STAGE):
            run.checkpoint.update(stage, None, write=run.engine.k > run.stretch)
        run.engine = run.engine.safer()
    return None


def _steps_5_to_8(run: Run, twist: tables.Twist, d: int) -> bool:
    k, N = run.engine.k, run.engine.N
    reduce = reference.reduction(k, N)
    C, x_0 = reference.steps_5_and_6(twist, d, N)

    def advance(state: State) -> State:
        left, x, z = state
        for count in run.strides(min(left, run.stretch)):
            run.report(DOUBLING, k - left, k)
            x, z = reference.step_7(x, z, C, count, reduce)
            left -= count
        return [left, x, z]

    _, x_k, z_k = run.stage(DOUBLING, lambda: [k, x_0, 1], advance)
    run.report(DOUBLING, k, k)
    return reference.step_8(z_k, reference.step_7(x_k, z_k, C, 1, reduce)[1], N)
