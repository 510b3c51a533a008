"""Section 5: the Montgomery form of E_a, and Algorithm 5.1."""

from dataclasses import dataclass

from sage.rings.finite_rings.integer_mod_ring import Zmod

from jksage.mathematics.curves import A4
from jksage.mathematics.endomorphism import alpha_action
from jksage.mathematics.field import Element, coordinates, positive_root


@dataclass(frozen=True)
class Montgomery:
    """E_a as By^2 = x^3 + Ax^2 + x, through (x, y) -> (B(x - gamma), By); C = (A + 2)/4."""

    gamma: Element
    A: Element
    B: Element
    C: Element

    def twisted(self, a: Element) -> "Montgomery":
        """From the form of E_1, that of E_a. The a may be a symbol."""
        return Montgomery(self.gamma * a, self.A, self.B / a, self.C)


def montgomery(a: int) -> Montgomery:
    """Section 5.1: the form of E_a with the kernel of alpha at (0, 0), and aB of positive trace.

    >>> montgomery(-1).A
    -3/4*alpha - 3/2
    """
    ((gamma, _),) = alpha_action().x_den.roots()
    B = positive_root(1 / (3 * gamma**2 + A4))
    if B.trace() < 0:
        B = -B
    A = 3 * gamma * B
    return Montgomery(gamma, A, B, (A + 2) / 4).twisted(a)


def algorithm_5_1(k: int, N: Element, form: Montgomery, x: Element, first_index: int = 0) -> bool:
    """Steps 2 to 8 of Algorithm 5.1 for N = J_k, given the form of E_a and the x of P_a.

    The point of step 6 gets the index `first_index`. The paper prints 1, and needs 0.

    >>> [algorithm_5_1(3, 23, montgomery(-1), 1, first_index) for first_index in (0, 1)]
    [True, False]
    """
    ring = Zmod(N)
    d = ring(7) ** ((N + 1) // 4)
    if d**2 != -7:
        return False
    gamma, B, C = (
        (u + v * (1 + d) / 2) / w for u, v, w in map(coordinates, (form.gamma, form.B, form.C))
    )
    X, Z = B * (ring(x) - gamma), ring(1)
    for _ in range(first_index, k + 1):
        before = Z
        X, Z = (X**2 - Z**2) ** 2, 4 * X * Z * ((X - Z) ** 2 + 4 * C * X * Z)
    return bool(before.is_unit() and Z == 0)
