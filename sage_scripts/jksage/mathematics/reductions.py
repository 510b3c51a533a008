"""Lemmas 4.6, 4.10 and 4.14: E_a over O_K/(j_k), through its points and no residue symbol.

As J_k = 3 mod 4, a square root is a power. So nothing here makes a random choice.
"""

from collections.abc import Iterator
from functools import cache

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from jksage.mathematics import curves
from jksage.mathematics.curves import Point
from jksage.mathematics.endomorphism import Endomorphism, Polynomial, alpha_action
from jksage.mathematics.field import Element, J, K, alpha, j, reduction
from jksage.mathematics.tables import Twist

POINTS_TRIED = 200


@cache
def _roots_in_K(a: int) -> list[Element]:
    return list(curves.cubic(a).roots(K, multiplicities=False))


class Reduction:
    """A twist modulo a J_k, k > 1, that has been proved prime. `action` stands for alpha."""

    def __init__(self, k: int, twist: Twist, action: Endomorphism | None = None) -> None:
        self.k, self.twist, self.field = k, twist, GF(J(k), proof=False)
        self.reduce = reduction(j(k), self.field)
        self.curve = curves.curve(twist.a).change_ring(self.field)
        self.P = self.curve(twist.P.xy())
        action = action or alpha_action()
        self.forms, self.dual_forms = self._reduced(action), self._reduced(action.conjugate())

    def _reduced(self, action: Endomorphism) -> list[Polynomial]:
        forms = action.forms(K["x"].gen(), self.twist.a)
        return [self.field["x"]([self.reduce(c) for c in form.list()]) for form in forms]

    def _square_roots(self, z: Element) -> list[Element]:
        root = z ** ((J(self.k) + 1) // 4)
        return [root, -root] if root**2 == z else []

    def _above(self, x: Element) -> list[Point]:
        square = x**3 + self.curve.a4() * x + self.curve.a6()
        return [self.curve(x, y) for y in self._square_roots(square)]

    def _some_points(self) -> Iterator[Point]:
        for x in range(POINTS_TRIED):
            yield from self._above(self.field(x))[:1]

    def _candidates(self, forms: list[Polynomial], P: Point) -> list[Point]:
        """The points whose image under the map has the x of P."""
        quadratic = forms[0] - P[0] * forms[1]
        roots = self._square_roots(quadratic.discriminant())
        return [R for root in roots for R in self._above((root - quadratic[1]) / 2)]

    def roots_of_cubic(self, a: int) -> set[Element]:
        """The x of the points of order 2 of E_a over this field."""
        return {self.reduce(root) for root in _roots_in_K(a)}

    def alpha(self, R: Point) -> Point:
        """Lemma 4.11: the image of a point under alpha."""
        x_num, x_den, y_num, y_den = (form(R[0]) for form in self.forms)
        if R.is_zero() or x_den == 0:
            return self.curve(0)
        return self.curve(x_num / x_den, R[1] * y_num / y_den)

    def times(self, z: Element, R: Point) -> Point:
        """The image of a point under an integer z of K."""
        u, v = z.list()
        return ZZ(u) * R + ZZ(v) * self.alpha(R)

    def frobenius_sign(self) -> int:
        """Lemma 4.6 (i): 1 if Frobenius is j_k, and -1 if it is -j_k.

        Frobenius fixes each point, so this looks for one that only one of the two fixes. Raises
        ArithmeticError if it finds none.
        """
        for R in self._some_points():
            image = self.times(j(self.k), R)
            if (image == R) != (image == -R):
                return 1 if image == R else -1
        raise ArithmeticError(f"no point decides Frobenius for k = {self.k}")

    def has_expected_group(self) -> bool:
        """Lemma 4.6 (ii): whether the group is Z/2 x Z/2^(k+1).

        It is if that is a subgroup, as Hasse's bound leaves no room for twice its order.
        """
        for R in self._some_points():
            half = 2**self.k * R
            if not half.is_zero():
                return bool((2 * half).is_zero()) and len(self.roots_of_cubic(self.twist.a)) == 3
        return False

    def has_expected_module(self) -> bool:
        """Lemma 4.6 (ii): whether the O_K-module is O_K/(2 alpha^k).

        It is if a point has that annihilator, and so neither of its two maximal divisors. Again
        Hasse's bound leaves no room for more.
        """
        for R in self._some_points():
            image = self.times(alpha**self.k, R)
            if not (2 * image).is_zero():
                return False
            if not any(self.times(z, image).is_zero() for z in (alpha, alpha.conjugate())):
                return True
        return False

    def P_is_in_image_of_alpha(self) -> bool:
        """Lemma 4.10: whether alpha R = P for a point R over this field."""
        return any(self.alpha(R) == self.P for R in self._candidates(self.forms, self.P))

    def P_has_full_alpha_part(self) -> bool:
        """Lemma 4.14: whether 2 alpha^k kills P, and conj(alpha) alpha^k does not."""
        image = self.times(alpha**self.k, self.P)
        return bool((2 * image).is_zero() and not self.times(alpha.conjugate(), image).is_zero())

    def is_double(self, P: Point) -> bool:
        """Remark 4.15: whether a nonzero point is twice another. As 2 is alpha conj(alpha), each
        half is found by two quadratics."""
        between = self._candidates(self.forms, P)
        return any(Q + Q == P for R in between for Q in self._candidates(self.dual_forms, R))
