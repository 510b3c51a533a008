"""One piece of sieving, on either engine."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from math import isqrt

from jkprime.errors import JkprimeError, not_built
from jkprime.sequences import sequence_named
from jkprime.sieve import reference

ENGINES = ("auto", "native", "reference")
LARGEST_LIMIT = 2**50
WIDEST = 2**22  # the most k in one task
NO_NATIVE = not_built("the native sieve")


@cache
def native_available() -> bool:
    """Return whether the C++ sieve was built."""
    try:
        import_module("jkprime._sieve")
    except ImportError:
        return False
    return True


def engine_name(wanted: str = "auto") -> str:
    """Return "native" or "reference". Raises `JkprimeError` if `wanted` is unknown or unbuilt."""
    if wanted not in ENGINES:
        raise JkprimeError(f"there is no sieve {wanted!r}; choose from {', '.join(ENGINES)}")
    if wanted == "native" and not native_available():
        raise JkprimeError(NO_NATIVE)
    return "native" if wanted != "reference" and native_available() else "reference"


@dataclass(frozen=True)
class Piece:
    """The k of first..last against the primes in (low, high]."""

    first: int
    last: int
    low: int
    high: int
    engine: str
    sequence: str

    def run(self) -> "array[int]":
        """Each k that has a factor, followed by its least."""
        bounds = self.first, self.last, self.low, self.high
        if engine_name(self.engine) == "reference":
            least = reference.least_factors(sequence_named(self.sequence), *bounds)
            return array("Q", (word for pair in sorted(least.items()) for word in pair))
        from jkprime import _sieve

        return array("Q", _sieve.sieve(*bounds, _sieve.instruction_sets()[0], self.sequence)[0])


def tasks(
    first: int, last: int, depth: int, limit: int, engine: str, sequence: str
) -> Iterator[Piece]:
    """Cut (depth, limit] into pieces of a second or two."""
    while depth < limit:
        if engine == "native":  # each piece lists the primes up to its square root afresh
            width = max(min(max(depth, 2**22), 2**26), 8 * isqrt(depth))
        else:
            width = max(32, 5 * 10**7 // (last - first + 200))
        yield Piece(first, last, depth, min(depth + width, limit), engine, sequence)
        depth += width
