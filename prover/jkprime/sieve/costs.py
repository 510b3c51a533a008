"""What sieving costs on this machine."""

from math import log

from jkprime import engines
from jkprime.sieve.tasks import WIDEST, Piece

WORTH_SAYING = 30  # seconds


def primes_up_to(x: int) -> float:
    """A rough count that rises with x."""
    return x / (log(x + 20) - 1)


def seconds_a_prime(first: int, last: int, engine: str, sequence: str) -> float:
    """Return the CPU time to try one prime near 2^32 on first..last, as measured now."""
    count = min(last - first + 1, WIDEST)
    width = 2**20 if engine == "native" else max(50, 10**6 // (count + 200))
    task = Piece(first, first + count - 1, 2**32, 2**32 + width, engine, sequence)
    seconds = engines.seconds(task.run) * log(task.low) / width
    return seconds * (last - first + 1) / count


def duration(seconds: float) -> str:
    """Return a CPU time in words.

    >>> duration(12.34), duration(400), duration(1e7)
    ('12.3 core-seconds', '6.7 core-minutes', '2,777.8 core-hours')
    """
    unit, size = ("seconds", 1) if seconds < 120 else ("minutes", 60)
    if seconds >= 7200:
        unit, size = "hours", 3600
    return f"{seconds / size:,.1f} core-{unit}"
