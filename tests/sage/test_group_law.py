"""What audit.py relies on in an argument: modulo a composite, Sage's sum is true or is refused."""

import pytest

from jkcheck import argument, kernel

pytestmark = pytest.mark.sage

A, X = 3, 2
B = X**3 + A * X**2 + X


def points(n):
    cubic = [(x**3 + A * x * x + x) % n for x in range(n)]
    return [(x, y) for x in range(n) for y in range(n) if B * y * y % n == cubic[x]]


@pytest.mark.parametrize("large", [1, 2**89 - 1], ids=["a word", "beyond a word"])
def test_a_sum_modulo_a_product(sage, large):
    """Every pair of points modulo 7 and 13: equal modulo one and opposite modulo the other, too."""
    seen = sage.evaluate(f"""
from sage.arith.misc import crt
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve
from jksage.mathematics import modular
large, B = {large}, {B}
E = modular.on_montgomery(ZZ(91 * large), {A}, {X})[0].curve()
all = [
    E(B * crt([x, {X}], [91, large]), B**2 * crt([y, 1], [91, large])) for x, y in {points(91)}
]
curves = [EllipticCurve(GF(p), [ZZ(a) for a in E.ainvs()]) for p in (7, 13)]
def parts(P):
    return [F(list(map(ZZ, P))) for F in curves]
def outcome(P, Q):
    try:
        total = P + Q
    except ZeroDivisionError:
        return "refused"
    return str(parts(total) == [p + q for p, q in zip(known[P], known[Q])])
known = {{P: parts(P) for P in all}}
result = sorted({{outcome(P, Q) for P in all[::3] for Q in all}})
""")
    assert seen == ["True", "refused"]


def test_the_special_cases_of_a_round_are_those_of_jkcheck(sage):
    n, cs, expected = 13, range(2, 10), []
    for c, P, M in (cases := [(c, P, M) for c in cs for P in points(n) for M in points(n)]):
        try:
            expected.append(list(argument.combine(n, A, B, c, P, M, lambda: None)))
        except kernel.Invalid:
            expected.append(None)
    found = sage.evaluate(f"""
from sage.rings.integer_ring import ZZ
from jksage.checking import arguments, certificates
from jksage.mathematics import modular
B, result = {B}, []
E = modular.on_montgomery(ZZ({n}), {A}, {X})[0].curve()
for c, *pairs in {cases}:
    try:
        R = arguments.combine(c, *(E(B * x, B**2 * y) for x, y in pairs))
        result.append([R[0] / B, R[1] / B**2])
    except certificates.Invalid:
        result.append(None)
""")
    assert found == expected
    assert None in found and any(found)
