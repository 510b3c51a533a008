"""The native kernels against exact gmpy2 arithmetic in Z[alpha], sharing none of the prover's.

Run as a script, it exercises the build of the extension at the given path.
"""

import random
import sys
from array import array
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location

from gmpy2 import lucasu, mpz

BAR = (1, -1)  # the conjugate of alpha, which every native product brings
RINGS = {"J": (2, 2), "F": (4, -4)}  # the norm of alpha, and the c of 1 + c alpha^k


class Oracle:
    def __init__(self, native, sequence, k, length, instruction_set):
        self.native, (self.q, c) = native, RINGS[sequence]
        self.width = k * self.q // 2 // length
        self.transform = native.transform(sequence, k, length, instruction_set)
        self.places = native.places(self.transform)
        self.power = cache(lambda e: (-self.q * lucasu(1, self.q, e - 1), lucasu(1, self.q, e)))
        u, v = self.power(k)
        self.modulus = (1 + c * u, c * v)
        self.random = random.Random(k)
        self.roundoff = 0

    def times(self, x, y):
        return x[0] * y[0] - self.q * x[1] * y[1], x[0] * y[1] + x[1] * (y[0] + y[1])

    def watch(self, roundoff):
        self.roundoff = max(self.roundoff, roundoff)

    def element(self):
        """Digits as a long run has them: a random start, squared."""
        top = 2 ** (self.width // 2 - 2)
        digits = array("i", self.random.choices(range(-top, top), k=2 * len(self.places)))
        self.watch(self.native.power(self.transform, digits, b"\1"))
        return digits

    def value(self, digits):
        values, places = list(zip(map(mpz, digits[::2]), digits[1::2], strict=True)), self.places
        while len(values) > 1:
            merged = []
            for i in range(0, len(values) - 1, 2):
                u, v = self.times(values[i + 1], self.power(places[i + 1] - places[i]))
                merged.append((values[i][0] + u, values[i][1] + v))
            values, places = merged + values[2 * len(merged) :], places[::2]
        return values[0]

    def assert_is(self, digits, value):
        u, v = self.value(digits)
        conjugate = (self.modulus[0] + self.modulus[1], -self.modulus[1])
        norm = self.times(self.modulus, conjugate)[0]
        difference = self.times((u - value[0], v - value[1]), conjugate)
        assert [part % norm for part in difference] == [0, 0]

    def check_square(self):
        digits = self.element()
        x = self.value(digits)
        self.watch(self.native.power(self.transform, digits, b"\7"))
        self.assert_is(digits, self.times((7, -7), self.times(x, x)))

    def check_product_and_sum(self):
        a, b = self.element(), self.element()
        y = self.value(b)
        u, v = self.times(BAR, self.times(self.value(a), y))
        self.watch(self.native.multiply(self.transform, a, b))
        self.assert_is(a, (u, v))
        self.watch(self.native.add(self.transform, a, b, -3))
        self.assert_is(a, (u - 3 * y[0], v - 3 * y[1]))

    def check_doublings(self):
        """With y and without, the products take different paths. test_fft.py has their values."""
        U, V, Y = self.element(), self.element(), self.element()
        alone = U[:], V[:]
        self.watch(self.native.chain(self.transform, *alone, True, 1))
        self.watch(self.native.doublings(self.transform, U, V, Y, 1))
        self.assert_is(U, self.value(alone[0]))
        self.assert_is(V, self.value(alone[1]))
        self.watch(self.native.chain(self.transform, U, V, False, 1))


# Between them these use every radix, and rows too long for the L1 cache.
COLUMNS = (2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16, 21, 25, 27, 35, 140)


def exercise(native):
    for instruction_set in native.instruction_sets():
        for columns in COLUMNS:
            sequence, digit = ("F", 18) if columns % 3 == 0 else ("J", 37)
            k = 64 * columns * digit + columns | 1
            oracle = Oracle(native, sequence, k, 64 * columns, instruction_set)
            oracle.check_square()
            oracle.check_product_and_sum()
            oracle.check_doublings()
            assert oracle.roundoff < 0.43
        for wrong in (array("i"), array("i", [1] * 7)):
            try:
                native.power(oracle.transform, wrong, b"\1")
            except ValueError:
                continue
            raise AssertionError("an element of the wrong size was taken")
        wild = array("i", [2**31 - 1, -(2**31)]) * (64 * columns)
        assert native.power(oracle.transform, wild, b"\xff" * 12) > 0.43


if __name__ == "__main__":
    spec = spec_from_file_location("_fft", sys.argv[1])
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    exercise(module)
    print("exercised", *module.instruction_sets())
