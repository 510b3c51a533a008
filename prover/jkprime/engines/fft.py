"""The `fft` engine: arithmetic modulo N_k in base alpha, with no reduction (docs/fft.md)."""

import os
from array import array
from typing import TYPE_CHECKING

from gmpy2 import invert

from jkprime import _fft
from jkprime.engines import lengths
from jkprime.engines.digits import Places
from jkprime.errors import ArithmeticFault, JkprimeError
from jkprime.sequences import Term

if TYPE_CHECKING:
    Digits = array[int]
else:
    Digits = array

# An error that rounds the wrong way passes 0.5, and is far rarer than one that passes this.
ROUNDOFF_LIMIT = 0.43
_MULTIPLIERS = bytes.maketrans(b"01", bytes([1, 7]))


def default_instruction_set() -> str:
    """Return the one that JKPRIME_ISA names, or else the fastest. Raises `JkprimeError` if this
    processor lacks it."""
    offered = _fft.instruction_sets()
    wanted = os.environ.get("JKPRIME_ISA") or offered[0]
    if wanted not in offered:
        raise JkprimeError(f"JKPRIME_ISA is {wanted!r}; this processor has {', '.join(offered)}")
    return wanted


class FftEngine:
    """The `Engine` that holds x as the digits of x / conjugate(alpha), since every native product
    brings one such factor.

    It takes a term, and by default chooses the instruction set and the transform's length. It
    raises `JkprimeError` if no length serves the term. Its arithmetic raises `ArithmeticFault` if
    the round-off passes `ROUNDOFF_LIMIT`.
    """

    name, threaded, plain = "fft", True, False

    def __init__(self, term: Term, instruction_set: str | None = None, length: int | None = None):
        self.instruction_set = instruction_set or default_instruction_set()
        length = length or lengths.choose(term, self.instruction_set)
        if length is None:
            raise JkprimeError(f"the fft engine has no transform for {term}")
        self.term, self.N, self.length, self._ring = term, term.N, length, term.sequence.ring
        self.stretch, self.stride = max(2**37 // term.bits, 2**16), max(2**29 // term.bits, 1)
        self.roundoff = 0.0  # the worst so far
        self._transform = _fft.transform(term.sequence.name, term.k, length, self.instruction_set)
        self._places = Places(self._ring, _fft.places(self._transform))

    def load(self, value: int) -> Digits:
        """Return the digits of value / conjugate(alpha), modulo N."""
        # Dividing by conjugate(alpha) is multiplying by alpha / q.
        N, ring, modulus = self.N, self._ring, self.term.element
        z = (0, value * invert(ring.q, N) % N)
        u, v = ring.times(z, ring.conjugate(modulus))
        u, v = ring.times(((2 * u + N) // (2 * N), (2 * v + N) // (2 * N)), modulus)
        return self._places.split((z[0] - u, z[1] - v))

    def store(self, x: Digits) -> int:
        """Return the residue, in 0..N - 1, that the digits stand for."""
        u, v = self._ring.times(self._places.join(x), (1, -1))
        return (u + v * self.term.alpha) % self.N

    def power(self, x: Digits, bits: str) -> Digits:
        """Return x after this: for each bit, square it, and multiply it by 7 if the bit is 1."""
        x = x[:]
        self._watch(_fft.power(self._transform, x, bits.encode().translate(_MULTIPLIERS)))
        return x

    def multiply(self, x: Digits, y: Digits) -> Digits:
        """Return xy."""
        x = x[:]
        self._watch(_fft.multiply(self._transform, x, y))
        return x

    def add(self, x: Digits, y: Digits, m: int = 1) -> Digits:
        """Return x + my, for an m of 16 bits."""
        x = x[:]
        self._watch(_fft.add(self._transform, x, y, m))
        return x

    def doublings(
        self, U: Digits, V: Digits, Y: Digits, count: int
    ) -> tuple[Digits, Digits, Digits]:
        """Return the point times 2^count, with the Y that gives its y."""
        U, V, Y = U[:], V[:], Y[:]
        self._watch(_fft.doublings(self._transform, U, V, Y, count))
        return U, V, Y

    def chain(self, U: Digits, V: Digits, doubling: bool, count: int) -> tuple[Digits, Digits]:
        """Return the point (U : V) times 2^count if `doubling`, or else times alpha^count."""
        U, V = U[:], V[:]
        self._watch(_fft.chain(self._transform, U, V, doubling, count))
        return U, V

    def safer(self) -> "FftEngine":
        """Return an engine with a longer transform, or this one if there is none."""
        longer = lengths.choose(self.term, self.instruction_set, self.length + self.length // 50)
        return FftEngine(self.term, self.instruction_set, longer) if longer else self

    def _watch(self, roundoff: float) -> None:
        self.roundoff = max(self.roundoff, roundoff)
        if not roundoff <= ROUNDOFF_LIMIT:
            raise ArithmeticFault(f"round-off {roundoff:.2f} at transform length {self.length}")
