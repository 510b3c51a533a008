"""The paper's operation counts, against the operations that the prover and the kernel perform.

An operation counts when both operands are residues. A product with 4 or 7 costs only a pass over
the digits, and the paper leaves it out too.
"""

import json
from collections import Counter

import pytest

from jkcheck import kernel
from jkprime.sequences import algorithm, tables
from jkprime.sequences.j import J
from sage_runner import ROOT

PRIME_KS = [100, 375, 1129]


@pytest.fixture
def Residue():
    class Residue(int):
        """An integer whose results are such integers too, and which counts what is done to it."""

        def __mod__(self, n):
            return Residue(int(self) % int(n))

        def __pow__(self, exponent):
            assert exponent == 2
            return self * self

    Residue.count = Counter()

    def counted(name, label):
        def operation(self, other):
            if isinstance(other, Residue):
                Residue.count["square" if other is self and label == "product" else label] += 1
            return Residue(getattr(int, name)(self, int(other)))

        setattr(Residue, name, operation)

    for name, label in (("mul", "product"), ("add", "sum"), ("sub", "sum")):
        counted(f"__{name}__", label)
        counted(f"__r{name}__", label)
    return Residue


def multiplications(count):
    return count["square"] + count["product"]


def test_one_doubling(Residue):
    algorithm.step_7(Residue(5), Residue(1), Residue(3), 1, lambda t: t % 4211)
    assert Residue.count == {"square": 2, "product": 3, "sum": 4}


@pytest.mark.parametrize("k", PRIME_KS)
def test_algorithm_5_1_takes_6k_multiplications_and_4k_additions(Residue, k):
    N = int(J(k))

    def reduce(t):
        return t % N

    d = algorithm.step_2(Residue(1), bin((N + 1) // 4)[2:], reduce)
    assert algorithm.step_3(d, N)
    C, x = map(Residue, algorithm.steps_5_and_6(tables.twist(k), int(d), N))  # O(1) operations
    x, z = algorithm.step_7(x, Residue(1), C, k, reduce)
    assert algorithm.step_8(z, algorithm.step_7(x, z, C, 1, reduce)[1], N)
    assert 0 <= multiplications(Residue.count) - 6 * k <= 7
    assert Residue.count["sum"] == 4 * (k + 1)


@pytest.mark.parametrize("k", PRIME_KS)
def test_a_certificate_takes_two_and_a_half_k_multiplications(Residue, monkeypatch, k):
    certificate = json.loads((ROOT / "proofs" / "primes" / f"J{k}.json").read_text())
    A, x = (Residue(int(certificate[key], 16)) for key in ("A", "x"))
    # Folding is one way to reduce a product, and no further multiplication in Z/J_k.
    monkeypatch.setattr(kernel, "modulo", lambda n: lambda t: t % n)
    monkeypatch.setattr(kernel, "integers", lambda *numbers: numbers)  # an mpz would not count
    kernel.check_pomerance(int(J(k)), A, [(x, certificate["r"])], lambda: None)
    assert 0 <= multiplications(Residue.count) - 2.5 * k <= 16
