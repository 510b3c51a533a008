"""Between Z[alpha] and digits in base alpha, by divide and conquer."""

from array import array
from collections.abc import Sequence

from jkprime.sequences.quadratic import Element, Ring

_SHORT = 8  # runs of this many digits are faster one by one, in Python's own integers


class Places:
    """Digit i, which is digits[2i] + digits[2i + 1] alpha, counts alpha^places[i]."""

    def __init__(self, ring: Ring, places: Sequence[int]) -> None:
        self.ring, self.places = ring, places
        self._powers: dict[int, Element] = {}

    def _power(self, e: int) -> Element:
        if e not in self._powers:
            u, v = self.ring.power(e)
            self._powers[e] = (int(u), int(v)) if e < 512 else (u, v)
        return self._powers[e]

    def join(self, digits: Sequence[int]) -> Element:
        """
        >>> Places(Ring(2), [0, 2]).join([1, 0, 3, 0])
        (-5, 3)
        """
        places, power, times, q = self.places, self._power, self.ring.times, self.ring.q

        def value(low: int, high: int) -> Element:
            if high - low > _SHORT:
                middle = (low + high) // 2
                u, v = times(value(middle, high), power(places[middle] - places[low]))
                s, t = value(low, middle)
                return u + s, v + t
            u, v = digits[2 * high - 2], digits[2 * high - 1]
            for i in range(high - 2, low - 1, -1):
                s, t = power(places[i + 1] - places[i])
                u, v = u * s - q * v * t + digits[2 * i], u * t + v * (s + t) + digits[2 * i + 1]
            return u, v

        return value(0, len(places))

    def split(self, z: Element) -> "array[int]":
        """Balanced digits. The top one takes what is left, and must fit in 32 bits."""
        places, times, conjugate = self.places, self.ring.times, self.ring.conjugate
        bits = self.ring.q.bit_length() - 1
        digits = array("i", bytes(8 * len(places)))

        def fill(z: Element, low: int, high: int) -> None:
            if high - low == 1:
                digits[2 * low], digits[2 * low + 1] = z
            elif z != (0, 0):
                middle = (low + high) // 2
                e = places[middle] - places[low]
                u, v = times(z, conjugate(self._power(e)))
                quotient = ((u >> bits * e - 1) + 1 >> 1, (v >> bits * e - 1) + 1 >> 1)
                u, v = times(quotient, self._power(e))
                fill((z[0] - u, z[1] - v), low, middle)
                fill(quotient, middle, high)

        fill(z, 0, len(places))
        return digits
