"""The curve of F_k = Norm(1 - 4 alpha^k), derived from the Hilbert class field of Q(sqrt(-15))."""

from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.cm import hilbert_class_polynomial
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from jksage.mathematics.cycle import MontgomeryCurve
from jksage.mathematics.field import Element
from jksage.mathematics.modular import has_order, least_exponent, on_montgomery
from jksage.mathematics.recurrence import Norms

K = NumberField(QQ["t"]([4, -1, 1]), "alpha")
alpha = K.gen()
NORMS = Norms(lead=-4, base=alpha)


def establish(fact: bool, what: str) -> None:
    """Raise ArithmeticError, naming `what`, unless the fact holds."""
    if not fact:
        raise ArithmeticError(f"it is not so that {what}")


@cache
def class_field() -> Any:
    """Q(beta) with beta^2 = alpha, once it is seen to be the Hilbert class field K(j).

    >>> class_field().polynomial()
    t^4 - t^2 + 4
    """
    f = alpha.minpoly("t")
    H = NumberField(f(f.parent().gen() ** 2), "beta")
    establish(H.degree() == 2 * K.class_number(), "its degree over K is the class number")
    establish(H.discriminant() == K.discriminant() ** 2, "it is unramified over K")
    establish(bool(hilbert_class_polynomial(K.discriminant()).roots(H)), "it holds j")
    return H


def conjugate(z: Element) -> Element:
    """The automorphism of the class field over K."""
    return z.polynomial()(-class_field().gen())


@dataclass(frozen=True)
class Curve:
    """y^2 = x^3 + Ax^2 + x, with the 2-isogeny x -> c (x - 1)^2 / 4x to its conjugate."""

    A: Element
    c: Element

    @property
    def T(self) -> Element:
        """The x of the kernel of the dual of the isogeny that arrives here."""
        return -1 / conjugate(self.c)

    def j_invariant(self) -> Element:
        """The curve's j, in the class field."""
        return EllipticCurve([0, self.A, 0, 1, 0]).j_invariant()


def isogeny(c: Element, x: Element) -> Element:
    """The image of x under the 2-isogeny with the constant c."""
    return c * (x - 1) ** 2 / (4 * x)


@cache
def curve() -> Curve:
    """Of the Montgomery curves with CM by Z[alpha], one on which two such isogenies make alpha.

    There are two, conjugate to each other.

    >>> curve().c
    beta^2 - 2*beta + 1
    """
    H = class_field()
    x, found = H["x"].gen(), []
    for j in hilbert_class_polynomial(K.discriminant()).roots(H, multiplicities=False):
        for A in (256 * (x**2 - 3) ** 3 - j * (x**2 - 4)).roots(multiplicities=False):
            # For these c the image is again a Montgomery curve, with c + 1/c for its A.
            for c in ((A + 2) * x**2 - 4).roots(multiplicities=False):
                # Near infinity, multiplication by alpha = beta^2 divides x by alpha^2.
                if c + 1 / c == conjugate(A) and c * conjugate(c) / 16 == H.gen() ** -4:
                    found.append(Curve(A, c))
    return max(found, key=lambda E: E.A.list())


def verify_isogeny(E: Curve) -> None:
    """Raise ArithmeticError unless two steps of the curve's isogeny make alpha.

    These are identities of rational functions over the class field, so true modulo each good prime.
    """
    H = class_field()
    x = H["x"].fraction_field().gen()
    source, target = MontgomeryCurve(E.A), MontgomeryCurve(conjugate(E.A))
    image = isogeny(E.c, x)
    # The ratio of the cubics is (x'(x) / u)^2 with u in H: an isogeny over H, and no twist.
    u_squared = image.derivative() ** 2 * source.f(x) / target.f(image)
    establish(u_squared in H and H(u_squared).is_square(), "it maps the curve to its conjugate")
    establish(H(u_squared) * conjugate(H(u_squared)) == H.gen() ** 4, "two steps are +-alpha")
    establish((E.A + 2).is_square(), "the points of order 4 above (0, 0) are rational")
    # The other two points of order 2 have one image, which is the kernel of the dual.
    others = (x**2 + conjugate(E.A) * x + 1).numerator().roots(multiplicities=False)
    establish({isogeny(conjugate(E.c), t) for t in others} == {E.T}, "T is the dual's kernel")


def verify_factor(c: int) -> None:
    """Raise ArithmeticError unless Norm(1 + c alpha^m) divides F_2m, by an identity in the u and v
    of alpha^m = u + v alpha."""
    u, v = K["u, v"].gens()

    def norm(z: Element) -> Element:
        return z * z.map_coefficients(lambda coefficient: coefficient.conjugate())

    z = u + v * alpha
    establish(norm(1 + NORMS.lead * z**2) == norm(1 + c * z) * norm(1 - c * z), "F_2m splits so")


def own_curve(k: int) -> dict[str, int]:
    """The first A and x that have the order which a certificate for the small prime F_k needs.

    Raises ArithmeticError if there are none.

    >>> own_curve(1)["r"]
    5
    """
    N = NORMS.J(k)
    r = least_exponent(N)
    for A, x in product(range(N), repeat=2):
        if (A**2 - 4) * (x**3 + A * x**2 + x) % N and has_order(on_montgomery(N, A, x)[0], r):
            return {"k": k, "A": A, "x": x, "r": r}
    raise ArithmeticError(f"no curve modulo {N} has a point of order 2^{r}")
