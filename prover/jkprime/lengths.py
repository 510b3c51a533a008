"""Which transform length serves which k."""

from bisect import bisect_left
from functools import cache
from math import log2

from jkprime.certificates import LARGEST_K

STEP = 64  # every length is this times a 7-smooth number
NARROWEST = 20  # bits a digit; the carry needs no fewer
SMALLEST_K = NARROWEST * 2 * STEP


def largest_k(length: int, instruction_set: str) -> int:
    """The round-off doubles with each bit of a digit. docs/fft.md says how this was fitted."""
    margin = 0.2 if instruction_set == "portable" else 0  # it may have no fused multiply-add
    return int(length * (47.4 - margin - 0.56 * log2(length)))


@cache
def all_lengths() -> list[int]:
    most = LARGEST_K // 25 // STEP
    smooth = [1]
    for p in (2, 3, 5, 7):
        smooth = [m * p**e for m in smooth for e in range(most.bit_length()) if m * p**e <= most]
    return sorted(STEP * m for m in smooth if m > 1)


def choose(k: int, instruction_set: str, at_least: int = 0) -> int | None:
    """The cheapest safe length, which need not be the shortest; None if there is none."""
    from jkprime import _fft

    lengths = all_lengths()
    first = bisect_left(lengths, k, key=lambda n: largest_k(n, instruction_set))
    first = max(first, bisect_left(lengths, at_least))
    fitting = [n for n in lengths[first : first + 4] if k // n >= NARROWEST]
    return min(fitting, key=lambda n: _fft.cost(n, instruction_set), default=None)
