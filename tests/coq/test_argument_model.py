"""The extracted model and argument.py agree on honest, damaged and forged arguments."""

import functools
import itertools
import json
import math
import random

import gmpy2
import pytest

from jkcheck import argument, kernel

pytestmark = pytest.mark.coq


def idle():
    pass


def flat(pairs):
    return [*itertools.chain(*pairs)]


def verdict(function, *arguments):
    try:
        result = function(*arguments)
    except kernel.Invalid:
        return "invalid"
    return "valid" if result is None else " ".join(map(str, result))


class Curve:
    """The affine law on By^2 = x^3 + Ax^2 + x through (x, 1). A bad denominator is a ValueError."""

    def __init__(self, n, A, x):
        self.n, self.A, self.B, self.P = n, A, (x**3 + A * x * x + x) % n, (x, 1)

    def add(self, P, Q):
        (x, y), (u, v) = P, Q
        rise, run = (3 * x * x + 2 * self.A * x + 1, 2 * self.B * y) if P == Q else (v - y, u - x)
        slope = rise * pow(run, -1, self.n)
        w = (self.B * slope * slope - self.A - x - u) % self.n
        return w, (slope * (x - w) - y) % self.n

    def times(self, c, P):
        if c == 1:
            return P
        half = self.times(c // 2, P)
        return self.add(self.add(half, half), P) if c % 2 else self.add(half, half)


def honest(n, A, x, r, d):
    """[n, A, x, r, tail, end, middles], for the present argument.BITS."""
    T = (r - argument.BITS * d - 1) >> d << d
    curve, P, middles = Curve(n, A, x), (x, 1), []
    end = curve.times(1 << T, P)
    for i in range(1, d + 1):
        middles.append(curve.times(1 << (T >> i), P))
        *_, c = argument.challenges([n, A, x, r, r - T, d, *end], middles)
        P = curve.add(curve.times(c, P), middles[-1])
    return [n, A, x, r, r - T, end, middles]


def forgeries(bits):
    """(an argument for a composite, a challenge at which it passes), without end.

    Modulo a prime p = 3 mod 4, the curve A = 6 and its twist each have p + 1 points. So the order
    of the group is known, and cM + Q = h(cP + M) can be solved for M.
    """
    odd = (f for f in itertools.count(1001, 2) if gmpy2.is_prime((f << bits + 4) - 1))
    f, g = next(odd), next(odd)
    n, size, c = ((f << bits + 4) - 1) * ((g << bits + 4) - 1), f * g << bits + 4, (1 << bits) + 3
    tail = bits + 3
    for x, r in ((x, r) for x in itertools.count(2) for r in (n.bit_length() - 1, n.bit_length())):
        curve, h = Curve(n, 6, x), 1 << (r - tail) // 2
        try:
            end = curve.times(f * g, curve.P)
            if (r - tail) % 2 == 0 and kernel.order(n, 6, end[0], tail, idle) == tail:
                M = curve.times((c * h - f * g) * pow(c - h, -1, size) % size, curve.P)
                yield [n, 6, x, r, tail, end, [M]], c
        except (ValueError, kernel.Invalid):
            continue


@pytest.fixture
def agreed(model, monkeypatch):
    """The verdict of both on an argument, with hashed challenges or with the given ones."""

    def answer(fields, challenges=None):
        *numbers, end, middles = fields
        head = [argument.BITS, *numbers, *end]
        with monkeypatch.context() as patch:
            if challenges is None:
                modelled = model("check_hashed", *head, *flat(middles))
            else:
                patch.setattr(argument, "challenges", lambda *_: challenges)
                rounds = [(*M, c) for M, c in zip(middles, challenges, strict=True)]
                modelled = model("check_argument", *head, *flat(rounds))
            assert verdict(argument.check_argument, *fields, idle) == modelled, fields
        return modelled

    return answer


@pytest.fixture
def shipped(proofs):
    @functools.cache
    def certificate(k):
        fields = json.loads((proofs / f"primes/J{k}.json").read_text())
        return int(kernel.J(k)), *(int(str(fields[key]), 0) for key in ("A", "x", "r"))

    return certificate


def test_challenges_at_every_length_of_padding(model):
    for digits in range(1, 140):
        statement, middles = [16**digits - 1, 0, 10], [(0, 255), (digits, 1)]
        expected = verdict(argument.challenges, statement, middles)
        assert model("challenges", 128, 3, *statement, *flat(middles)) == expected


def test_inverse(model):
    chance = random.Random(1)
    cases = [(t, n) for n in range(2, 40) for t in range(-n, 2 * n)]
    cases += [(chance.getrandbits(700) - 2**699, chance.getrandbits(600)) for _ in range(200)]
    cases += [(gmpy2.fib(i), gmpy2.fib(i + 1)) for i in range(2, 200)]  # Euclid's longest runs
    for t, n in cases:
        expected = str(pow(t, -1, n)) if math.gcd(t, n) == 1 else "invalid"
        assert model("inverse", t, n) == expected
        assert verdict(lambda *a: [argument.inverse(*a)], t, n) == expected


@pytest.mark.parametrize("n", [11, 13, 15, 35])
def test_combine_on_small_curves_where_every_exception_occurs(model, n):
    chance, answers = random.Random(n), set()
    for A, B in itertools.product(range(6), (1, 2)):
        plane = itertools.product(range(n), repeat=2)
        points = [(x, y) for x, y in plane if (B * y * y - x**3 - A * x * x - x) % n == 0]
        for P, c in itertools.product(points, range(1, 20)):
            M = chance.choice(points)
            expected = verdict(argument.combine, n, A, B, c, P, M, idle)
            assert model("combine", n, A, B, c, *P, *M) == expected
            answers.add(expected)
    assert "invalid" in answers
    assert len(answers) > 1 or n == 15


@pytest.mark.parametrize("d", range(5))
def test_honest_arguments(agreed, shipped, d):
    assert agreed(honest(*shipped(1129), d)) == "valid"


@pytest.mark.parametrize(("bits", "k"), [(128, 1129), (8, 235)])
def test_each_number_damaged(agreed, shipped, monkeypatch, bits, k):
    monkeypatch.setattr(argument, "BITS", bits)
    *head, end, middles = fields = honest(*shipped(k), 3)
    assert agreed(fields) == "valid"
    numbers, n, passed = [*head, *end, *flat(middles)], head[0], []
    for i, old in enumerate(numbers):
        for new in (old - 1, old + 1, old - 8, old + 8, old + n, old - n, n - old, 0):
            changed = [*numbers[:i], new, *numbers[i + 1 :]]
            end, *middles = zip(changed[5::2], changed[6::2], strict=True)
            if agreed([*changed[:5], end, middles]) == "valid":
                passed.append((i, new))
    assert passed == [(len(numbers) - 1, n - numbers[-1])]  # the last check is blind to a sign


def test_a_tail_at_the_bound(agreed, shipped, monkeypatch):
    monkeypatch.setattr(argument, "BITS", 8)
    fields = honest(*shipped(235), 1)
    for bits, expected in [(fields[4] - 1, "valid"), (fields[4], "invalid")]:
        monkeypatch.setattr(argument, "BITS", bits)
        assert agreed(fields) == expected


def test_a_composite_passes_at_a_chosen_challenge(agreed):
    """So the hypotheses of argument_sound can all be met, at full length."""
    fields, c = next(forgeries(128))
    assert (2 ** fields[3] - 1) ** 2 > 4 * fields[0]
    assert [agreed(fields, given) for given in ([c], [c + 2], None)] == ["valid", *["invalid"] * 2]


def test_with_short_challenges_a_forger_wins_at_two_of_them_at_most(agreed, monkeypatch):
    monkeypatch.setattr(argument, "BITS", 4)
    hashed = []
    for fields, c in itertools.islice(forgeries(4), 100):
        lucky = [given for given in range(16, 32) if agreed(fields, [given]) == "valid"]
        assert len(lucky) <= 2
        hashed.append((c in lucky, agreed(fields)))
    assert {(True, "valid"), (True, "invalid")} <= set(hashed)


def test_coq_itself_accepts_a_forgery_and_applies_the_theorem_to_it(coqc):
    (n, A, x, r, tail, end, [M]), c = next(forgeries(4))
    factor = next(f for f in itertools.count(2) if n % f == 0)
    coqc(f"""
        From Coq Require Import List ZArith Znumtheory.
        From JK Require Import Kernel Argument Statements.
        Import ListNotations.
        Local Open Scope Z_scope.
        Goal check_argument 4 {n} {A} {x} {r} {tail} {end} [({M}, {c})] = true. now vm_compute. Qed.
        Check argument_sound 4 {n} {A} {x} {r} {tail} {end}
          ltac:(easy) (factor_sound {n} {factor} eq_refl) (or_introl eq_refl).
    """)


def test_jkverify_reads_an_argument(jkverify, shipped, tmp_path):
    n, A, x, r, tail, end, middles = honest(*shipped(1129), 3)
    end, *middles = ({"x": hex(u), "y": hex(v)} for u, v in (end, *middles))
    fields = {"format": "jk-argument", "version": 1, "A": hex(A), "x": hex(x), "r": r}
    fields |= {"tail": tail, "end": end, "middles": middles}

    def run(**changes):
        (tmp_path / "argument.json").write_text(json.dumps(fields | changes))
        return jkverify(tmp_path / "argument.json")

    assert run(k=1129) == (0, ["the primality of J_1129 is argued"])
    assert run(n=hex(n)) == (0, ["the primality of N is argued"])
    for changes in ({"k": 0}, {"sequence": "F"}, {"middles": middles[::-1]}):
        assert run(**{"k": 1129} | changes) == (1, ["invalid"])
    for changes in ({"middles": []}, {"middles": middles * 7}, {"kind": "argument"}, {"n": 5}):
        assert run(k=1129, **changes)[0] == 2
