"""Section 3.1: points modulo an N that is not known to be prime, by Sage's group law."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from weakref import WeakValueDictionary

from sage.libs.pari.all import PariError
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.schemes.elliptic_curves.ell_generic import EllipticCurve_generic
from sage.schemes.projective.projective_space import ProjectiveSpace
from sage.structure.proof.proof import WithProof

from jksage.mathematics.curves import Point, curve
from jksage.mathematics.field import Element, J


class Residues(IntegerModRing_generic):  # type: ignore[misc]
    """Z/N, which is not known to be a field. Sage asks only in order to choose a class."""

    def is_field(self, proof: bool | None = None) -> bool:
        """Always False, with no test of N."""
        return False


RINGS: WeakValueDictionary[int, Residues] = WeakValueDictionary()  # Sage needs one for each N


def point(N: int, invariants: Sequence[Element], x: Element, y: Element) -> Point:
    """(x, y) on the curve with these a-invariants, whose discriminant must be a unit modulo N.

    Prime or not, N gets the affine formulas with true inversions. Sage is kept from testing it,
    which would take longer than an argument's whole check.
    """
    ring = RINGS.setdefault(N, Residues(ZZ(N)))
    plane = ProjectiveSpace(2, ring, names="xyz")  # the curve will find this very object
    plane._coordinate_ring = PolynomialRing(ring, 3, "xyz", implementation="generic")
    with WithProof("arithmetic", False):  # should another version test N even so
        E = EllipticCurve_generic(ring, tuple(map(ring, invariants)))
        if hasattr(E, "assume_base_ring_is_field"):  # the switch to the affine law in newer Sage
            E.assume_base_ring_is_field()
        return E(x, y)


def on_montgomery(N: Element, A: Element, x: Element) -> tuple[Point, Element]:
    """The point (x, 1) of By^2 = x^3 + Ax^2 + x in the Weierstrass model (Bx, B^2 y), and B.

    Raises ZeroDivisionError if the curve is singular modulo a factor of N.
    """
    B = (x**3 + A * x**2 + x) % N
    if N.gcd(B * (A**2 - 4)) != 1:
        raise ZeroDivisionError("the curve is singular modulo a factor of N")
    return point(N, [0, A * B, 0, B**2, 0], B * x, B**2), B


def least_exponent(N: Element) -> int:
    """The r of the provers' certificates for N: the least with (2^r - 1)^2 > 4N."""
    return next(r for r in count(int(N.nbits()) // 2) if (2**r - 1) ** 2 > 4 * N)


def doubles(P: Point) -> Iterator[Point]:
    """P, 2P, 4P, ... for as long as they are affine modulo every prime factor of N.

    Each step inverts 2y, so it is a true doubling modulo each of those primes. The sequence ends
    at the first y that is no unit, which is y = 0 if the point has order 2 modulo all of them.

    >>> [Q[1] for Q in doubles(point(11, [0, 0, 0, -35, 98], 1, 8))]
    [8, 5, 0]
    """
    while P[2] == 1:
        yield P
        try:
            P = P + P
        except ZeroDivisionError:
            return


def doubled(P: Point, times: int) -> Point | None:
    """2^times P, or None if `doubles` does not get so far."""
    return next(islice(doubles(P), int(times), None), None)


def reduce_point(k: int, a: int, P: Point) -> Point:
    """A rational point of E_a, modulo J_k."""
    return point(J(k), curve(a).ainvs(), *P.xy())


def condition_i(k: int, a: int, P: Point) -> bool:
    """Theorem 4.1 (i): 2^k P is strongly nonzero modulo J_k, and 2^(k+1) P is zero.

    >>> [k for k in (2, 3, 5, 9, 11, 12, 14) if condition_i(k, -1, curve(-1)(1, 8))]
    [2, 3, 5, 9]
    """
    return has_order(reduce_point(k, a, P), k + 1)


def has_order(P: Point, r: int) -> bool:
    """Definition 3.1: whether 2^(r-1) P is strongly nonzero, and 2^r P is zero."""
    try:
        # The routine behind Sage's n*P, called so that old and new versions take the same route.
        Q = P.curve().__pari__().ellmul(list(P.xy()), 2 ** (r - 1))
    except PariError as error:
        if "impossible inverse" not in str(error):
            raise
        return False  # the z of Q shares a factor with N
    # Up to a unit, the z of the next double is y^3.
    return len(Q) == 2 and bool(Q[1] ** 3 == 0)


def rational_double(a4: Element, a6: Element, X: Element, Z: Element) -> tuple[Element, Element]:
    """Twice the point with x = X/Z on y^2 = x^3 + a4 x + a6, as such a pair, with no division."""
    return (X**2 - a4 * Z**2) ** 2 - 8 * a6 * X * Z**3, 4 * Z * (X**3 + a4 * X * Z**2 + a6 * Z**3)


def zero_modulo(P: Point, N: int) -> Iterator[bool]:
    """Section 3.1: whether the rational points P, 2P, 4P, ... are zero modulo N, which may be any
    number prime to the discriminant.

    With D^2 the denominator of x, z is D^3. Doubling x = X/Z brings in common factors only at the
    bad primes, so modulo N^2, Z is D^2 times a unit. And N divides D^3 when N^2 divides Z^3.

    >>> list(islice(zero_modulo(curve(-1)(1, 8), 11), 4))
    [False, False, False, True]
    """
    a4, a6, modulus = int(P.curve().a4()), int(P.curve().a6()), int(N) ** 2
    X, Z = int(P[0].numerator()), int(P[0].denominator())
    while True:
        yield Z**3 % modulus == 0
        X, Z = (part % modulus for part in rational_double(a4, a6, X, Z))
