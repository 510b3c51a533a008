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


def times(x, y):
    return x[0] * y[0] - 2 * x[1] * y[1], x[0] * y[1] + x[1] * (y[0] + y[1])


def combination(*terms):
    products = [times(scalar, x) for scalar, x in terms]
    return sum(u for u, _ in products), sum(v for _, v in products)


class Oracle:
    def __init__(self, native, k, length, instruction_set):
        self.native, self.width = native, k // length
        self.transform = native.transform(k, length, instruction_set)
        self.places = native.places(self.transform)
        self.power = cache(lambda e: (-2 * lucasu(1, 2, e - 1), lucasu(1, 2, e)))
        u, v = self.power(k)
        self.j = (1 + 2 * u, 2 * v)
        self.random = random.Random(k)
        self.roundoff = 0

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
                u, v = times(values[i + 1], self.power(places[i + 1] - places[i]))
                merged.append((values[i][0] + u, values[i][1] + v))
            values, places = merged + values[2 * len(merged) :], places[::2]
        return values[0]

    def assert_is(self, digits, product):
        difference = combination((BAR, product), ((-1, 0), self.value(digits)))
        conjugate = (self.j[0] + self.j[1], -self.j[1])
        norm = times(self.j, conjugate)[0]
        assert [part % norm for part in times(difference, conjugate)] == [0, 0]

    def check_square(self):
        digits = self.element()
        x = self.value(digits)
        self.watch(self.native.power(self.transform, digits, b"\7"))
        self.assert_is(digits, times((7, 0), times(x, x)))

    def check_product(self):
        a, b = self.element(), self.element()
        product = times(self.value(a), self.value(b))
        self.watch(self.native.multiply(self.transform, a, b))
        self.assert_is(a, product)

    def check_chain(self):
        one, minus_one, alpha = (1, 0), (-1, 0), (0, 1)
        for doubling in (False, True):
            U, V = self.element(), self.element()
            s, t = (times(x, x) for x in (self.value(U), self.value(V)))
            if doubling:
                half = combination((BAR, s), (BAR, t)), combination((one, s), (minus_one, t))
                s, t = (times(times(BAR, x), times(BAR, x)) for x in half)
                expected = (
                    combination((alpha, s), (alpha, t)),
                    combination((one, s), (minus_one, t)),
                )
            else:
                expected = (
                    combination((minus_one, s), ((0, -1), t)),
                    combination((alpha, s), (one, t)),
                )
            self.watch(self.native.chain(self.transform, U, V, doubling, 1))
            self.assert_is(U, expected[0])
            self.assert_is(V, expected[1])


# Between them these use every radix, and rows too long for the L1 cache.
COLUMNS = (2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16, 21, 25, 27, 35, 140)


def exercise(native):
    for instruction_set in native.instruction_sets():
        for columns in COLUMNS:
            oracle = Oracle(native, 64 * columns * 37 + columns, 64 * columns, instruction_set)
            oracle.check_square()
            oracle.check_product()
            oracle.check_chain()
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
