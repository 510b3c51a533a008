"""Step 2, d = 7^((J_k + 1)/4), under a Gerbicz-Li check.

Cut the exponent into blocks e_0, e_1, ... of B bits, so that x_(i+1) = x_i^(2^B) 7^(e_i). With
D = x_0 x_1 ... x_(m-1), multiplying m such equations gives

    D x_m = x_0 D^(2^B) 7^(e_0 + ... + e_(m-1)),

which takes only B more squarings to test. A wrong x_i anywhere breaks it.
"""

from math import isqrt

from jkprime.errors import ArithmeticFault
from jkprime.proving.checkpoint import State
from jkprime.proving.run import Run

STAGE = "screening"


def screen(run: Run) -> int:
    """The paper's d."""
    N = run.engine.N
    exponent = (N + 1) >> 2
    total = exponent.bit_length()

    def start() -> State:
        B = min(isqrt(3 * min(total, run.stretch)), 1024)
        return [total + -total % B, B, 1]  # leading zero bits fill the first block

    def advance(state: State) -> State:
        left, B, first = int(state[0]), int(state[1]), state[2]
        count = min(left, max(run.stretch // B, 1) * B)
        bits = f"{exponent % (1 << left) >> left - count:b}".zfill(count)
        engine = run.engine

        def power(x: object, block: str, done: int) -> object:
            for at in range(0, len(block), engine.stride):
                run.report(STAGE, max(total - left + min(done + at, count), 0), total)
                x = engine.power(x, block[at : at + engine.stride])
            return x

        one = engine.load(1)
        x = D = one if first == 1 else engine.load(first)
        block_sum = 0
        for at in range(0, count, B):
            if at:
                D = engine.multiply(D, x)
            x = power(x, bits[at : at + B], at)
            block_sum += int(bits[at : at + B], 2)
        high, low = divmod(block_sum, 1 << B)
        right = engine.multiply(D, engine.power(one, f"{high:b}"))
        right = power(right, f"{low:b}".zfill(B), count)
        # Comparing integers covers the conversions too. A zero would satisfy the equation, but
        # no power of 7 is zero.
        last = engine.store(x)
        expected = first * engine.store(right) % N
        if not expected or engine.store(D) * last % N != expected:
            raise ArithmeticFault("the Gerbicz-Li check failed")
        return [left - count, B, last]

    d = run.stage(STAGE, start, advance)[2]
    run.report(STAGE, total, total)
    return d


def res64(d: int) -> str:
    """The low 64 bits of d, by which two runs are compared.

    >>> res64(2**64 + 255)
    '00000000000000FF'
    """
    return f"{int(d % 2**64):016X}"
