"""Arithmetic in gmpy2: modulo any N, and the `reference` engine for a sequence."""

from functools import cached_property

from gmpy2 import mpz, t_divmod_2exp

from jkprime.sequences import Term
from jkprime.sequences.algorithm import step_2
from jkprime.sequences.sequence import Step

FOLD_FROM = 4000  # below this many bits, plain % is faster


class Integers:
    """The `Arithmetic` modulo an N of about so many `bits`, whose elements are gmpy2 integers."""

    def __init__(self, N: int, bits: int) -> None:
        self.N = mpz(N)
        self.stretch, self.stride = max(2**31 // bits, 2**12), max(2**21 // bits, 1)

    def reduce(self, t: int) -> int:
        """Return t modulo N."""
        residue: int = t % self.N
        return residue

    def load(self, value: int) -> int:
        """Return the value modulo N."""
        return Integers.reduce(self, value)

    store = load

    def multiply(self, x: int, y: int) -> int:
        """Return xy modulo N."""
        return self.reduce(x * y)

    def add(self, x: int, y: int, m: int = 1) -> int:
        """Return x + my modulo N."""
        return self.load(x + m * y)

    def safer(self) -> "Integers":
        """Return this same engine, as it is exact."""
        return self


class ReferenceEngine(Integers):
    """The `Engine` for a term in plain gmpy2. It serves every k, and needs no compiler."""

    name, threaded, plain = "reference", False, True

    def __init__(self, term: Term) -> None:
        super().__init__(term.N, term.bits)
        self.term = term
        self._top = term.bits + (term.sequence.c**2).bit_length() - 1
        self._rest = self.N - (mpz(1) << self._top)

    def reduce(self, t: int) -> int:
        """Return t modulo N. As 2^top = -rest, which is half as long, t folds down cheaply."""
        if self._top >= FOLD_FROM:
            for shift in (self._top // 2 - 1, 0):
                high, low = t_divmod_2exp(t, self._top + shift)
                t = low - (self._rest * high << shift)
        return super().reduce(t)

    def power(self, x: int, bits: str) -> int:
        """Return x after this: for each bit, square it, and multiply it by 7 if the bit is 1."""
        return step_2(x, bits, self.reduce)

    @cached_property
    def _matrices(self) -> dict[Step, list[int]]:
        chain = self.term.sequence.chain
        return {step: list(map(self.term.residue, step)) for step in chain.alpha + chain.double}

    def _step(self, U: int, V: int, step: Step) -> tuple[int, int]:
        s, t, (a, b, c, d) = self.reduce(U * U), self.reduce(V * V), self._matrices[step]
        return self.reduce(a * s + b * t), self.reduce(c * s + d * t)

    def chain(self, U: int, V: int, doubling: bool, count: int) -> tuple[int, int]:
        """Return the point (U : V) times 2^count if `doubling`, or else times alpha^count."""
        chain = self.term.sequence.chain
        for step in (chain.double if doubling else chain.alpha) * count:
            U, V = self._step(U, V, step)
        return U, V

    def doublings(self, U: int, V: int, Y: int, count: int) -> tuple[int, int, int]:
        """Return the point times 2^count, with the Y that gives its y."""
        chain = self.term.sequence.chain
        factor = self.term.residue(chain.y_factor)
        for _ in range(count):
            Y = self.reduce(factor * Y)
            for step in chain.double:
                Y, (U, V) = self.reduce(Y * self.reduce(U * V)), self._step(U, V, step)
        return U, V, Y

    def safer(self) -> "ReferenceEngine":
        """Return this same engine, as it is exact."""
        return self
