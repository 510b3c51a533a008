"""Step 2, d = 7^((N + 1) // 4), under a Gerbicz-Li check.

Cut the exponent into blocks e_0, e_1, ... of B bits, so that x_(i+1) = x_i^(2^B) 7^(e_i). With
D = x_0 x_1 ... x_(m-1), multiplying m such equations gives

    D x_m = x_0 D^(2^B) 7^(e_0 + ... + e_(m-1)),

which takes only B more squarings to test. A wrong x_i anywhere breaks it.
"""

from functools import partial
from math import isqrt
from typing import Any, NamedTuple

from jkprime.errors import ArithmeticFault
from jkprime.proving.checkpoint import require_possible
from jkprime.proving.run import Proof, Stretch

STAGE = "screening"
LONGEST_BLOCK = 1024


class Screening(NamedTuple):
    """The state of the stage: x is the power of 7 so far."""

    left: int  # bits of the exponent
    B: int
    x: int


def screen(run: Proof) -> int:
    """Run the stage, and return the paper's d."""
    N = run.engine.N
    exponent = (N + 1) >> 2
    total = exponent.bit_length()

    def start() -> Screening:
        B = min(isqrt(3 * min(total, run.stretch)), LONGEST_BLOCK)
        return Screening(total + -total % B, B, 1)  # leading zero bits fill the first block

    def restore(numbers: list[int]) -> Screening:
        left, B, x = numbers
        require_possible(1 <= B <= LONGEST_BLOCK and 0 <= left < total + B and left % B == 0)
        require_possible(x % N != 0)  # or every rerun would fail its check, and blame the hardware
        return Screening(left, B, x % N)

    def advance(state: Screening) -> Stretch[Screening]:
        left, B, engine = int(state.left), int(state.B), run.engine
        count = min(left, max(run.stretch // B, 1) * B)
        bits = f"{exponent % (1 << left) >> left - count:b}".zfill(count)
        one = engine.load(1)

        def power(x: Any, block: str, done: int | None = None) -> Any:
            for at in range(0, len(block), engine.stride):
                if done is not None:
                    run.report(STAGE, max(total - left + done + at, 0), total)
                x = engine.power(x, block[at : at + engine.stride])
            return x

        def checked(done: int, x: Any, D: Any, block_sum: int) -> Screening:
            high, low = divmod(block_sum, 1 << B)
            right = power(engine.multiply(D, engine.power(one, f"{high:b}")), f"{low:b}".zfill(B))
            # Comparing integers covers the conversions too. A zero would satisfy the equation, but
            # no power of 7 is zero.
            last = engine.store(x)
            expected = state.x * engine.store(right) % N
            if not expected or engine.store(D) * last % N != expected:
                raise ArithmeticFault("the Gerbicz-Li check failed")
            return Screening(left - done, B, last)

        x = D = one if state.x == 1 else engine.load(state.x)
        block_sum = 0
        for at in range(0, count, B):
            if at:
                D = engine.multiply(D, x)
            x = power(x, bits[at : at + B], at)
            block_sum += int(bits[at : at + B], 2)
            yield partial(checked, at + B, x, D, block_sum)

    d = run.stage(STAGE, start, advance, restore).x
    run.report(STAGE, total, total)
    return d


def res64(d: int) -> str:
    """The low 64 bits of d, by which two runs are compared.

    >>> res64(2**64 + 255)
    '00000000000000FF'
    """
    return f"{int(d % 2**64):016X}"
