"""Steps 5 to 8 as the paper has them, which a proof on the plain engine runs beside its chain."""

from functools import partial
from typing import NamedTuple

from jkprime.engines.gmp import ReferenceEngine
from jkprime.proving.checkpoint import require_possible
from jkprime.proving.run import Proof, Stretch
from jkprime.sequences import algorithm, tables

STAGE = "doubling"


class Doubling(NamedTuple):
    """The state of the stage: the doublings left, and the point (x : z)."""

    left: int
    x: int
    z: int


def steps_5_to_8(run: Proof, d: int) -> bool:
    """The paper's verdict on a J_k that has passed steps 1 to 3 with this d."""
    k, N, reduce = run.engine.term.k, run.engine.N, ReferenceEngine(run.engine.term).reduce
    twist = tables.twist(k)
    assert twist is not None
    C, x_0 = algorithm.steps_5_and_6(twist, d, N)

    def restore(numbers: list[int]) -> Doubling:
        require_possible(0 <= numbers[0] <= k)
        return Doubling(*numbers)

    def advance(state: Doubling) -> Stretch[Doubling]:
        left, x, z = state
        for count in run.strides(left, 5):
            run.report(STAGE, k - left, k)
            x, z = algorithm.step_7(x, z, C, count, reduce)
            left -= count
            yield partial(Doubling, left, x, z)

    _, x_k, z_k = run.stage(STAGE, lambda: Doubling(k, x_0, 1), advance, restore)
    run.report(STAGE, k, k)
    return algorithm.step_8(z_k, algorithm.step_7(x_k, z_k, C, 1, reduce)[1], N)
