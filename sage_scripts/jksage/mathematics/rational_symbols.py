"""Lemmas 4.8, 4.12 and 4.13 again, for a prime J_k, from rational quadratic reciprocity alone.

Write j_k = u + 2v alpha and s = u + v. Then p = J_k is s^2 + 7v^2, and modulo j_k, alpha is -u/2v
and sqrt(-7) is -s/v. So the symbols of u, v and s give all others. See docs/converse.md.
"""

from itertools import product

from sage.arith.misc import kronecker
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from jksage.mathematics.field import Element, alpha, sqrt_minus_7
from jksage.mathematics.recurrence import Norms
from jksage.mathematics.symbols import Symbol

MODULUS = 8 * sqrt_minus_7  # j_k modulo this gives v mod 4, u mod 8, s mod 7 and p mod 8


def parts(z: Element) -> list[Element]:
    """[u, v, s] for z = u + 2v alpha.

    >>> parts(Norms().j(3))
    [-3, -1, -4]
    """
    u, twice_v = z.list()
    return [ZZ(u), ZZ(twice_v / 2), ZZ(u + twice_v / 2)]


def predicted_symbols(z: Element) -> list[int]:
    """What reciprocity says that (u / p), (v / p) and (s / p) are, if z = j_k has prime norm p."""
    u, v, s = parts(z)
    return [
        1 if u % 8 in (1, 3) else -1,
        1 if v % 4 == 1 else -1,
        int(kronecker(2, z.norm()) * kronecker(s, 7)),
    ]


def period(sequence: Norms) -> int:
    """The period of j_k modulo MODULUS, from k = 2 on. Raises ArithmeticError if it has none.

    j_(k+m) - j_k is a multiple of j_(2+m) - j_2, so the one value of k proves it for all.

    >>> period(Norms())
    6
    """
    for m in range(1, MODULUS.norm()):
        if ((sequence.j(2 + m) - sequence.j(2)) / MODULUS).is_integral():
            return m
    raise ArithmeticError("j_k is not periodic from k = 2")


def of_integer(sequence: Norms, n: int) -> Symbol:
    """Lemma 4.7: (n / J_k) for a nonzero integer n. It depends on J_k modulo 4n alone."""
    residues = sequence.cycle(4 * abs(n), start=2)
    return Symbol(len(residues), lambda k: int(kronecker(n, residues[k % len(residues)])))


def of_parts(sequence: Norms) -> list[Symbol]:
    """The symbols of u, v and s, as functions of k."""

    def of_part(i: int) -> Symbol:
        return Symbol(period(sequence), lambda k: predicted_symbols(sequence.j(k))[i])

    return [of_part(i) for i in range(3)]


def of_element(sequence: Norms, z: Element) -> Symbol:
    """Lemmas 4.8, 4.12 and 4.13: (z / j_k), for z an integer times 1, alpha, sqrt(-7) or both.

    Raises ValueError for another z.

    >>> print(of_element(Norms(), sqrt_minus_7).equals(1).shortest())
    k = 1 mod 3
    """
    u, v, s = of_parts(sequence)
    of_alpha = of_integer(sequence, -2) * u * v
    of_root = of_integer(sequence, -1) * s * v
    for i, j in product((0, 1), repeat=2):
        rest = z / (alpha**i * sqrt_minus_7**j)
        if rest in QQ:
            return of_integer(sequence, int(ZZ(rest))) * of_alpha**i * of_root**j
    raise ValueError(f"{z} is no integer times alpha, sqrt(-7), both or neither")
