"""What proofs and their checks will cost on this machine, from short samples."""

from collections import abc
from typing import NamedTuple, SupportsIndex

from gmpy2 import mpz

from jkprime.engines import make_engine, nearest_usable, seconds, squaring_seconds
from jkprime.proving import chain
from jkprime.sequences import Sequence, sequence_named

SAMPLED_FROM = 20_000  # bits; one smaller number takes a few seconds at most
GROWTH = 2.2  # the time for one k grows about as this power of k
SURVIVORS = 0.25  # of a range, after the search for small factors
# In the time of one product and remainder, for each bit of the number.
CHECKING = {"pomerance": 1.4, "witness": 0.45, "factor": 0.0}


class Estimate(NamedTuple):
    """CPU seconds: `screening` is all that a composite needs, and `proof` all that a prime does."""

    screening: float
    proof: float


class Forecast(NamedTuple):
    """CPU seconds for the prover, and then for the checker."""

    proving: float = 0.0
    checking: float = 0.0


def estimate(k: SupportsIndex, *, sequence: str | Sequence = "J", engine: str = "auto") -> Estimate:
    """Estimate the CPU seconds that `prove` takes on this machine if it finds no small factor.

    The arguments are those of `prove`, and bad ones raise `JkprimeError`. It times a few squarings,
    and returns the pair `(screening, proof)`: the time for a composite, and that for a prime.
    """
    chosen = sequence_named(sequence)
    term = nearest_usable(chosen.require_index(k), chosen.name)
    running = make_engine(term, engine)
    # A plain engine pays for the scalars of a step, and for the paper's doublings.
    squarings = term.bits + chain.steps(chain.legs(term)) * (4 if running.plain else 2)
    if running.plain and chosen.in_paper:
        squarings += 6 * term.bits
    unit = squaring_seconds(running)
    return Estimate(unit * term.bits, unit * squarings)


def checking_seconds(bits: int, kind: str) -> float:
    """The CPU time of jkcheck on a certificate of this kind, for a number of this size."""
    if bits < SAMPLED_FROM:
        return 0.0
    x, N = mpz(3) ** (bits * 63 // 100), mpz(5) ** (bits * 43 // 100)
    return seconds(lambda: x * (x + 1) % N) * bits * CHECKING[kind]


def work(ks: abc.Sequence[int]) -> float:
    """The work of deciding these k, in arbitrary units. A range counts only its survivors."""
    if not isinstance(ks, range):
        return float(sum(k**GROWTH for k in ks))
    power = GROWTH + 1
    return float(SURVIVORS * (ks[-1] ** power - (ks[0] - 1) ** power) / power)


def for_a_prime(sequence: Sequence, k: int, engine: str) -> Forecast:
    """The cost of one k, if its term is prime."""
    if sequence.bits(k) < SAMPLED_FROM:
        return Forecast()
    proving = estimate(k, sequence=sequence, engine=engine).proof
    return Forecast(proving, checking_seconds(sequence.bits(k), "pomerance"))


def for_many(sequence: Sequence, ks: abc.Sequence[int], engine: str) -> Forecast:
    """The cost of a range or a rising list of k, of which nearly all give composites."""
    sampled = max(ks[-1], SAMPLED_FROM // sequence.bits(1))
    tests = work(ks) / work([sampled])
    if sampled > ks[-1] and tests < 10:
        return Forecast()
    screening = estimate(sampled, sequence=sequence, engine=engine).screening
    return Forecast(tests * screening, tests * checking_seconds(sequence.bits(sampled), "witness"))
