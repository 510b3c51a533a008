"""Between Z[alpha] and digits in base alpha, by divide and conquer."""

from array import array
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from jkprime.sequences.quadratic import Element, Ring

_SHORT = 32  # up to this many digits are faster one by one, in Python's own integers


class Places:
    """Digit i, which is digits[2i] + digits[2i + 1] alpha, counts alpha^places[i]."""

    def __init__(self, ring: Ring, places: Sequence[int]) -> None:
        self.ring, self.places = ring, places
        self._bits = ring.q.bit_length() - 1  # of the norm of alpha
        self._powers: dict[int, Element] = {}

    def join(self, digits: Sequence[int]) -> Element:
        """Return the element that has these digits.

        >>> Places(Ring(2), [0, 2]).join([1, 0, 3, 0])
        (-5, 3)
        """
        return self._join(digits, 0, len(self.places))

    def split(self, z: Element) -> "array[int]":
        """Return the balanced digits of z. The top one takes what is left, and raises
        `OverflowError` if that does not fit in 32 bits."""
        return array("i", self._split(z, 0, len(self.places)))

    def _power(self, exponent: int) -> Element:
        if exponent not in self._powers:
            self._powers[exponent] = self.ring.power(exponent)
        return self._powers[exponent]

    @cached_property
    def _bases(self) -> list[tuple[int, int, int, int, int]]:
        """For each digit but the last, with the base s + t alpha: s, t, qt, s + t, and the bits of
        the base's norm."""
        widths = [high - low for low, high in pairwise(self.places)]
        by_width = {}
        for width in set(widths):
            s, t = map(int, self._power(width))
            by_width[width] = (s, t, self.ring.q * t, s + t, self._bits * width)
        return [by_width[width] for width in widths]

    def _join(self, digits: Sequence[int], low: int, high: int) -> Element:
        if high - low > _SHORT:
            middle = (low + high) // 2
            base = self._power(self.places[middle] - self.places[low])
            upper = self.ring.times(self._join(digits, middle, high), base)
            lower = self._join(digits, low, middle)
            return upper[0] + lower[0], upper[1] + lower[1]
        bases = self._bases
        u, v = digits[2 * high - 2], digits[2 * high - 1]
        for i in range(high - 2, low - 1, -1):
            s, t, qt, total, _ = bases[i]
            u, v = u * s - v * qt + digits[2 * i], u * t + v * total + digits[2 * i + 1]
        return u, v

    def _split(self, z: Element, low: int, high: int) -> list[int]:
        if z == (0, 0):
            return [0, 0] * (high - low)
        if high - low <= _SHORT:
            return self._split_short(int(z[0]), int(z[1]), low, high)
        ring, middle = self.ring, (low + high) // 2
        width = self.places[middle] - self.places[low]
        base, bits = self._power(width), self._bits * width
        u, v = ring.times(z, ring.conjugate(base))
        half = 1 << (bits - 1)
        quotient = ((u + half) >> bits, (v + half) >> bits)
        u, v = ring.times(quotient, base)
        return self._split((z[0] - u, z[1] - v), low, middle) + self._split(quotient, middle, high)

    def _split_short(self, u: int, v: int, low: int, high: int) -> list[int]:
        """The same division, one digit at a time, with the ring's products written out."""
        digits: list[int] = []
        for s, t, qt, total, bits in self._bases[low : high - 1]:
            half = 1 << (bits - 1)
            next_u, next_v = (u * total + v * qt + half) >> bits, (v * s - u * t + half) >> bits
            digits += (u - next_u * s + next_v * qt, v - next_u * t - next_v * total)
            u, v = next_u, next_v
        return [*digits, u, v]
