"""What a proof and its check will cost on this machine, from short samples."""

import time
from typing import NamedTuple

from gmpy2 import mpz

from jkprime.proving.verdict import estimate
from jkprime.sequences import Sequence

WORTH_SAYING = 30  # seconds
SAMPLED_FROM = 20_000  # bits; one smaller number takes far less than that
GROWTH = 3.2  # the time for a range up to k grows about as this power
SURVIVORS = 0.25  # of a range, after the search for small factors
# In the time of one product and remainder, for each bit of the number.
CHECKING = {"pomerance": 1.4, "witness": 0.45, "factor": 0.0}


class Seconds(NamedTuple):
    proving: float = 0.0
    checking: float = 0.0


def checking_seconds(bits: int, kind: str) -> float:
    if bits < SAMPLED_FROM:
        return 0.0
    x, N = mpz(3) ** (bits * 63 // 100), mpz(5) ** (bits * 43 // 100)
    started = time.thread_time()
    x * (x + 1) % N
    return (time.thread_time() - started) * bits * CHECKING[kind]


def for_a_prime(sequence: Sequence, k: int, engine: str) -> Seconds:
    if sequence.bits(k) < SAMPLED_FROM:
        return Seconds()
    proving = estimate(k, sequence=sequence.name, engine=engine).proof
    return Seconds(proving, checking_seconds(sequence.bits(k), "pomerance"))


def for_a_range(sequence: Sequence, ks: range, engine: str) -> Seconds:
    k = max(ks[-1], SAMPLED_FROM // sequence.bits(1))
    weight = SURVIVORS * (ks[-1] ** GROWTH - (ks[0] - 1) ** GROWTH) / GROWTH / k ** (GROWTH - 1)
    if k > ks[-1] and weight < 10:
        return Seconds()
    screening = estimate(k, sequence=sequence.name, engine=engine).screening
    return Seconds(weight * screening, weight * checking_seconds(sequence.bits(k), "witness"))
