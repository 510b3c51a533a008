"""Exact arithmetic in K = Q(alpha), where alpha^2 = alpha - 2."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class K:
    """u + v alpha."""

    u: Fraction | int
    v: Fraction | int = 0

    def __add__(self, other: "K") -> "K":
        return K(self.u + other.u, self.v + other.v)

    def __sub__(self, other: "K") -> "K":
        return K(self.u - other.u, self.v - other.v)

    def __mul__(self, other: "K") -> "K":
        vv = self.v * other.v
        return K(self.u * other.u - 2 * vv, self.u * other.v + self.v * other.u + vv)

    def conjugate(self) -> "K":
        """The complex conjugate: that of alpha is 1 - alpha."""
        return K(self.u + self.v, -self.v)

    def norm(self) -> Fraction | int:
        """This times its conjugate, a rational number."""
        return (self * self.conjugate()).u

    def divides(self, other: "K") -> bool:
        """Whether other / self lies in Z[alpha]; so ONE divides just its elements. Not for 0."""
        scaled = other * self.conjugate()
        return scaled.u % self.norm() == scaled.v % self.norm() == 0


ZERO, ONE, ALPHA, SQRT_MINUS_7 = K(0), K(1), K(0, 1), K(-1, 2)
