"""One piece of sieving, on either engine, and the test that every factor has to pass."""

import time
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from math import isqrt, log

from gmpy2 import lucasv_mod, powmod

from jkprime.errors import JkprimeError, not_built
from jkprime.sequences.j import J
from jkprime.sieve import reference

ENGINES = ("auto", "native", "reference")
LARGEST_LIMIT = 2**50
WIDEST = 2**22  # the most k in one task
NO_NATIVE = not_built("the native sieve")


@cache
def native_available() -> bool:
    try:
        import_module("jkprime._sieve")
    except ImportError:
        return False
    return True


def engine_name(wanted: str = "auto") -> str:
    if wanted not in ENGINES:
        raise JkprimeError(f"there is no sieve {wanted!r}; choose from {', '.join(ENGINES)}")
    if wanted == "native" and not native_available():
        raise JkprimeError(NO_NATIVE)
    return "native" if wanted != "reference" and native_available() else "reference"


def is_factor(k: int, factor: int) -> bool:
    """Whether `factor` properly divides J_k. This shares no arithmetic with either sieve.

    >>> is_factor(11, 11), is_factor(1, 11), is_factor(11, 13), is_factor(11, 1)
    (True, False, False, False)
    """
    if k < 1 or factor < 2:
        return False
    if factor.bit_length() > k and factor >= J(k):  # J_k > 2^k
        return False
    return bool((powmod(2, k + 2, factor) + 2 * lucasv_mod(1, 2, k, factor) + 1) % factor == 0)


@dataclass(frozen=True)
class Task:
    """The k of first..last against the primes in (low, high]."""

    first: int
    last: int
    low: int
    high: int
    engine: str

    def run(self) -> "array[int]":
        """Each k that has a factor, followed by its least."""
        if engine_name(self.engine) == "reference":
            least = reference.least_factors(self.first, self.last, self.low, self.high)
            return array("Q", (word for pair in sorted(least.items()) for word in pair))
        from jkprime import _sieve

        fastest = _sieve.instruction_sets()[0]
        return array("Q", _sieve.sieve(self.first, self.last, self.low, self.high, fastest)[0])


def tasks(first: int, last: int, depth: int, limit: int, engine: str) -> Iterator[Task]:
    """Cut (depth, limit] into pieces of a second or two."""
    while depth < limit:
        if engine == "native":  # each piece lists the primes up to its square root afresh
            width = max(min(max(depth, 2**22), 2**26), 8 * isqrt(depth))
        else:
            width = max(32, 5 * 10**7 // (last - first + 200))
        yield Task(first, last, depth, min(depth + width, limit), engine)
        depth += width


def primes_up_to(x: int) -> float:
    """A rough count that rises with x, for progress."""
    return x / (log(x + 20) - 1)


def seconds_a_prime(first: int, last: int, engine: str) -> float:
    """Measured here and now, near 2^32."""
    count = min(last - first + 1, WIDEST)
    width = 2**20 if engine == "native" else max(50, 10**6 // (count + 200))
    task = Task(first, first + count - 1, 2**32, 2**32 + width, engine)
    start = time.thread_time()
    task.run()
    seconds = max(time.thread_time() - start, 1e-3) * log(task.low) / width
    return seconds * (last - first + 1) / count
