"""The generators of E_a(Q) are found with no loop that rests on luck."""

import pytest

pytestmark = pytest.mark.sage

LOADED = """
from jksage.mathematics import curves
from jksage.mathematics.generators import *
"""


@pytest.mark.parametrize("a", [-1, -5, -6, -17, -111])
def test_a_multiple_is_divided_back_to_the_generator(sage, a):
    assert (
        sage.evaluate(f"""{LOADED}
(P,), T = generators({a}), curves.curve({a})(7 * {a}, 0)
result = [simplest(*saturated({a}, [Q])) == P for Q in (P, 2 * P + T, 5 * P, 12 * P)]
""")
        == [True] * 4
    )


def test_a_sublattice_of_rank_two_is_filled_up(sage):
    """Of index 3, 4 and 10. In the first, only a sum of the two points can be divided."""
    ratios = sage.evaluate(f"""{LOADED}
E, (P, Q) = curves.curve(10), generators(10)
spans = [[P + 2 * Q, 2 * P + Q], [P + Q + E(70, 0), 3 * P - Q], [P, 10 * Q + P]]
full = E.regulator_of_points([P, Q])
result = [float(E.regulator_of_points(saturated(10, span)) / full) for span in spans]""")
    assert ratios == pytest.approx([1, 1, 1])


def test_the_least_height_is_that_of_the_shortest_point_or_that_of_the_search(sage):
    rows = sage.evaluate(f"""{LOADED}
twists = [a for a in range(-30, 31) if curves.is_parameter(a) and independent_points(a)]
result = [[least_height(a), float(min(P.height() for P in generators(a)))] for a in twists]""")
    assert [bound for bound, _ in rows] == pytest.approx([min(5, height) for _, height in rows])
    assert {height < 5 for _, height in rows} == {True, False}


def test_the_tables_and_the_ranks_need_no_saturation_by_eclib(sage):
    setup = """
from sage.libs.eclib import interface
from sage.schemes.elliptic_curves.ell_rational_field import EllipticCurve_rational_field
EllipticCurve_rational_field.saturation = interface.mwrank_EllipticCurve.saturate = None
interface.mwrank_MordellWeil.saturate = interface.mwrank_MordellWeil.process = None
"""
    for call in (["--check"], ["--twist", 10]):
        assert sage.launch("derive_tables.py", *call, setup=setup).returncode == 0


def test_a_script_draws_the_same_random_numbers_on_every_run(sage):
    draws = []
    for seed in (5, 6):
        sage.evaluate(f"""
from sage.libs.ntl.ntl_ZZ import ntl_setSeed
from sage.libs.pari.all import pari
from sage.misc.randstate import set_random_seed
result = [set_random_seed({seed}), pari.setrand({seed}), ntl_setSeed({seed})]""")
        assert sage.run("criterion.py", 100).returncode == 0
        draws.append(
            sage.evaluate("""
from sage.libs.ntl.ntl_ZZ import randomBits
from sage.libs.pari.all import pari
from sage.rings.integer_ring import ZZ
result = [str(pari(2**60).random()), str(ZZ.random_element(2**60)), str(randomBits(60))]""")
        )
    assert draws[0] == draws[1]
