"""The one interface to arithmetic modulo N, and the choice of what stands behind it."""

import time
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, Protocol, SupportsIndex, TypeVar

from jkprime.engines import lengths
from jkprime.engines.gmp import ReferenceEngine
from jkprime.errors import JkprimeError, not_built
from jkprime.sequences import Sequence, Term, sequence_named

ENGINES = ("auto", "fft", "reference")
NO_FFT = not_built("the fft engine")
CLOCK_STEPS = 8  # the least that the clock moves during a timing

E = TypeVar("E")


class Arithmetic(Protocol[E]):
    """Arithmetic modulo N on elements of type E.

    Elements are never changed in place. Any operation may raise `ArithmeticFault`.
    """

    N: int
    stretch: int  # squarings worth a checkpoint: about a minute
    stride: int  # squarings between two looks at Ctrl-C: a fraction of a second

    def load(self, value: int) -> E:
        """Return the element for an integer."""

    def store(self, x: E) -> int:
        """Return the element's residue, in 0..N - 1."""

    def multiply(self, x: E, y: E) -> E:
        """Return xy."""

    def add(self, x: E, y: E, m: int = 1) -> E:
        """Return x + my, for a small m."""

    def safer(self) -> Any:
        """Return another of its kind, to try after a fault."""


class Engine(Arithmetic[E], Protocol[E]):
    """`Arithmetic` modulo a term of a sequence, with that sequence's `Chain`."""

    name: str
    term: Term
    threaded: bool  # it lets other threads run
    plain: bool  # it is there to be simple, so a proof on it also follows the paper to the letter

    def power(self, x: E, bits: str) -> E:
        """Return x after this: for each bit, square it, and multiply it by 7 if the bit is 1."""

    def chain(self, U: E, V: E, doubling: bool, count: int) -> tuple[E, E]:
        """Return the point (U : V) times 2^count if `doubling`, or else times alpha^count."""

    def doublings(self, U: E, V: E, Y: E, count: int) -> tuple[E, E, E]:
        """Return the point times 2^count, with the Y that gives its y."""


@cache
def fft_available() -> bool:
    """Return whether the native module of the fft engine was built."""
    try:
        import_module("jkprime._fft")
    except ImportError:
        return False
    return True


def _engine_class(term: Term, wanted: str) -> type[Any]:
    if wanted not in ENGINES:
        raise JkprimeError(f"there is no engine {wanted!r}; choose from {', '.join(ENGINES)}")
    if wanted == "fft" and not fft_available():
        raise JkprimeError(NO_FFT)
    if wanted == "reference" or term.bits < lengths.FEWEST_BITS or not fft_available():
        return ReferenceEngine
    from jkprime.engines.fft import FftEngine

    return FftEngine


def _term(k: SupportsIndex, sequence: str | Sequence) -> Term:
    found = sequence_named(sequence)
    return Term(found, found.require_index(k))


def engine_name(k: SupportsIndex, wanted: str = "auto", sequence: str | Sequence = "J") -> str:
    """Return the name of the engine that will run for this k, if `wanted` is asked for.

    `fft` is the faster wherever it has a transform. Raises `JkprimeError` for a k out of range, an
    unknown engine or sequence, or an engine that was not built.
    """
    return str(_engine_class(_term(k, sequence), wanted).name)


def make_engine(term: Term, wanted: str = "auto") -> Engine[Any]:
    """Return the engine that `engine_name` names, or raise as it does.

    The term's content must be 1, and 3 must not divide it.
    """
    engine: Engine[Any] = _engine_class(term, wanted)(term)
    return engine


def nearest_usable(k: SupportsIndex, sequence: str | Sequence = "J") -> Term:
    """Return the first term from k on that `make_engine` accepts, for timing.

    Raises `JkprimeError` for a k out of range, or an unknown sequence.
    """
    term = _term(k, sequence)
    while not term.sequence.value_mod(term.k, 3) or term.content != 1:
        term = Term(term.sequence, term.k + 1)
    return term


def seconds(work: Callable[[], object]) -> float:
    """Return the CPU time of one call of `work`, which is never 0.

    On Windows the clock moves in steps of 16 ms, so `work` may be called many times.
    """
    before = time.thread_time()
    while (start := time.thread_time()) == before:
        pass
    step, calls = start - before, 0
    while True:
        work()
        calls += 1
        elapsed = time.thread_time() - start
        if elapsed >= CLOCK_STEPS * step:
            return elapsed / calls


def squaring_seconds(engine: Engine[Any]) -> float:
    """Return the CPU time of one squaring on the engine, from a short sample."""
    x = engine.power(engine.load(1), "1" * engine.term.bits.bit_length())  # of full length
    bits = "01" * max(min(engine.stride // 16, engine.term.bits // 2), 2)
    return seconds(lambda: engine.power(x, bits)) / len(bits)


def screening_seconds(
    k: SupportsIndex, engine: str = "auto", sequence: str | Sequence = "J"
) -> float:
    """Return the CPU time that a screening takes on this machine, scaled up from a sample of its
    steps. Raises as `engine_name` does."""
    asked = _term(k, sequence)
    return squaring_seconds(make_engine(nearest_usable(asked.k, sequence), engine)) * asked.bits
