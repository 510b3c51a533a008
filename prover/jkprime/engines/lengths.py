"""Which transform length serves which term."""

from bisect import bisect_left
from functools import cache
from math import log2

from jkprime.sequences import Sequence, Term

STEP = 64  # every length is this times one of these odd parts and a power of two
_ODD_PARTS = (1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45, 63, 75, 81, 105, 125, 135, 225, 243, 375)
NARROWEST = 20  # bits a digit; the carry needs no fewer
FEWEST_BITS = NARROWEST * 2 * STEP
_WIDEST = {"J": 47.4, "F": 44.8}  # bits a digit, less what the length costs


def largest_k(sequence: Sequence, length: int, instruction_set: str) -> int:
    """Return the largest k that this length serves safely. docs/fft.md says how it was fitted."""
    margin = 0.2 if instruction_set == "portable" else 0  # it may have no fused multiply-add
    return int(length * (_WIDEST[sequence.name] - margin - 0.56 * log2(length))) // sequence.bits(1)


@cache
def all_lengths() -> list[int]:
    """Return the lengths in order. They are under 12% apart from 85,000 to 2.5 million bits, and
    at most 25% apart beyond."""
    dense = [m << e for m in _ODD_PARTS for e in range(11) if 1 < m << e <= 1024]
    sparse = [m << e for m in (4, 5, 6, 7) for e in range(8, 13)]
    return sorted({STEP * columns for columns in dense + sparse if columns <= 24576})


def choose(term: Term, instruction_set: str, at_least: int = 0) -> int | None:
    """Return the cheapest safe length from `at_least` on, which need not be the shortest, or None
    if there is none."""
    from jkprime import _fft

    lengths = all_lengths()
    first = bisect_left(lengths, term.k, key=lambda n: largest_k(term.sequence, n, instruction_set))
    first = max(first, bisect_left(lengths, at_least))
    fitting = [n for n in lengths[first : first + 4] if term.bits // n >= NARROWEST]
    return min(fitting, key=lambda n: _fft.cost(n, instruction_set), default=None)
