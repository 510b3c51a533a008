"""Making a short argument (docs/arguments.md): Pietrzak's halving protocol, on the curve.

One pass of doublings, y included, keeps 2^m evenly spaced points. The first m middles are sums of
multiples of those, and each later one is reached by doubling again, which by then is cheap.
"""

import hashlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, SupportsIndex

from gmpy2 import gcd, invert

from jkprime.engines import Arithmetic, make_engine
from jkprime.engines.gmp import Integers
from jkprime.errors import ArithmeticFault, JkprimeError, NotProved
from jkprime.formats.arguments import CHALLENGE_BITS, MOST_ROUNDS, Argument, Point, Statement
from jkprime.formats.certificates import require_mapping
from jkprime.formats.reader import number_in
from jkprime.formats.triple import triple_r
from jkprime.integers import as_integer
from jkprime.proving.checkpoint import Checkpoint, require_possible
from jkprime.proving.curve import ChainCurve, Curve, Weighted
from jkprime.proving.run import Progress, Run, Stretch, checkpoint_interval
from jkprime.sequences import Term, sequence_of
from jkprime.sequences.algorithm import step_7
from jkprime.storage.files import PathLike

STAGE = "argument"
ROUND_COST = 530  # the checker's two sums cP + M, in its doublings
SUM_COST = 1000  # our own cP + M and the keeping of a point, in our doublings
MOST_KEPT = 4  # the largest m: more would save little, and swell the checkpoint


class Plan(NamedTuple):
    """The shape of an argument, for a point of order 2^r."""

    r: int
    rounds: int

    @property
    def tail(self) -> int:
        """The least that the checker allows."""
        least = CHALLENGE_BITS * self.rounds + 1
        return least + (self.r - least) % (1 << self.rounds)

    @property
    def T(self) -> int:
        """The doublings that the rounds stand in for."""
        return self.r - self.tail

    @property
    def check_cost(self) -> int:
        """In doublings, of which the certificate needs r."""
        return ROUND_COST * self.rounds + self.tail + (self.T >> self.rounds)


def plan(r: int, rounds: int | None = None) -> Plan | None:
    """The quickest to check, or that with these rounds. None if r is too small.

    >>> plan(130), plan(131).tail, plan(555967).rounds, 555967 // plan(555967).check_cost
    (None, 129, 9, 75)
    """
    possible = [Plan(r, d) for d in range(1, MOST_ROUNDS + 1) if rounds in (None, d)]
    return min((p for p in possible if p.T > 0), key=lambda p: p.check_cost, default=None)


def _false(why: str) -> NotProved:
    return NotProved(f"the certificate is invalid, so it has no argument: {why}")


class Walk(NamedTuple):
    """The state of a stage: the work left, and the point reached."""

    left: int
    x: int
    y: int


class _Maker:
    """Each point that it finds is a stage of the checkpoint."""

    def __init__(self, run: Run[Any], curve: Callable[[Arithmetic[Any]], Curve], total: int):
        self._run, self._make_curve, self._curve = run, curve, curve(run.engine)
        self._done, self._total, self._doubted = 0, total, False
        self._elements: dict[Point, Weighted] = {}  # of the points found, to save loading them

    def _report(self, further: int) -> None:
        self._run.report(STAGE, min(self._done + further, self._total), self._total)

    def _find(
        self, name: str, start: Walk, advance: Callable[[Curve, Walk], Stretch[Walk]]
    ) -> Point:
        def on_the_present_engine(walk: Walk) -> Stretch[Walk]:
            if self._curve.engine is not self._run.engine:
                self._curve, self._elements = self._make_curve(self._run.engine), {}
            return advance(self._curve, walk)

        def restore(numbers: list[int]) -> Walk:
            require_possible(0 <= numbers[0] <= start.left)
            return Walk(*numbers)

        _, x, y = self._run.stage(name, lambda: start, on_the_present_engine, restore)
        self._done += start.left
        return Point(x, y)

    def _stored(self, left: int, P: Weighted) -> Walk:
        """A fault that zeroes a coordinate also leads to a small order, so we look twice."""
        point, doubted = self._curve.store(P), self._doubted
        self._doubted = point is None
        if point is None:
            raise (_false if doubted else ArithmeticFault)("the point's order is too small")
        if not left:
            self._elements[point] = P
        return Walk(left, *point)

    def _loaded(self, point: Point) -> Weighted:
        return self._elements.get(point) or self._curve.load(point)

    def doubled(self, name: str, P: Point, count: int) -> Point:
        def advance(curve: Curve, walk: Walk) -> Stretch[Walk]:
            left, Q = walk.left, self._loaded(Point(walk.x, walk.y))
            for stride in self._run.strides(left, 4):
                self._report(count - left)
                left, Q = left - stride, curve.double(Q, stride)
                yield partial(self._stored, left, Q)

        return self._find(name, Walk(count, *P), advance)

    def folded(self, name: str, points: list[Point], challenges: list[int]) -> Point:
        """Each challenge c halves the list, to c times its first half plus its second."""

        def advance(curve: Curve, _: Walk) -> Stretch[Walk]:
            row = list(map(self._loaded, points))
            for c in challenges:
                first, second, row = row[: len(row) // 2], row[len(row) // 2 :], []
                for i, (P, M) in enumerate(zip(first, second, strict=True)):
                    self._report((len(points) - 2 * len(first) + i) * SUM_COST)
                    row.append(curve.add(curve.multiple(c, P), M))
            yield partial(self._stored, 0, row[0])

        return self._find(name, Walk((len(points) - 1) * SUM_COST, *points[0]), advance)


def _order(N: int, A: int, x: int, most: int) -> int:
    """The e <= most for which x has order 2^e modulo every prime factor of N."""
    C, X, Z = (A + 2) * invert(4, N), x, 1
    for e in range(1, most + 1):
        before, (X, Z) = Z, step_7(X, Z, C, 1, lambda t: t % N)
        if not Z and gcd(before, N) == 1:
            return e
    raise _false("the point's order is not the power of 2 that it should be")


def _subject(fields: Mapping[str, Any], engine: str) -> tuple[Term | None, Arithmetic[Any]]:
    if "k" not in fields:
        N = number_in(fields, "n")
        return None, Integers(N, max(N.bit_length(), 1))
    sequence = sequence_of(fields)
    term = Term(sequence, sequence.require_index(number_in(fields, "k")))
    if term.content != 1 or term.N % 3 == 0:
        raise _false(f"{term} has a small factor")
    return term, make_engine(term, engine)


def make_argument(
    certificate: Mapping[str, Any],
    *,
    engine: str = "auto",
    rounds: SupportsIndex | None = None,
    checkpoint: PathLike | None = None,
    checkpoint_steps: SupportsIndex | None = None,
    progress: Progress | None = None,
) -> Argument:
    """Return a short argument (docs/arguments.md) for the certificate of a prime, as a dict.

    It has as many `rounds` as make it quickest to check, unless they are given. The other keywords
    are those of `prove`. The result is not checked: write it, and run jkcheck on the file.

    Raises `NotProved` if the certificate's (A, x, r) is false; its later points are not looked at.
    Raises `JkprimeError` for another kind of certificate, or a prime too small for an argument.

    >>> from jkprime import prove
    >>> make_argument(prove(1129).certificate)["tail"]
    129
    """
    require_mapping(certificate)
    if certificate.get("kind") not in ("pomerance", "triple"):
        raise JkprimeError("only the certificate of a prime has an argument")
    rounds = None if rounds is None else as_integer(rounds, "rounds")
    steps = checkpoint_interval(checkpoint_steps)
    term, arithmetic = _subject(certificate, engine)
    N, A, x = arithmetic.N, number_in(certificate, "A"), number_in(certificate, "x")
    B = ((x + A) * x + 1) * x % max(N, 1)
    if N < 5 or not (0 <= A < N and 0 <= x < N) or gcd(2 * B * (A * A - 4), N) != 1:
        raise _false("A or x is out of range, or the curve is singular")
    # A triple does not give its order. Whatever it has beyond the least goes into the tail.
    r = int(number_in(certificate, "r")) if "r" in certificate else triple_r(N)
    if not triple_r(N) <= r <= N.bit_length() + 1:
        raise _false("r is out of range")
    if not (chosen := plan(r, rounds)):
        raise JkprimeError(
            f"there is no argument with {rounds} rounds for r = {r}"
            if rounds is not None
            else f"too small for an argument, which needs r > {CHALLENGE_BITS + 2} and not "
            f"r = {r}; the certificate itself takes no time to check"
        )
    d, T = chosen.rounds, chosen.T
    m = min(range(1, min(d, MOST_KEPT) + 1), key=lambda m: (T >> m) + (SUM_COST << m))

    subject = term.sequence.subject(term.k) if term else {}
    digest = hashlib.sha256(" ".join(f"{v:x}" for v in (N, A, x, r, d, m)).encode()).hexdigest()
    saved = Checkpoint({**subject, "argument": digest}, checkpoint)
    run = Run(str(term or "N"), arithmetic, saved, progress, steps)
    curve = ChainCurve if term and term.sequence.A(term) == A else Curve
    total = r - 2 + (T >> m) - (T >> d) + ((1 << m) - 2 - m + d) * SUM_COST
    with saved.saved_if_interrupted():
        maker = _Maker(run, partial(curve, A=A, B=B), total)
        kept = [Point(x, 1)]
        for i in range(1 << m):
            kept.append(maker.doubled(f"point {i + 1}", kept[-1], T >> m))
        last = maker.doubled("tail", kept[-1], chosen.tail - 2)
        r += _order(N, A, last.x, 2 if "r" in certificate else N.bit_length() + 3 - r) - 2
        statement = Statement(N, A, x, r, r - T, d, kept[-1])
        P, middles, challenges = kept[0], list[Point](), list[int]()
        for i in range(d):
            if i:
                P = maker.folded(f"start {i + 1}", [P, middles[-1]], challenges[-1:])
            name = f"middle {i + 1}"
            middles.append(
                maker.folded(name, kept[1 << m - i - 1 :: 1 << m - i], challenges)
                if i < m
                else maker.doubled(name, P, T >> i + 1)
            )
            challenges.append(statement.challenge(middles))
        run.report(STAGE, total, total)
    return statement.argument(subject or {"n": hex(N)}, middles)
