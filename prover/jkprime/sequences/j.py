"""J_k = Norm(1 + 2 alpha^k), alpha = (1 + sqrt(-7))/2: the sequence of the paper."""

from jkprime.sequences import algorithm, tables
from jkprime.sequences.quadratic import Ring
from jkprime.sequences.sequence import Chain, Scalar, Sequence, SmallCurve, Term

_ONE, _MINUS_ONE, _ALPHA, _BAR = Scalar(1), Scalar(-1), Scalar(0, 1), Scalar(1, -1)


class _J(Sequence):
    """The sequence J_k = Norm(1 + 2 alpha^k), where alpha = (1 + sqrt(-7))/2. `J(k)` is J_k."""

    name, ring, c, in_paper = "J", Ring(2), 2, True
    # 2 P_a generates Z[alpha]/(alpha^k) = Z/2^k.
    chain = Chain(
        scale=_ALPHA,
        alpha=((_MINUS_ONE, Scalar(0, -1), _ALPHA, _ONE),),
        double=((_BAR, _BAR, _ONE, _MINUS_ONE), (_ALPHA, _ALPHA, _ONE, _MINUS_ONE)),
        y_factor=Scalar(16),
        first_doublings=1,
        last_order=1,
    )

    def passes(self, d: int, N: int) -> bool:
        return algorithm.step_3(d, N)

    def A(self, term: Term) -> int:
        return tables.residue(tables.montgomery("A"), term.alpha, term.N)

    def start(self, term: Term) -> int | None:
        twist = tables.twist(term.k)
        return tables.start(twist, term.alpha, term.N) if twist else None

    def order(self, k: int) -> int:
        return k + 1

    def first_curve(self) -> SmallCurve:
        second = Term(self, 2)  # Theorem 4.1 needs k > 1, but J_1 = J_2
        x = self.start(second)
        assert x is not None
        return SmallCurve(self.A(second), x, self.order(2))


J = _J()
