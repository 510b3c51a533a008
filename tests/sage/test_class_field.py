"""The constants of F_k: derived, verified symbolically, and right modulo small primes."""

import json

import pytest

from jkcheck.kernel import F
from sage_runner import ROOT

pytestmark = pytest.mark.sage

TABLES = ROOT / "proofs" / "tables-F.json"


def test_the_committed_file_is_what_sage_derives(sage, tmp_path):
    assert sage.run("derive_tables.py", "--sequence", "F", "--check").returncode == 0
    path = tmp_path / "tables.json"
    assert sage.run("derive_tables.py", "--sequence", "F", "-o", path).returncode == 0
    assert path.read_bytes() == TABLES.read_bytes()
    path.write_text(TABLES.read_text().replace("[4, 20, 7, -1, 8]", "[4, -20, 7, 1, 8]"))
    assert sage.run("derive_tables.py", "--sequence", "F", "--check", "-o", path).returncode == 1


def test_F_has_no_twists_to_explore(sage):
    assert sage.run("derive_tables.py", "--sequence", "F", "--twist", 2).returncode == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("verify_isogeny(Curve(E.A, -E.c))", "maps the curve"),
        ("verify_isogeny(Curve(conjugate(E.A), E.c))", "maps the curve"),
        ("verify_isogeny(Curve(-E.A, E.c))", "maps the curve"),
        ("verify_isogeny(Curve(4 / c**2 - 2, c))", "+-alpha"),
        ("verify_isogeny(type('', (Curve,), {'T': -E.c})(E.A, E.c))", "dual's kernel"),
        ("verify_factor(4)", "splits"),
    ],
)
def test_the_symbolic_checks_can_fail(sage, call, cause):
    """The fourth is a true isogeny between the same two j, but two of it make alpha's conjugate."""
    assert cause in sage.evaluate(f"""
from jksage.mathematics.classfield import *
E, b = curve(), class_field().gen()
c = b**3 - b**2 - b + 2
try:
    result = str({call})
except ArithmeticError as error:
    result = str(error)
""")


@pytest.mark.parametrize("k", [3, 5, 9])
def test_the_file_gives_the_group_and_the_halving_modulo_a_prime(sage, k):
    """From the file alone, for both square roots of alpha."""
    rows = sage.evaluate(f"""
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.elliptic_curves.constructor import EllipticCurve
tables, field, result = {json.loads(TABLES.read_text())}, GF({F(k)}), []
for beta in field["t"](tables["beta_polynomial"]).roots(multiplicities=False):
    if 4 * beta ** {2 * k} == 1:
        def value(z):
            return field["t"](z[:4])(beta) / z[4]
        A, T = (value(tables["montgomery"][name]) for name in "AT")
        E = EllipticCurve([0, A, 0, 1, 0])
        x = next(x for x in field if E.is_x_coord(x) and not (x - T).is_square())
        orders = [E.lift_x(x).order()]
        for c in map(value, tables["isogeny"]):
            x = c * (x - 1) ** 2 / (4 * x)
        result.append([sorted(E.abelian_group().invariants()), *orders, E.lift_x(x).order()])
""")
    assert rows == [[[4, 4 ** (k + 1)], 4 ** (k + 1), 4**k]] * 2
