"""Table 1: the rank of E_a(Q), and its generator P_a.

Sage's own `saturation` is not used. It goes through eclib, which draws random points in a loop that
has no bound, and can hang. Here the index is bounded, and each prime up to that is divided out.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product
from math import ceil, exp, sqrt

from sage.arith.misc import primes
from sage.libs.eclib.interface import mwrank_EllipticCurve
from sage.libs.pari.all import pari

from jksage.mathematics.curves import Point, cubic, curve
from jksage.seeds import fix_seeds

SEARCHED_HEIGHT = 5  # every point below this canonical height is found by search
OBSTRUCTIONS = 8
MARGIN = 1.001  # far above the rounding error of a height


class RankUnknown(Exception):
    """Descent leaves a gap between the points found and the bound on the rank."""


@cache
def independent_points(a: int) -> tuple[Point, ...]:
    """As many points as the rank of E_a(Q), independent modulo 2 E_a(Q) and torsion.

    They come from PARI's descent. Raises RankUnknown if the rank is not settled.
    """
    E = curve(a)
    fix_seeds()  # so that what the search finds does not depend on earlier calls
    _, upper, _, found = E.__pari__().ellrank()
    if len(found) == 0 < upper:  # a simple zero of L at 1, or none, decides the rank (Kolyvagin)
        order = int(E.root_number() == -1)
        value, error = E.lseries().deriv_at1() if order else E.lseries().at1()
        if abs(value) > error:
            upper = order
            found = [E.__pari__().ellheegner()] if order else []
    if len(found) < upper:
        _, upper, _, found = E.__pari__().ellrank(4)  # search harder
    if len(found) < upper:
        raise RankUnknown(f"descent only puts the rank of E_{a} between {len(found)} and {upper}")
    return tuple(saturated_at(2, [E(list(P)) for P in found]))


def selmer_bound(a: int) -> int:
    """An upper bound on the rank of E_a(Q) by mwrank's descent, which here looks for no point.

    >>> selmer_bound(1), selmer_bound(-111)
    (0, 1)
    """
    E = mwrank_EllipticCurve([int(c) for c in curve(a).ainvs()])
    E.two_descent(verbose=False, selmer_only=True)
    return int(E.rank_bound())


@cache
def least_height(a: int) -> float:
    """A lower bound on the canonical height of every point of infinite order in E_a(Q).

    The point (aX, aY) of E_a is the point of E_1 above X, over Q(sqrt(a)). By Silverman's bound for
    E_1, the naive height of X exceeds the canonical height by at most a constant that is the same
    for every a. So a search of the X up to a fixed size finds all points of small height.

    >>> round(least_height(-1), 3)
    0.432
    """
    size = ceil(exp(SEARCHED_HEIGHT + ceil(curve(1).silverman_height_bound())))
    points = (curve(a)(a * X, a * Y) for X, Y in pari(a * cubic(1)).hyperellratpoints(size))
    return min([SEARCHED_HEIGHT, *(float(P.height()) for P in points if P.has_infinite_order())])


def index_bound(a: int, points: Sequence[Point]) -> int:
    """A bound on the index of the span of independent points, in all of E_a(Q) modulo torsion
    that has a multiple in it.

    The regulator of the points is that of the full lattice times the square of the index. By
    Hermite's inequality, a lattice with no short vector has no small regulator.

    >>> index_bound(-1, [6 * curve(-1)(1, 8)])
    6
    """
    rank = len(points)
    least_regulator = least_height(a) ** rank / (4 / 3) ** (rank * (rank - 1) / 2)
    return int(MARGIN * sqrt(curve(a).regulator_of_points(list(points)) / least_regulator))


def _obstructions(p: int, points: Sequence[Point]) -> list[list[Point]]:
    """The images of the points under a few maps to groups modulo small primes, each of which sends
    every multiple of p to zero."""
    E = points[0].curve()
    orders = ((small, E.Np(small)) for small in primes(500 * p) if E.discriminant() % small)
    suited = islice(((small, order) for small, order in orders if order % p == 0), OBSTRUCTIONS)
    return [[order // p * P.reduction(small) for P in points] for small, order in suited]


def _combination(weights: Sequence[int], points: Sequence[Point]) -> Point:
    return sum(n * P for n, P in zip(weights, points, strict=True))


def _divisions(p: int, basis: Sequence[Point]) -> Iterator[tuple[int, Point]]:
    """Each (i, Q) such that pQ is basis[i], plus torsion and a combination of the later points."""
    for i, P in enumerate(basis):
        torsion = [T for T in P.curve().torsion_points() if T and T.order() % p == 0]
        points = [*basis[i:], *torsion]
        images = _obstructions(p, points)  # they only save time: dividing is slow
        for weights in product([1], *[range(p)] * (len(points) - 1)):
            if all(_combination(weights, image).is_zero() for image in images):
                yield from ((i, Q) for Q in _combination(weights, points).division_points(p))


def saturated_at(p: int, points: Sequence[Point]) -> list[Point]:
    """The span of independent points, enlarged until its index is prime to p, as a basis.

    Each round divides the index by p, so the loop ends.
    """
    basis = list(points)
    while division := next(_divisions(p, basis), None):
        i, Q = division
        basis[i] = Q
    return basis


def saturated(a: int, points: Sequence[Point]) -> list[Point]:
    """A basis, modulo torsion, of all points of E_a(Q) with a multiple in the span of these
    independent points.

    >>> [simplest(P) for P in saturated(-1, [6 * curve(-1)(1, 8)])]
    [(1 : 8 : 1)]
    """
    basis = list(points)
    for p in primes(index_bound(a, points) + 1):
        basis = saturated_at(p, basis)
    return basis


def simplest(P: Point) -> Point:
    """Of P and -P plus torsion, the point of least naive height that has y > 0.

    >>> simplest(curve(-1)(7, -14))
    (1 : 8 : 1)
    """
    translates = [sign * P + T for sign in (1, -1) for T in P.curve().torsion_points()]
    return min((Q for Q in translates if Q[1] > 0), key=lambda Q: (Q[0].height(), Q[0]))


@cache
def generators(a: int) -> tuple[Point, ...]:
    """Table 1: a basis of E_a(Q) modulo torsion. Raises RankUnknown if the rank is not settled.

    >>> generators(-5), generators(1)
    (((15 : 50 : 1),), ())
    """
    points = independent_points(a)
    basis = saturated(a, points) if points else []
    return tuple(sorted(map(simplest, basis), key=lambda P: (P[0].height(), P[0])))
