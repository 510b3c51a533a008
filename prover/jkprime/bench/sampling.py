"""What the prover costs at one k: its real operation counts, times sampled unit costs."""

from collections import Counter
from typing import Any

from jkprime.bench.baselines import dense
from jkprime.engines import Engine, seconds
from jkprime.engines.fft import FftEngine
from jkprime.proving import chain
from jkprime.proving.checkpoint import Checkpoint
from jkprime.proving.run import Run
from jkprime.proving.screening import screen
from jkprime.sequences import Term


class Tally:
    """An `Engine` that only counts what the real screening and chain ask of it."""

    def __init__(self, real: Engine[Any]) -> None:
        self.term, self.N = real.term, real.N
        self.stretch, self.stride = real.stretch, real.stride
        self.counts: Counter[str] = Counter()

    def _count(self, operation: str, count: int = 1) -> int:
        self.counts[operation] += count
        return 1

    def load(self, value: int) -> int:
        return self._count("load" if value != 1 else "load one")

    def store(self, x: int) -> int:
        return self._count("store")

    def power(self, x: int, bits: str) -> int:
        return self._count("power", len(bits))

    def multiply(self, x: int, y: int) -> int:
        return self._count("multiply")

    def chain(self, U: int, V: int, doubling: bool, count: int) -> tuple[int, int]:
        return self._count("double" if doubling else "alpha", count), 1


def _unit_costs(engine: Engine[Any]) -> dict[str, float]:
    value, count = dense(engine.term.bits, 3), max(min(engine.stride // 2, 512), 8)
    alphas = count // (2 * len(engine.term.sequence.chain.alpha))
    x = engine.load(value)
    y = engine.power(x, "1")
    return {
        "load": seconds(lambda: engine.load(value)),
        "load one": seconds(lambda: engine.load(1)),
        "store": seconds(lambda: engine.store(y)),
        "multiply": seconds(lambda: engine.multiply(x, y)),
        "power": seconds(lambda: engine.power(x, "1" * count)) / count,
        "alpha": seconds(lambda: engine.chain(x, y, False, alphas)) / alphas,
        "double": seconds(lambda: engine.chain(x, y, True, count // 4)) / (count // 4),
    }


def prover_costs(term: Term, instruction_set: str) -> dict[str, float]:
    """Seconds on the fft engine for a squaring, the screening and a whole proof, with checks and
    conversions, and the transform length."""
    term = Term(term.sequence, term.k)  # with nothing computed yet
    setup = seconds(lambda: (FftEngine(term, instruction_set), term.alpha))
    engine = FftEngine(term, instruction_set)
    costs, tally = _unit_costs(engine), Tally(engine)
    run: Run[Any] = Run(str(term), tally, Checkpoint({}, None))

    def total() -> float:
        return setup + sum(costs[name] * count for name, count in tally.counts.items())

    screen(run)
    screening = total()
    setup += seconds(lambda: chain.certify(run, next(term.sequence.starts(term))))
    return {
        "length": engine.length,
        "squaring": costs["power"],
        "screening": screening,
        "proof": total(),
    }
