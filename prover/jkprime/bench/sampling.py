"""What the prover costs at one k: its real operation counts, times sampled unit costs."""

from collections import Counter
from collections.abc import Callable
from statistics import fmean
from typing import Any

from jkprime.bench.baselines import dense
from jkprime.engines import Engine, seconds
from jkprime.engines.fft import FftEngine
from jkprime.proving import chain
from jkprime.proving.checkpoint import Checkpoint
from jkprime.proving.run import Run
from jkprime.proving.screening import screen
from jkprime.sequences import Term

TURNS = 6


class CountingEngine:
    """An `Engine` that only counts what the real screening and chain ask of it."""

    def __init__(self, real: Engine[Any]) -> None:
        self.term, self.N = real.term, real.N
        self.stretch, self.stride = real.stretch, real.stride
        self.counts: Counter[str] = Counter()

    def _count(self, operation: str, count: int = 1) -> int:
        self.counts[operation] += count
        return 1

    def load(self, value: int) -> int:
        """Count a conversion to digits, and return a stand-in."""
        return self._count("load" if value != 1 else "load one")

    def store(self, x: int) -> int:
        """Count a conversion from digits, and return a stand-in."""
        return self._count("store")

    def power(self, x: int, bits: str) -> int:
        """Count a squaring for each bit, and return a stand-in."""
        return self._count("power", len(bits))

    def multiply(self, x: int, y: int) -> int:
        """Count a product, and return a stand-in."""
        return self._count("multiply")

    def chain(self, U: int, V: int, doubling: bool, count: int) -> tuple[int, int]:
        """Count the steps, and return a stand-in for the point."""
        return self._count("double" if doubling else "alpha", count), 1


class Sampler:
    """Times the operations of the fft engine, on one term and one instruction set."""

    def __init__(self, term: Term, instruction_set: str) -> None:
        def set_up() -> object:
            fresh = Term(term.sequence, term.k)  # with nothing computed yet
            return FftEngine(fresh, instruction_set), fresh.alpha

        self._setup = seconds(set_up)
        self._engine = engine = FftEngine(term, instruction_set)
        value = dense(term.bits, 3)
        self._x = engine.load(value)
        self._y = engine.power(self._x, "1")
        self._samples: dict[str, list[float]] = {}
        self._sample("load", lambda: engine.load(value))
        self._sample("load one", lambda: engine.load(1))
        self._sample("store", lambda: engine.store(self._y))

    def _sample(self, operation: str, work: Callable[[], object], count: int = 1) -> None:
        self._samples.setdefault(operation, []).append(seconds(work) / count)

    def take_a_turn(self) -> None:
        """Take one more short sample of each operation that a proof repeats."""
        engine, x, y = self._engine, self._x, self._y
        count = max(min(engine.stride // 4, 512), 8)
        alphas = count // (2 * len(engine.term.sequence.chain.alpha))
        self._sample("power", lambda: engine.power(x, "1" * count), count)
        self._sample("multiply", lambda: engine.multiply(x, y))
        self._sample("alpha", lambda: engine.chain(x, y, False, alphas), alphas)
        self._sample("double", lambda: engine.chain(x, y, True, count // 4), count // 4)

    def costs(self) -> dict[str, float]:
        """Return the seconds for a squaring, the screening and a whole proof, with checks and
        conversions, and the transform length."""
        term, counting = self._engine.term, CountingEngine(self._engine)

        def run_on(engine: Any) -> Run[Any]:
            return Run(str(term), engine, Checkpoint({}, None))

        def certify(engine: CountingEngine) -> None:
            chain.certify(run_on(engine), term.sequence.start(term) or 2)

        def total() -> float:
            counts = counting.counts.items()
            return self._setup + sum(fmean(self._samples[name]) * count for name, count in counts)

        screen(run_on(counting))
        screening = total()
        certify(counting)
        curve = seconds(lambda: certify(CountingEngine(self._engine)))  # all but the engine's work
        return {
            "length": self._engine.length,
            "squaring": fmean(self._samples["power"]),
            "screening": screening,
            "proof": total() + curve,
        }


def prover_costs(terms: list[Term], instruction_set: str) -> list[dict[str, float]]:
    """Return `Sampler.costs` for each term. The terms take short turns, as a machine's speed can
    change within a second."""
    samplers = [Sampler(term, instruction_set) for term in terms]
    for sampler in samplers * TURNS:
        sampler.take_a_turn()
    return [sampler.costs() for sampler in samplers]
