"""The `fft` engine: arithmetic modulo j_k in base alpha, with no reduction (docs/fft.md)."""

import os
from array import array
from typing import TYPE_CHECKING

from jkprime import _fft
from jkprime.engines import lengths
from jkprime.engines.digits import Places
from jkprime.errors import ArithmeticFault, JkprimeError
from jkprime.sequences.j import J, alpha_mod_J, j
from jkprime.sequences.quadratic import conjugate, times

if TYPE_CHECKING:
    Digits = array[int]
else:
    Digits = array

# An error that rounds the wrong way passes 0.5, and is far rarer than one that passes this.
ROUNDOFF_LIMIT = 0.43
_MULTIPLIERS = bytes.maketrans(b"01", bytes([1, 7]))


def default_instruction_set() -> str:
    offered = _fft.instruction_sets()
    wanted = os.environ.get("JKPRIME_ISA") or offered[0]
    if wanted not in offered:
        raise JkprimeError(f"JKPRIME_ISA is {wanted!r}; this processor has {', '.join(offered)}")
    return wanted


class FftEngine:
    """The `Engine` that holds x as the digits of x / conjugate(alpha), since every native product
    brings one such factor. No rational prime may divide j_k."""

    name = "fft"

    def __init__(self, k: int, instruction_set: str | None = None, length: int | None = None):
        self.instruction_set = instruction_set or default_instruction_set()
        length = length or lengths.choose(k, self.instruction_set)
        if length is None:
            raise JkprimeError(f"the fft engine has no transform for k = {k}")
        self.k, self.length = k, length
        self.N, self.j, self.alpha = J(k), j(k), alpha_mod_J(k)
        self.stretch = max(2**37 // k, 2**16)
        self.stride = max(2**29 // k, 1)
        self.roundoff = 0.0  # the worst so far
        self._transform = _fft.transform(k, length, self.instruction_set)
        self._places = Places(_fft.places(self._transform))

    def load(self, value: int) -> Digits:
        # Dividing by conjugate(alpha) is multiplying by alpha / 2.
        N, value = self.N, value % self.N
        z = (0, (value + N * (value & 1)) >> 1)
        u, v = times(z, conjugate(self.j))
        u, v = times(((2 * u + N) // (2 * N), (2 * v + N) // (2 * N)), self.j)
        return self._places.split((z[0] - u, z[1] - v))

    def store(self, x: Digits) -> int:
        u, v = times(self._places.join(x), (1, -1))
        return (u + v * self.alpha) % self.N

    def power(self, x: Digits, bits: str) -> Digits:
        x = x[:]
        self._watch(_fft.power(self._transform, x, bits.encode().translate(_MULTIPLIERS)))
        return x

    def multiply(self, x: Digits, y: Digits) -> Digits:
        x = x[:]
        self._watch(_fft.multiply(self._transform, x, y))
        return x

    def chain(self, U: Digits, V: Digits, doubling: bool, count: int) -> tuple[Digits, Digits]:
        U, V = U[:], V[:]
        self._watch(_fft.chain(self._transform, U, V, doubling, count))
        return U, V

    def safer(self) -> "FftEngine":
        longer = lengths.choose(self.k, self.instruction_set, self.length + self.length // 50)
        return FftEngine(self.k, self.instruction_set, longer) if longer else self

    def _watch(self, roundoff: float) -> None:
        self.roundoff = max(self.roundoff, roundoff)
        if not roundoff <= ROUNDOFF_LIMIT:
            raise ArithmeticFault(f"round-off {roundoff:.2f} at transform length {self.length}")
