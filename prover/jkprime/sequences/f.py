"""F_k = Norm(1 - 4 alpha^k), alpha = (1 + sqrt(-15))/2. For even k it is a multiple of 3."""

from gmpy2 import gcd, is_strong_prp, jacobi

from jkprime.sequences import tables
from jkprime.sequences.quadratic import Ring
from jkprime.sequences.sequence import Chain, Scalar, Sequence, SmallCurve, Term

_ONE, _MINUS_ONE = Scalar(1), Scalar(-1)
_RHO = Scalar(-2, 1, 2)  # (sigma - 1)/(sigma + 1), where sigma = (1 + beta)^2
_SUSPICIOUS_X = 100  # about one x in four has the two symbols


class _F(Sequence):
    """The sequence F_k = Norm(1 - 4 alpha^k), where alpha = (1 + sqrt(-15))/2. `F(k)` is F_k."""

    name, ring, c, in_paper = "F", Ring(4), -4, False
    # The group is Z/2^(2k+2) x Z/4, and alpha shrinks only the first part.
    chain = Chain(
        scale=_ONE,
        alpha=(
            (_ONE, Scalar(0, 1, 0, -1), _MINUS_ONE, Scalar(2, 1, 0, -1)),
            (_ONE, Scalar(0, 1, 0, 1), _MINUS_ONE, Scalar(2, 1, 0, 1)),
        ),
        double=(
            (_ONE, _RHO, _ONE, Scalar(2, -1, -2)),
            (_RHO, Scalar(2, 0, -2, 1), _ONE, Scalar(-1, -1, 0, -1)),
        ),
        y_factor=Scalar(0, 48, 32, -24),  # 8 sigma rho^2
        first_doublings=0,
        last_order=4,
    )

    def passes(self, d: int, N: int) -> bool:
        return d in (1, N - 1) or d * d % N == N - 1  # N = 5 mod 8

    def _constant(self, name: str, term: Term) -> int:
        beta = term.alpha * term.delta * (term.N + 1) // 2 % term.N
        return tables.residue(tables.read("tables-F.json")["montgomery"][name], beta, term.N)

    def A(self, term: Term) -> int:
        return self._constant("A", term)

    def start(self, term: Term) -> int | None:
        """The least x >= 2 with two Jacobi symbols, which pick the twist and the full order.

        A prime has such an x, and any will do (docs/converse.md). A composite need not, so from
        some point on each x that fails is tried as a witness, which ends the search.
        """
        N, A, T = term.N, self.A(term), self._constant("T", term)
        for x in range(2, N):
            if jacobi(x - T, N) == -1 and jacobi(x * (x * x + A * x + 1), N) == 1:
                return x
            if x >= _SUSPICIOUS_X and (gcd(x, N) > 1 or not is_strong_prp(N, x)):
                break
        return None

    def order(self, k: int) -> int:
        return 2 * k + 2

    def first_curve(self) -> SmallCurve:
        (curve,) = tables.read("tables-F.json")["own_curves"]
        return SmallCurve(curve["A"], curve["x"], curve["r"])


F = _F()
