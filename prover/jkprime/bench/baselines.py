"""What a plain implementation of Algorithm 5.1 costs, from a sample of its steps."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from gmpy2 import mpz, powmod

from jkprime.engines import seconds
from jkprime.sequences import J, algorithm


def dense(k: int, base: int) -> int:
    """Return a residue modulo J_k with no pattern to it."""
    value: int = mpz(base) ** k % J(k)
    return value


def _step_2(k: int, power: Callable[[Any, Any, Any], object], kind: Callable[[int], Any]) -> float:
    # Just below the sizes at which GMP widens its window, so that the sample's table of powers is
    # no larger a share than in a full run. The cost of setting up is taken off.
    bits = next((bits for bits in (4608, 1792, 672, 240) if bits * k < 2**24), 80) - 1
    x, N = kind(dense(k, 3)), kind(J(k))
    setup = seconds(lambda: power(x, kind(2), N))
    return (seconds(lambda: power(x, kind(1 << bits), N)) - setup) / (bits - 1) * k


def step_2_gmpy2(k: int) -> float:
    """Return the CPU seconds of step 2 for J_k with `gmpy2.powmod`."""
    return _step_2(k, powmod, mpz)


def step_2_flint(k: int) -> float | None:
    """Return the same with python-flint, or None if that is not installed."""
    if not find_spec("flint"):
        return None
    from flint import fmpz

    return _step_2(k, pow, lambda value: fmpz(int(value)))


def step_7(k: int) -> float:
    """Return the CPU seconds of step 7 for J_k: k + 1 doublings with `%`."""
    N, count = J(k), max(2**22 // k, 2)
    x, z, C = (dense(k, base) for base in (3, 5, 7))
    return seconds(lambda: algorithm.step_7(x, z, C, count, lambda t: t % N)) / count * (k + 1)
