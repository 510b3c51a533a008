"""One notion of a sequence: N_k = Norm(1 + c alpha^k), with a curve on which alpha acts."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

from gmpy2 import gcd, invert, lucasv, mpz

from jkprime.errors import JkprimeError
from jkprime.integers import as_integer
from jkprime.sequences.quadratic import Element, Ring

LARGEST_BITS = 50_000_000  # the formats' limit
LARGEST_VALUE = 2**32 - 8  # GMP aborts the interpreter rather than raise when a number outgrows it


class Scalar(NamedTuple):
    """u + v alpha + (s + t alpha) delta, where delta^2 = conjugate(alpha). J needs no delta."""

    u: int = 0
    v: int = 0
    s: int = 0
    t: int = 0


Step = tuple[Scalar, Scalar, Scalar, Scalar]  # (U, V) becomes (a U^2 + b V^2, c U^2 + d V^2)


class Chain(NamedTuple):
    """How a point is multiplied, two squarings a step (docs/fft.md)."""

    scale: Scalar  # U = x + 1, V = scale (x - 1)
    alpha: tuple[Step, ...]  # each halves the order, and together they multiply by alpha
    double: tuple[Step, Step]
    y_factor: Scalar  # a doubling multiplies Y by this, and by the UV before each step
    first_doublings: int  # until they are done, alpha does not halve the start's order
    last_order: int  # nor below 2 to this power


class SmallCurve(NamedTuple):
    """A curve, and the x of a point on it whose order is 2^r."""

    A: int
    x: int
    r: int


class Sequence(ABC):
    """A sequence of numbers N_k, of which there are two: `J` and `F`.

    Call one with k to get N_k. Any `sequence=` argument takes the object, or its `name`.

    >>> from jkprime.sequences import F, J
    >>> [int(J(k)) for k in range(1, 6)], [int(F(k)) for k in range(1, 6)]
    ([11, 11, 23, 67, 151], [61, 285, 1069, 4029, 16141])
    >>> J.value_mod(8 * 10**30, 3), F.largest_k, F.subject(9)
    (0, 25000000, {'sequence': 'F', 'k': 9})
    """

    name: str
    ring: Ring
    c: int
    chain: Chain
    in_paper: bool  # whether Algorithm 5.1 is about it

    def __repr__(self) -> str:
        return f"jkprime.{self.name}"

    def bits(self, k: SupportsIndex) -> int:
        """The size that limits and costs go by: N_k is near c^2 2^bits."""
        return as_integer(k, "k") * (self.ring.q.bit_length() - 1)

    @property
    def largest_k(self) -> int:
        """The largest k that a certificate may have."""
        return LARGEST_BITS // self.bits(1)

    @property
    def key(self) -> dict[str, str]:
        """How a file names the sequence."""
        return {} if self.name == "J" else {"sequence": self.name}

    def subject(self, k: SupportsIndex) -> dict[str, Any]:
        """How a file names N_k."""
        return {**self.key, "k": as_integer(k, "k")}

    def require_index(self, k: SupportsIndex, largest: int | None = None) -> int:
        """k as an `int`. Raises `JkprimeError` unless it is in 1..largest (or `largest_k`)."""
        index, largest = as_integer(k, "k"), largest or self.largest_k
        if not 1 <= index <= largest:
            raise JkprimeError(f"k must be between 1 and {largest:,}")
        return index

    def element(self, k: SupportsIndex, modulus: SupportsIndex | None = None) -> Element:
        """1 + c alpha^k as a pair (u, v), which stands for u + v alpha; perhaps only to a modulus.

        Raises `JkprimeError` if k is negative or the modulus is not positive.
        """
        k, modulus = as_integer(k, "k"), None if modulus is None else as_integer(modulus, "modulus")
        if k < 0 or (modulus is not None and modulus < 1):
            raise JkprimeError("k must be at least 0, and a modulus at least 1")
        u, v = self.ring.power(k, modulus)
        return 1 + self.c * u, self.c * v

    def value(self, k: SupportsIndex) -> int:
        """N_k, as a gmpy2 integer. Raises `JkprimeError` if k < 1, or N_k would have 2^32 bits."""
        k = self.require_index(k, LARGEST_VALUE // self.bits(1))
        value: int = (mpz(self.c**2) << self.bits(k)) + self.c * lucasv(1, self.ring.q, k) + 1
        return value

    __call__ = value

    def value_mod(self, k: SupportsIndex, modulus: SupportsIndex) -> int:
        """N_k modulo a positive integer, for any k >= 0, without building N_k."""
        modulus = as_integer(modulus, "modulus")
        return int(self.ring.norm(self.element(k, modulus)) % modulus)

    @abstractmethod
    def passes(self, d: int, N: int) -> bool:
        """Whether a prime N could have this d = 7^((N + 1) // 4)."""

    @abstractmethod
    def A(self, term: "Term") -> int:
        """The curve's Montgomery coefficient."""

    @abstractmethod
    def start(self, term: "Term") -> int | None:
        """The x at which the chain starts. It is None only if N_k is composite."""

    def starts(self, term: "Term") -> Iterator[int]:
        """The older form of `start`: it yields that x, if there is one."""
        if (x := self.start(term)) is not None:
            yield x

    @abstractmethod
    def order(self, k: int) -> int:
        """For prime N_k, the start's order is 2 to this power."""

    @abstractmethod
    def first_curve(self) -> SmallCurve:
        """The proof for k = 1, which no chain reaches."""


@dataclass(frozen=True)
class Term:
    """One N_k. If its content is 1, then Z[alpha]/(1 + c alpha^k) is Z/N_k."""

    sequence: Sequence
    k: int

    def __str__(self) -> str:
        return f"{self.sequence.name}_{self.k}"

    @property
    def bits(self) -> int:
        """The size that limits and costs go by."""
        return self.sequence.bits(self.k)

    @cached_property
    def N(self) -> int:
        """The number itself."""
        return self.sequence.value(self.k)

    @cached_property
    def element(self) -> Element:
        """1 + c alpha^k, whose norm is N."""
        return self.sequence.element(self.k)

    @cached_property
    def content(self) -> int:
        """The gcd of the element's two coordinates, which divides N."""
        return int(gcd(*self.element))

    @cached_property
    def alpha(self) -> int:
        """The residue modulo N that alpha stands for."""
        u, v = self.element
        alpha: int = -u * invert(v, self.N) % self.N
        return alpha

    @cached_property
    def delta(self) -> int:
        """conjugate(alpha) alpha^((k+1)/2). For F_k with k odd, that is 2/beta."""
        ring = self.sequence.ring
        return self.residue(Scalar(*ring.times((1, -1), ring.power((self.k + 1) // 2))))

    def residue(self, scalar: Scalar) -> int:
        """The scalar modulo N: the residue nearest 0, so that a product by -1 stays cheap."""
        u, v, s, t = scalar
        value = u + v * self.alpha + ((s + t * self.alpha) * self.delta if s or t else 0)
        return (value + self.N // 2) % self.N - self.N // 2
