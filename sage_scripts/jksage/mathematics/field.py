"""The field K = Q(sqrt(-7)), and the sequences j_k and J_k."""

import re
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.rational_field import QQ

Element = Any  # Sage's classes carry no annotations

K = NumberField(QQ["t"]([2, -1, 1]), "alpha")
alpha = K.gen()
sqrt_minus_7 = 2 * alpha - 1


def j(k: int) -> Element:
    """
    >>> j(3)
    -2*alpha - 3
    """
    return 1 + 2 * alpha**k


def J(k: int) -> Element:
    """
    >>> [J(k) for k in (1, 2, 3, 4)]
    [11, 11, 23, 67]
    """
    return ZZ(j(k).norm())


def encode(z: Element) -> list[int]:
    """[u, v, w] with z = (u + v alpha)/w in lowest terms and w > 0.

    >>> encode((1 - 3 * sqrt_minus_7) / 32)
    [2, -3, 16]
    """
    u, v = K(z).list()
    w = u.denominator().lcm(v.denominator())
    return [int(u * w), int(v * w), int(w)]


def positive_root(square: Element) -> Element:
    """The square root in K whose first nonzero coordinate is positive.

    >>> positive_root(-7)
    -2*alpha + 1
    """
    return max(K(square).sqrt(all=True), key=encode)


def reduction(k: int, ring: Any) -> Any:
    """The map from K to `ring` = Z/J_k that sends j_k to zero.

    It raises ZeroDivisionError if a rational prime divides j_k, or on a bad denominator.

    >>> from sage.rings.finite_rings.integer_mod_ring import Zmod
    >>> reduction(3, Zmod(23))(sqrt_minus_7) ** 2 + 7
    0
    """
    u, v = j(k).list()
    root = -ring(u) / ring(v)

    def reduce(z: Element) -> Element:
        s, t, w = encode(z)
        return (s + t * root) / ring(w)

    return reduce


def pretty(z: Element) -> str:
    """An element as the paper would write it: in alpha, or in sqrt(-7) where that is shorter.

    >>> [pretty(z) for z in (-5 * alpha, -3 * sqrt_minus_7, alpha / 4 + 1)]
    ['-5*alpha', '-3*sqrt(-7)', '(9 + sqrt(-7))/8']
    """
    u, v = K(z).list()
    if u == 0 or v == 0:
        return str(K(z))
    s, t = u + v / 2, v / 2
    w = s.denominator().lcm(t.denominator())
    text = f"{s * w} + {t * w}*sqrt(-7)" if s else f"{t * w}*sqrt(-7)"
    text = re.sub(r"\b1\*", "", text.replace("+ -", "- "))
    return text if w == 1 else f"({text})/{w}"
