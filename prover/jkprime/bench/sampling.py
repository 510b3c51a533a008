"""What the prover costs at one k: its real operation counts, times sampled unit costs."""

import time
from collections import Counter
from typing import Any

from jkprime.bench.baselines import dense, seconds
from jkprime.engines import Engine, engine_name
from jkprime.proving import chain
from jkprime.proving.checkpoint import Checkpoint
from jkprime.proving.run import Run
from jkprime.proving.screening import screen
from jkprime.sequences import tables


class Tally:
    """An `Engine` that only counts what the real screening and chain ask of it."""

    name = "tally"

    def __init__(self, real: Engine[Any]) -> None:
        self.k, self.N, self.alpha = real.k, real.N, real.alpha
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

    def safer(self) -> "Tally":
        return self


def _unit_costs(engine: Engine[Any]) -> dict[str, float]:
    value, count = dense(engine.k, 3), max(min(engine.stride // 2, 512), 8)
    x = engine.load(value)
    y = engine.power(x, "1")
    return {
        "load": seconds(lambda: engine.load(value)),
        "load one": seconds(lambda: engine.load(1)),
        "store": seconds(lambda: engine.store(y)),
        "multiply": seconds(lambda: engine.multiply(x, y)),
        "power": seconds(lambda: engine.power(x, "1" * count)) / count,
        "alpha": seconds(lambda: engine.chain(x, y, False, count // 2)) / (count // 2),
        "double": seconds(lambda: engine.chain(x, y, True, count // 4)) / (count // 4),
    }


def prover_costs(k: int, instruction_set: str) -> dict[str, float] | None:
    """Seconds for a squaring, the screening and a whole proof, with checks and conversions, and
    the transform length. None if the fft engine does not serve this k."""
    if engine_name(k) != "fft":
        return None
    from jkprime.engines.fft import FftEngine

    start = time.thread_time()
    engine = FftEngine(k, instruction_set)
    setup = time.thread_time() - start
    costs, tally = _unit_costs(engine), Tally(engine)
    run = Run(tally, Checkpoint(k, None))

    def total() -> float:
        return setup + sum(costs[name] * count for name, count in tally.counts.items())

    screen(run)
    screening = total()
    twist = tables.twist(k)
    assert twist is not None
    chain.certify(run, twist)
    return {
        "length": engine.length,
        "squaring": costs["power"],
        "screening": screening,
        "proof": total(),
    }
