"""The certificate's points, reached with two squarings a step (docs/fft.md).

For prime J_k the point 2 P_a generates a group Z[alpha]/(alpha^k) = Z/2^k, in which multiplying
by alpha halves a point's order, just as doubling does. Q is alpha^(k-r) 2 P_a. The engines work
in the coordinate w = U/V = (u + 1) / (alpha (u - 1)), where u is the Montgomery x-coordinate.
"""

from itertools import pairwise

from gmpy2 import gcd, invert, mpz

from jkprime.formats.certificates import Certificate, least_r, pomerance_certificate
from jkprime.proving.checkpoint import State
from jkprime.proving.run import Run
from jkprime.sequences import tables

STAGE = "chain"
SEGMENTS_ABOVE = 100_000
SEGMENTS = 8
LAST_SEGMENT = 1024  # doublings: short, so that the end of any certificate is quick to check


def orders(k: int, r: int) -> list[int]:
    """The exponents of the orders of Q and of each later segment's first point.

    >>> orders(10, 8), orders(114730, 57368)
    ([8], [57368, 49318, 41269, 33220, 25171, 17122, 9073, 1024])
    """
    if k <= SEGMENTS_ABOVE:
        return [r]
    long = SEGMENTS - 1
    return [LAST_SEGMENT + (r - LAST_SEGMENT) * i // long for i in range(long, -1, -1)]


def certify(run: Run, twist: tables.Twist) -> Certificate | None:
    """None unless the chain ends at the point of order 2 exactly when it should."""
    k, N, alpha = run.engine.k, run.engine.N, run.engine.alpha
    kept = orders(k, least_r(N))
    # Legs (from, to, doubling), as exponents of the order. The checker only doubles, so the points
    # that it must join are joined by doublings.
    legs = [(k + 1, k, True), (k, kept[0], False)]
    legs += [(high, low, True) for high, low in pairwise(kept)] + [(kept[-1], 1, False)]
    if kept[0] > k:  # for k < 5, Q has to be P_a itself, which lies outside that group
        legs = [(k + 1, 1, True)]

    def work(order: int) -> int:
        return sum(max(high - max(low, order), 0) * (1 + double) for high, low, double in legs)

    def start() -> State:
        u = tables.start(twist, alpha, N)
        # A fraction of small height has repeating digits, whose products round badly. A common
        # unit scrambles them.
        unit = mpz(7) ** k % N
        point = [unit * (u + 1) % N, unit * alpha * (u - 1) % N]
        return [k, *point, *(point if k + 1 in kept else [])]

    def advance(state: State) -> State:
        """The state is: steps left to order 2, U, V, then U and V of each point kept so far."""
        order = int(state[0]) + 1
        low, doubling = next((low, double) for high, low, double in legs if low < order <= high)
        engine = run.engine
        U, V = engine.load(state[1]), engine.load(state[2])
        for count in run.strides(min(order - low, max(run.stretch >> doubling, 1))):
            run.report(STAGE, work(order), work(1))
            U, V = engine.chain(U, V, doubling, count)
            order -= count
        point = [engine.store(U), engine.store(V)]
        return [order - 1, *point, *state[3:], *(point if order in kept else [])]

    _, *residues = run.stage(STAGE, start, advance)
    run.report(STAGE, work(1), work(1))
    (top, bottom), *fractions = [
        ((alpha * U + V) % N, (alpha * U - V) % N)
        for U, V in zip(residues[::2], residues[1::2], strict=True)
    ]
    if top or gcd(bottom, N) != 1:  # the point of order 2 is u = 0
        return None
    try:
        xs = [top * invert(bottom, N) % N for top, bottom in fractions]
    except ZeroDivisionError:
        return None
    A = tables.residue(tables.montgomery("A"), alpha, N)
    return pomerance_certificate(k, A, list(zip(xs, kept, strict=True)))
