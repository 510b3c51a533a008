"""The certificate's points, reached with two squarings a step (docs/fft.md).

For a prime N_k, each step of a multiplication by alpha halves a point's order, just as a doubling
does at twice the cost. Here an `order` is an exponent: the point's order is 2 to that power.
"""

from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from gmpy2 import gcd, invert, mpz

from jkprime.formats.certificates import Certificate, least_r, pomerance_certificate
from jkprime.proving.checkpoint import require_possible
from jkprime.proving.run import Proof, Stretch
from jkprime.sequences import Term
from jkprime.sequences.algorithm import step_7

STAGE = "chain"
SEGMENTS_ABOVE = 100_000  # bits
SEGMENTS = 8
LAST_SEGMENT = 1024  # doublings: short, so that the end of any certificate is quick to check


class Leg(NamedTuple):
    """A part of the chain, from one order down to another: by doublings, or else by alpha."""

    high: int
    low: int
    doubling: bool


class Ratio(NamedTuple):
    """A point, in the coordinates of the sequence's `Chain`."""

    U: int
    V: int


class Place(NamedTuple):
    """The state of the stage, with the points that are kept for the certificate."""

    left: int  # halvings of the order
    point: Ratio
    kept: tuple[Ratio, ...]


def orders(term: Term) -> list[int]:
    """The orders of Q and of each later segment's first point.

    >>> from jkprime.sequences import J
    >>> orders(Term(J, 10)), orders(Term(J, 114730))
    ([8], [57368, 49318, 41269, 33220, 25171, 17122, 9073, 1024])
    """
    r = least_r(term.N)
    r += (term.sequence.order(term.k) - r) % len(term.sequence.chain.alpha)
    if term.bits <= SEGMENTS_ABOVE:
        return [r]
    long = SEGMENTS - 1
    return [LAST_SEGMENT + (r - LAST_SEGMENT) * i // long for i in range(long, -1, -1)]


def legs(term: Term) -> list[Leg]:
    """The route. The checker only doubles, so the points that it must join are joined so."""
    chain, top, kept = term.sequence.chain, term.sequence.order(term.k), orders(term)
    entry = top - chain.first_doublings
    if kept[0] > entry:  # for the smallest k, Q has to be the start itself
        return [Leg(top, chain.last_order, True)]
    return [
        Leg(top, entry, True),
        Leg(entry, kept[0], False),
        *(Leg(high, low, True) for high, low in pairwise(kept)),
        Leg(kept[-1], chain.last_order, False),
    ]


def steps(route: list[Leg], order: int = 0) -> int:
    """How many steps, of two squarings each, the route takes down to this order."""
    return sum(max(leg.high - max(leg.low, order), 0) * (2 if leg.doubling else 1) for leg in route)


def certify(run: Proof, x: int) -> Certificate | None:
    """The certificate, or None unless the chain from x reaches (0, 0) just when it should."""
    term, N = run.engine.term, run.engine.N
    chain, wanted, route = term.sequence.chain, orders(term), legs(term)
    scale, top, end = term.residue(chain.scale), route[0].high, route[-1].low
    # The last point that was stored, as its engine held it. Loading it again would be slow.
    still_loaded: dict[tuple[object, Ratio], tuple[Any, Any]] = {}

    def arrive(order: int, point: Ratio, kept: tuple[Ratio, ...]) -> Place:
        return Place(order - end, point, (*kept, point) if order in wanted else kept)

    def start() -> Place:
        # A fraction of small height has repeating digits, whose products round badly. A common
        # unit scrambles them.
        unit = mpz(7) ** term.bits % N
        return arrive(top, Ratio(unit * (x + 1) % N, unit * scale * (x - 1) % N), ())

    def restore(numbers: list[int]) -> Place:
        point, *kept = map(Ratio._make, zip(numbers[1::2], numbers[2::2], strict=True))
        order = int(numbers[0]) + end
        require_possible(end <= order <= top and len(kept) == sum(r >= order for r in wanted))
        for leg in route:
            if leg.low < order <= leg.high and not leg.doubling:
                require_possible((order - leg.low) % len(chain.alpha) == 0)
        return Place(order - end, point, tuple(kept))

    def advance(place: Place) -> Stretch[Place]:
        engine, order = run.engine, place.left + end
        leg = next(leg for leg in route if leg.low < order <= leg.high)
        halvings = 1 if leg.doubling else len(chain.alpha)

        def stored(order: int, U: Any, V: Any) -> Place:
            point = Ratio(engine.store(U), engine.store(V))
            still_loaded.clear()
            still_loaded[engine, point] = U, V
            return arrive(order, point, place.kept)

        U, V = still_loaded.pop((engine, place.point), None) or map(engine.load, place.point)
        squarings = 4 if leg.doubling else 2 * halvings
        for count in run.strides((order - leg.low) // halvings, squarings):
            run.report(STAGE, steps(route, order), steps(route))
            U, V = engine.chain(U, V, leg.doubling, count)
            order -= count * halvings
            yield partial(stored, order, U, V)

    last = run.stage(STAGE, start, advance, restore)
    run.report(STAGE, steps(route), steps(route))
    final, *points = [
        ((scale * U + V) % N, (scale * U - V) % N) for U, V in (last.point, *last.kept)
    ]
    A = term.sequence.A(term)
    X, Z = step_7(*final, (A + 2) * invert(4, N), end - 1, lambda t: t % N)
    if X or gcd(Z, N) != 1:  # a fault can lead to another point of order 2, which alpha fixes
        return None
    try:
        xs = [X * invert(Z, N) % N for X, Z in points]
    except ZeroDivisionError:
        return None
    return pomerance_certificate(term.k, A, list(zip(xs, wanted, strict=True)), term.sequence.name)
