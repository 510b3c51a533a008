"""The group law of By^2 = x^3 + Ax^2 + x on an engine, y included."""

from typing import Any, NamedTuple

from gmpy2 import invert

from jkprime.engines import Arithmetic, Engine
from jkprime.errors import ArithmeticFault
from jkprime.formats.arguments import Point


class Weighted(NamedTuple):
    """The point (X/Z, Y/Z^2), in an engine's elements."""

    X: Any
    Y: Any
    Z: Any


class Curve:
    """The formulas are not complete: a sum of two points with one x comes out with Z = 0."""

    def __init__(self, engine: Arithmetic[Any], A: int, B: int) -> None:
        self.engine, self.A, self.B = engine, A, B
        constants = (0, 1, A, B, (A + 2) * invert(4, engine.N))
        self._zero, self._one, self._A, self._B, self._C = map(engine.load, constants)

    def load(self, P: Point) -> Weighted:
        """The point, in the engine's elements."""
        return Weighted(self.engine.load(P.x), self.engine.load(P.y), self._one)

    def store(self, P: Weighted) -> Point | None:
        """None if P has order 2, or is not finite modulo some prime factor of N.

        A fault in any coordinate takes a point off the curve, and no later step brings it back.
        """
        N, (X, Y, Z) = self.engine.N, map(self.engine.store, P)
        if not X and not Z:
            raise ArithmeticFault("a point has vanished")
        try:
            w = invert(Z, N)
        except ZeroDivisionError:
            return None
        x, y = X * w % N, Y * w % N * w % N
        if (self.B * y % N * y - ((x + self.A) * x % N + 1) * x) % N:
            raise ArithmeticFault("a point has left the curve")
        return Point(x, y) if y else None

    def double(self, P: Weighted, count: int) -> Weighted:
        """2^count P."""
        times, add, (X, Y, Z) = self.engine.multiply, self.engine.add, P
        for _ in range(count):
            U, V = add(X, Z), add(X, Z, -1)
            s, t = times(U, U), times(V, V)
            cross = add(s, t, -1)
            g = add(t, times(self._C, cross))
            X, Z = times(s, t), times(cross, g)
            Y = times(times(add(Y, Y), times(U, V)), add(times(g, add(s, t)), X, -1))
        return Weighted(X, Y, Z)

    def add(self, P: Weighted, Q: Weighted) -> Weighted:
        """P + Q."""
        times, add = self.engine.multiply, self.engine.add
        # Over the common Z, the points are (a, p) and (b, q), and the chord's slope is R/H.
        Z, a, b = times(P.Z, Q.Z), times(P.X, Q.Z), times(Q.X, P.Z)
        p, q = times(P.Y, times(Q.Z, Q.Z)), times(Q.Y, times(P.Z, P.Z))
        D, R = add(b, a, -1), add(q, p, -1)
        H = times(Z, D)
        G = times(H, D)
        X = add(times(self._B, times(R, R)), times(G, add(times(self._A, Z), add(a, b))), -1)
        Y = add(times(times(R, H), add(times(a, G), X, -1)), times(p, times(G, G)), -1)
        return Weighted(X, Y, times(H, H))

    def multiple(self, c: int, P: Weighted) -> Weighted:
        """cP, for 0 < c far below the order of P, by windows with the odd digits -7 to 7."""
        twice, multiples = self.double(P, 1), {1: P}
        for digit in (3, 5, 7):
            multiples[digit] = self.add(multiples[digit - 2], twice)
        for digit, Q in list(multiples.items()):
            multiples[-digit] = Q._replace(Y=self.engine.add(self._zero, Q.Y, -1))

        def times(c: int) -> Weighted:
            if c % 2 == 0:
                zeros = (c & -c).bit_length() - 1
                return self.double(times(c >> zeros), zeros)
            digit = (c + 8) % 16 - 8
            return multiples[c] if c == digit else self.add(times(c - digit), multiples[digit])

        return times(c)


class ChainCurve(Curve):
    """The curve of the engine's own sequence, which it doubles in the chain's coordinates."""

    def __init__(self, engine: Engine[Any], A: int, B: int) -> None:
        super().__init__(engine, A, B)
        self._doublings = engine.doublings
        scale = engine.term.residue(engine.term.sequence.chain.scale)
        self._scale, self._y_scale = engine.load(scale), engine.load(4 * scale**2)

    def double(self, P: Weighted, count: int) -> Weighted:
        """2^count P."""
        times, add = self.engine.multiply, self.engine.add
        U, V = add(P.X, P.Z), times(self._scale, add(P.X, P.Z, -1))
        U, V, Y = self._doublings(U, V, times(self._y_scale, P.Y), count)
        U = times(self._scale, U)
        return Weighted(add(U, V), Y, add(U, V, -1))
