"""Section 1: the field K = Q(sqrt(-7)), and the sequences j_k and J_k."""

from collections.abc import Callable
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

Element = Any  # Sage's classes carry no annotations

K = NumberField(QQ["t"]([2, -1, 1]), "alpha")
alpha = K.gen()
sqrt_minus_7 = 2 * alpha - 1


def j(k: int) -> Element:
    """j_k = 1 + 2 alpha^k, an element of K.

    >>> j(3)
    -2*alpha - 3
    """
    return 1 + 2 * alpha**k


def J(k: int) -> Element:
    """J_k, the norm of j_k, as a Sage integer.

    >>> [J(k) for k in (1, 2, 3, 4)]
    [11, 11, 23, 67]
    """
    return ZZ(j(k).norm())


def coordinates(z: Element, field: Any = K) -> list[int]:
    """[u, v, w] with z = (u + v alpha)/w in lowest terms and w > 0. In a larger field, the list has
    a numerator for each power of the generator.

    >>> coordinates((1 - 3 * sqrt_minus_7) / 32)
    [2, -3, 16]
    """
    w = field(z).polynomial().denominator()
    return [*(int(c * w) for c in field(z).list()), int(w)]


def positive_root(square: Element) -> Element:
    """The root in K whose first nonzero coordinate is positive. Raises ValueError for a nonsquare.

    >>> positive_root(-7)
    -2*alpha + 1
    """
    return max(K(square).sqrt(all=True), key=coordinates)


def reduction(modulus: Element, ring: Any) -> Callable[[Element], Element]:
    """The map from a quadratic field to `ring` = Z/Norm(modulus) that sends the modulus to zero.

    It raises ZeroDivisionError if a rational prime divides the modulus, or on a bad denominator.

    >>> from sage.rings.finite_rings.integer_mod_ring import Zmod
    >>> reduction(j(3), Zmod(23))(sqrt_minus_7) ** 2 + 7
    0
    """
    u, v = modulus.list()
    root = -ring(u) / ring(v)

    def reduce(z: Element) -> Element:
        s, t, w = coordinates(z, modulus.parent())
        return (s + t * root) / ring(w)

    return reduce
