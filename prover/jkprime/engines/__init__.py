"""The one interface to arithmetic modulo N, and the choice of what stands behind it."""

import time
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, Protocol, TypeVar

from jkprime.engines import lengths
from jkprime.engines.gmp import ReferenceEngine
from jkprime.errors import JkprimeError, not_built
from jkprime.sequences import Term, sequence_named

ENGINES = ("auto", "fft", "reference")
NO_FFT = not_built("the fft engine")

E = TypeVar("E")


class Arithmetic(Protocol[E]):
    """Elements are never changed in place. Any operation may raise `ArithmeticFault`."""

    N: int
    stretch: int  # squarings worth a checkpoint: about a minute
    stride: int  # squarings between two looks at Ctrl-C: a fraction of a second

    def load(self, value: int) -> E: ...

    def store(self, x: E) -> int:
        """The residue in [0, N)."""

    def multiply(self, x: E, y: E) -> E: ...

    def add(self, x: E, y: E, m: int = 1) -> E:
        """x + my, for a small m."""

    def safer(self) -> Any:
        """Another of its kind, to try after a fault."""


class Engine(Arithmetic[E], Protocol[E]):
    """Modulo a term of a sequence, with that sequence's `Chain`."""

    name: str
    term: Term
    threaded: bool  # it lets other threads run
    plain: bool  # it is there to be simple, so a proof on it also follows the paper to the letter

    def power(self, x: E, bits: str) -> E:
        """For each bit, square x, and multiply it by 7 if the bit is 1."""

    def chain(self, U: E, V: E, doubling: bool, count: int) -> tuple[E, E]:
        """Multiply a point by 2^count, or by alpha^count."""

    def doublings(self, U: E, V: E, Y: E, count: int) -> tuple[E, E, E]:
        """Multiply it by 2^count, y included."""


@cache
def fft_available() -> bool:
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


def engine_name(k: int, wanted: str = "auto", sequence: str = "J") -> str:
    """The engine that will run. `fft` is the faster wherever it has a transform."""
    return str(_engine_class(Term(sequence_named(sequence), k), wanted).name)


def make_engine(term: Term, wanted: str = "auto") -> Engine[Any]:
    """The term's content must be 1, and 3 must not divide it."""
    engine: Engine[Any] = _engine_class(term, wanted)(term)
    return engine


def nearest_usable(k: int, sequence: str = "J") -> Term:
    """The first term from k on that `make_engine` accepts, for timing."""
    term = Term(sequence_named(sequence), k)
    while not term.sequence.value_mod(term.k, 3) or term.content != 1:
        term = Term(term.sequence, term.k + 1)
    return term


def seconds(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def squaring_seconds(engine: Engine[Any]) -> float:
    """From a short sample."""
    x = engine.power(engine.load(1), "1" * engine.term.bits.bit_length())  # of full length
    bits = "01" * max(min(engine.stride // 16, engine.term.bits // 2), 2)
    return seconds(lambda: engine.power(x, bits)) / len(bits)


def screening_seconds(k: int, engine: str = "auto", sequence: str = "J") -> float:
    """The CPU time that a screening takes on this machine, scaled up from a sample of its steps."""
    term = nearest_usable(k, sequence)
    return squaring_seconds(make_engine(term, engine)) * term.sequence.bits(k)
