"""The cost of a prime in each native sieve, side by side, for `jkprime bench`."""

from itertools import product
from typing import Any

from jkprime.engines import seconds
from jkprime.errors import JkprimeError
from jkprime.sieve.tasks import NO_NATIVE, native_available

LAST, NEAR = 10**6, 2**32
WIDTHS = {"recurrence": 2**10, "avx512": 2**24, "avx2": 2**23, "portable": 2**21}


def measure(rounds: int = 3) -> dict[str, Any]:
    """Return the CPU seconds for a prime near 2^32 and k <= 10^6. A round takes about 2 s.

    The methods take turns, and each keeps its best round. All of them list their own primes and
    verify what they find. `ratio` is the recurrence's cost over that of the instruction set that
    `jkprime sieve` uses. All of that is for J_k; `F_seconds` and `F_over_J` are for F_k.
    Raises `JkprimeError` if the native sieve was not built.
    """
    if not native_available():
        raise JkprimeError(NO_NATIVE)
    from jkprime import _sieve

    def cost(method: str, sequence: str) -> float:
        primes: list[int] = []  # as many as each call of the sieve went through
        task = (1, LAST, NEAR, NEAR + WIDTHS[method], method, sequence)
        return seconds(lambda: primes.append(_sieve.sieve(*task)[1])) / primes[0]

    sets = _sieve.instruction_sets()
    runs = [("recurrence", "J"), *product(sets, "JF")]
    turns = [{run: cost(*run) for run in runs} for _ in range(rounds)]
    least = {run: min(turn[run] for turn in turns) for run in runs}
    recurrence, best = least["recurrence", "J"], {name: least[name, "J"] for name in sets}
    return {
        "last": LAST,
        "near": NEAR,
        "recurrence_seconds": recurrence,
        "logarithm_seconds": best,
        "ratios": {name: recurrence / best[name] for name in sets},
        "instruction_set": sets[0],
        "ratio": recurrence / best[sets[0]],
        "F_seconds": {name: least[name, "F"] for name in sets},
        "F_over_J": {name: least[name, "F"] / best[name] for name in sets},
    }
