"""E_a over the field O_K/(j_k), studied through its points and not through any residue symbol."""

from collections.abc import Callable, Iterator
from functools import cache

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from jksage.mathematics import curves
from jksage.mathematics.curves import Point
from jksage.mathematics.field import Element, J, alpha, j, reduction
from jksage.mathematics.tables import Twist, table_1
from jksage.paper.scope import Scope

METHOD = "from the curve's points, for all five twists and prime J_k with k <= {bound}"
POINTS_TRIED = 200


class Reduction:
    """One twist modulo a J_k that has been proved prime."""

    def __init__(self, k: int, twist: Twist, action: curves.Endomorphism | None = None) -> None:
        self.k, self.twist, self.field = k, twist, GF(J(k), proof=False)
        self.reduce = reduction(k, self.field)
        self.curve = curves.curve(twist.a).change_ring(self.field)
        self.P = self.curve(twist.P.xy())
        self.roots = self.curve.hyperelliptic_polynomials()[0].roots(multiplicities=False)
        action = action or curves.alpha_action()
        self.forms = [
            self.field["x"]([self.reduce(c) for c in form.list()])
            for form in action.forms(action.x_num.parent().gen(), twist.a)
        ]

    def points(self) -> Iterator[Point]:
        for x in range(POINTS_TRIED):
            yield from self.curve.lift_x(self.field(x), all=True)[:1]

    def alpha(self, R: Point) -> Point:
        x_num, x_den, y_num, y_den = (form(R[0]) for form in self.forms)
        if R.is_zero() or x_den == 0:
            return self.curve(0)
        return self.curve(x_num / x_den, R[1] * y_num / y_den)

    def times(self, z: Element, R: Point) -> Point:
        u, v = z.list()
        return ZZ(u) * R + ZZ(v) * self.alpha(R)

    def frobenius_sign(self) -> int:
        """Frobenius generates (j_k) and fixes each point: find one that only one of +-j_k fixes."""
        for R in self.points():
            image = self.times(j(self.k), R)
            if (image == R) != (image == -R):
                return 1 if image == R else -1
        raise ArithmeticError(f"no point decides Frobenius for k = {self.k}")

    def has_expected_group(self) -> bool:
        """Z/2 x Z/2^(k+1) is a subgroup, and Hasse's bound leaves no room for twice its order."""
        for R in self.points():
            half = 2**self.k * R
            if not half.is_zero():
                return bool((2 * half).is_zero()) and len(self.roots) == 3
        return False

    def has_expected_module(self) -> bool:
        """A point whose annihilator is (2 alpha^k) spans a copy of O_K/(2 alpha^k), and Hasse's
        bound leaves no room for twice its order. Its two maximal divisors are tried."""
        for R in self.points():
            image = self.times(alpha**self.k, R)
            if not (2 * image).is_zero():
                return False
            if not any(self.times(z, image).is_zero() for z in (alpha, alpha.conjugate())):
                return True
        return False

    def P_has_full_alpha_part(self) -> bool:
        """The annihilator of P divides 2 alpha^k, and does not divide conj(alpha) alpha^k."""
        image = self.times(alpha**self.k, self.P)
        return bool((2 * image).is_zero() and not self.times(alpha.conjugate(), image).is_zero())

    def is_double(self, P: Point) -> bool:
        """Sage's division_points would tell too, but takes far longer."""
        bottom = self.curve.two_division_polynomial()
        quartic = (bottom.parent().gen() - P[0]) * bottom - self.curve.division_polynomial(3)
        halves = (R for x, _ in quartic.roots() for R in self.curve.lift_x(x, all=True))
        return any(R + R == P for R in halves)

    def P_is_in_image_of_alpha(self) -> bool:
        x_num, x_den, _, _ = self.forms
        xs = (x_num - self.P[0] * x_den).roots(multiplicities=False)
        return any(self.alpha(R) == self.P for x in xs for R in self.curve.lift_x(x, all=True))


@cache
def reduced(k: int, twist: Twist, action: curves.Endomorphism) -> Reduction:
    return Reduction(k, twist, action)


def exceptions(scope: Scope, holds: Callable[[Reduction, Twist], bool]) -> list[list[int]]:
    """The [k, a], with J_k prime, for which the statement fails.

    It is given the scope's curve, and beside it the paper's twist, whose sets it is held against.
    """
    return [
        [k, t.a]
        for k in scope.prime_ks
        for t in table_1().twists
        if not holds(reduced(k, scope.named[t.a], scope.action), t)
    ]
