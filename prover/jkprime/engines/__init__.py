"""The one interface to arithmetic modulo J_k, and the choice of what stands behind it."""

import time
from functools import cache
from importlib import import_module
from typing import Any, Protocol, TypeVar

from gmpy2 import gcd, mpz

from jkprime.engines import lengths
from jkprime.engines.reference import ReferenceEngine
from jkprime.errors import JkprimeError
from jkprime.sequences.j import j

ENGINES = ("auto", "fft", "reference")
NO_FFT = "the fft engine is not installed (it needs a C++ compiler at install time)"

E = TypeVar("E")


class Engine(Protocol[E]):
    """Elements are never changed in place. Any operation may raise `ArithmeticFault`."""

    name: str
    k: int
    N: int
    stretch: int  # squarings worth a checkpoint: about a minute
    stride: int  # squarings between two looks at Ctrl-C: a fraction of a second

    @property
    def alpha(self) -> int: ...

    def load(self, value: int) -> E: ...

    def store(self, x: E) -> int:
        """The residue in [0, N)."""

    def power(self, x: E, bits: str) -> E:
        """For each bit, square x, and multiply it by 7 if the bit is 1."""

    def multiply(self, x: E, y: E) -> E: ...

    def chain(self, U: E, V: E, doubling: bool, count: int) -> tuple[E, E]:
        """Multiply the point w = U/V by 2^count, or by alpha^count (see `chain`)."""

    def safer(self) -> "Engine[E]":
        """The engine to try after a fault."""


@cache
def fft_available() -> bool:
    try:
        import_module("jkprime._fft")
    except ImportError:
        return False
    return True


def engine_name(k: int, wanted: str = "auto") -> str:
    """The engine that will run. `fft` is the faster wherever it has a transform."""
    if wanted not in ENGINES:
        raise JkprimeError(f"there is no engine {wanted!r}; choose from {', '.join(ENGINES)}")
    if wanted == "fft" and not fft_available():
        raise JkprimeError(NO_FFT)
    usable = wanted != "reference" and k >= lengths.SMALLEST_K and fft_available()
    return "fft" if usable else "reference"


def make_engine(k: int, wanted: str = "auto") -> Engine[Any]:
    """No rational prime may divide j_k."""
    if engine_name(k, wanted) == "reference":
        return ReferenceEngine(k)
    from jkprime.engines.fft import FftEngine

    return FftEngine(k)


def nearest_usable(k: int) -> int:
    """The first index from k on that `make_engine` accepts, for timing."""
    while gcd(*j(k)) != 1:
        k += 1
    return k


def screening_seconds(k: int, engine: str = "auto") -> float:
    """The CPU time that screening J_k takes on this machine, from a short sample of its steps."""
    running = make_engine(nearest_usable(k), engine)
    x = running.load(mpz(3) ** k)
    bits = "01" * max(min(running.stride // 16, k // 2), 2)
    start = time.thread_time()
    running.power(x, bits)
    return (time.thread_time() - start) * k / len(bits)
