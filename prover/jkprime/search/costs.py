"""What screening and sieving cost on this machine, and the depth at which they balance."""

from bisect import bisect
from collections.abc import Iterable
from math import log

from jkprime.engines import screening_seconds
from jkprime.sequences import Sequence
from jkprime.sieve.tasks import LARGEST_LIMIT

SMALLEST_SAMPLE = 256
LARGEST_SAMPLE = 2**21  # bits; beyond that, even a sample takes seconds and much memory
OVERHEAD = 5e-4  # seconds that any test takes, however small


class Costs:
    """CPU seconds to screen the k-th term, interpolated between measurements.

    >>> costs = Costs({1000: 1.0, 4000: 16.0})
    >>> [round(costs(k), 2) for k in (500, 2000, 8000)]
    [0.25, 4.0, 64.0]
    """

    def __init__(self, samples: dict[int, float]) -> None:
        self._samples = sorted(samples.items())
        self._ks = sorted(samples)

    @classmethod
    def measure(cls, sequence: Sequence, first: int, last: int, engine: str = "auto") -> "Costs":
        """Only the top of a range matters: below a sixteenth lies a thousandth of the work."""
        top = last * LARGEST_SAMPLE // max(sequence.bits(last), LARGEST_SAMPLE)
        ks = {min(max(last >> halvings, first), top) for halvings in range(5)}
        ks = {max(k, SMALLEST_SAMPLE) for k in ks}
        return cls({k: max(screening_seconds(k, engine, sequence.name), 1e-6) for k in ks})

    def __call__(self, k: int) -> float:
        """Return the estimate for k."""
        i = bisect(self._ks, k)
        near, seconds = self._samples[max(i - 1, 0)]
        power = 2.0  # k squarings of k bits
        if 0 < i < len(self._ks):
            above, more = self._samples[i]
            power = log(more / seconds) / log(above / near)
        return float(OVERHEAD + seconds * (k / near) ** power)


def best_limit(survivors: Iterable[tuple[float, int]], seconds_a_prime: float) -> int:
    """The power of two up to which sieving pays, given the survivors' costs and depths.

    A prime l removes one survivor in l, and sieving from depth d to l leaves ln d / ln l of them.

    >>> best_limit([(100.0, 2**20)] * 1000, 1e-6) == 2**35
    True
    """
    weight = sum(seconds * log(max(depth, 2)) for seconds, depth in survivors)
    limit = 2
    while limit < LARGEST_LIMIT and weight / log(2 * limit) / (2 * limit) > seconds_a_prime:
        limit *= 2
    return limit
