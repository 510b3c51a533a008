"""A claim that is checked to a bound finds a counterexample that is planted at the bound itself."""

import json
import shutil

import pytest

from sage_runner import ROOT

pytestmark = pytest.mark.sage

LOADED = """
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch
from jksage.mathematics import curves, manin, recurrence, reductions, sequences, tables
from jksage.mathematics.field import K, alpha, j
from jksage.paper import printed, sections
from jksage.paper.scope import Scope
from jksage.paper.sections import section_3_criteria
from jksage.paper.surveys import Survey
scope = printed.load(printed.PAPER_VALUES, 250).scope
claims = {claim.name: claim for claim in sections.CLAIMS}
"""

# Each plant changes the subject of a claim in one place, and runs the claim.
PLANTERS = """
def other_j(at, element):
    class Planted(recurrence.Norms):
        def j(self, k):
            return K(element) if k == at else super().j(k)
    return run(replace(scope, sequence=Planted()))

def other_curve(at):
    other = tables.Twist(-2, curves.curve(-2)(0, 28))
    class Planted(Scope):
        def reduction(self, k, a):
            return reductions.Reduction(k, other) if k == at else super().reduction(k, a)
    return run(Planted(at, scope.excluded, scope.table_1, scope.table_4))

def other_period(at):
    class Planted(recurrence.Norms):
        def cycle(self, n, start=1):
            return super().cycle(n, start) * (2 if n == at else 1)
    return run(replace(scope, sequence=Planted()))

def other_F(at):
    class Planted(sequences.SequenceF):
        def value(self, k):
            return super().value(3 if k == at else k)
    return run(replace(scope, sequence_F=Planted()))

def other_trace(at):
    true = manin.traces
    def traces(p, degree):
        return true(p, degree) | ({(p - 1, p - 1): 14} if p == at else {})
    with patch.object(manin, "traces", traces):
        return run(scope)

def last_double_is_zero(N):
    chain = [[1, 1, 1]] * section_3_criteria.DOUBLINGS + [[1, 1, N]]
    with patch.object(section_3_criteria, "_chain", lambda P: chain):
        return run(scope)

def damaged_certificates():
    return run(replace(scope, certificates=Path(FOLDER)))
"""

# For each claim, a plant, and the last case, at which it must be found. The default bound is 250,
# and the last prime J_k below it is J_235.
A_PRIME = ("other_j(250, j(2))", 250)
A_CURVE = ("other_curve(235)", 235)
A_ZERO = ("last_double_is_zero(255)", 255)
PLANTS = {
    "hasse": ("other_trace(47)", 47),
    "strong_criterion": A_ZERO,
    "weak_criterion": A_ZERO,
    "zero_is_identity": A_ZERO,
    "prime_in_K": ("other_j(250, 3)", 250),  # 3 is inert
    "main_theorem": A_PRIME,
    "third_condition": A_PRIME,
    "recurrence": A_PRIME,
    "period_formula": ("other_period(199)", 199),
    "frobenius": A_CURVE,
    "group_structure": A_CURVE,
    "module_structure": A_CURVE,
    "image_of_alpha": A_CURVE,
    "annihilator": A_CURVE,
    "pinch": A_CURVE,
    "first_index": A_PRIME,
    "every_k": A_PRIME,
    "corrected_algorithm": A_PRIME,
    "pseudoprimes": ("other_j(250, 5)", 250),  # 7^2 = -1 modulo 25
    "table4_complete": A_PRIME,
    "table4_certified": ("damaged_certificates()", 1_111_930),
    "table4_verified": ("damaged_certificates()", 2259),
    "symbols_by_definition": ("other_j(73, j(72))", 73),
    "two_squarings_chain": A_CURVE,
    "F_criterion": ("other_F(249)", 249),
    "J_certificates": A_PRIME,
    "F_certificates": ("other_F(249)", 249),
    "frobenius_identity": ("other_j(10, j(9))", 10),
    "reciprocity_rules": ("other_j(250, 1 + 8 * alpha**2)", 250),
}
# The exceptions that a claim has without a plant, or that the plant also brings at divisors of 255.
ALSO = {
    "strong_criterion": {1, 15, 51, 85},
    "weak_criterion": {15, 51, 85},
    "zero_is_identity": {3, 5, 15, 17, 51, 85},
    "every_k": {1},
}


@pytest.fixture(scope="module")
def damaged(tmp_path_factory):
    """The shipped certificates, with the last on another curve, and one with another point."""
    folder = shutil.copytree(ROOT / "proofs" / "primes", tmp_path_factory.mktemp("bound") / "all")
    for k, key in ((1_111_930, "A"), (2259, "x"), (170, "x")):
        path = folder / f"J{k}.json"
        path.write_text(json.dumps({**json.loads(path.read_text()), key: "0x5"}))
    return folder


@pytest.mark.parametrize("name", PLANTS)
def test_a_counterexample_at_the_bound_is_found(sage, damaged, name):
    plant, last = PLANTS[name]
    exceptions, largest, changed = sage.evaluate(f"""{LOADED}{PLANTERS}
from jksage.paper.values import show
FOLDER, claim = {str(damaged)!r}, claims[{name!r}]
run = claim.recompute.__wrapped__  # past the cache, which cannot see a patch
found = {plant}
result = found.exceptions, found.largest, show(found.answer) != show(claim.recompute(scope).answer)
""")
    expected = {last, *ALSO.get(name, ()), *([170] if name == "table4_verified" else [])}
    assert {case[0] if isinstance(case, list) else case for case in exceptions} == expected
    assert largest == last
    assert changed or name == "zero_is_identity"  # which is false already


@pytest.mark.parametrize("a", [-1, -5, -6, -17, -111])
def test_a_claim_about_every_twist_finds_a_fault_in_each(sage, a):
    """These claims count no cases, so nothing else would show that one had left a twist out."""
    found = sage.evaluate(f"""{LOADED}
def with_twist(other):
    return replace(scope, twists=tuple((scope.named | {{{a}: other}}).values()))
doubled = with_twist(tables.Twist({a}, 2 * scope.named[{a}].P))
bad_at_11 = with_twist(tables.Twist(-11, curves.curve(-11)(-77, 0)))
twice = replace(scope, table_1=(*scope.table_1, ({a}, dict(scope.table_1)[{a}])))
names = "not_a_double", "table_1_inside", "symbols_give_S_and_T", "table_1_symbols"
result = [claims[name].recompute(doubled) for name in names]
result += [claims["good_reduction"].recompute(bad_at_11)]
result += [claims["table_1_disjoint"].recompute(twice)]""")
    assert found == [[a], [a], [a], [a], [[-11, 11]], [[a, a]]]


def test_certificates_are_verified_to_exactly_ten_times_the_bound(sage, damaged):
    assert sage.evaluate(f"""{LOADED}
scopes = (replace(scope, bound=n, certificates=Path({str(damaged)!r})) for n in (16, 17))
result = [claims["table4_verified"].recompute(s).answer for s in scopes]""") == [[], [170]]


BOUNDED = """
def is_bounded(claim):
    try:
        result = claim.recompute(replace(scope, bound=None))
    except TypeError:  # it reads the bound
        return True
    return claim.sage_status == "checked to a bound" or isinstance(result, Survey)
"""


def test_every_bounded_claim_has_a_plant(sage):
    """Whether it says that it is bounded, counts cases, or only reads the bound."""
    names = sage.evaluate(f"""{LOADED}{BOUNDED}
result = [claim.name for claim in sections.CLAIMS if claim.recompute and is_bounded(claim)]""")
    assert names == list(PLANTS)


def test_a_claim_that_hides_its_bound_is_seen(sage):
    assert sage.evaluate(f"""{LOADED}{BOUNDED}
hidden = replace(claims["hensel"], recompute=lambda scope: all(k > 0 for k in scope.prime_ks))
result = is_bounded(hidden)""")


@pytest.mark.parametrize("result", ["survey([], bool)", "[]"], ids=["no case", "no count"])
def test_a_bounded_claim_that_visits_nothing_fails_the_audit(sage, result):
    outcome = sage.evaluate(f"""{LOADED}
from jksage.paper import review
from jksage.paper.surveys import survey
true = claims["pseudoprimes"]
idle = replace(true, recompute=lambda s: {result} if s.bound == 250 else true.recompute(s))
result = review.examine(idle, printed.load(printed.PAPER_VALUES, 250)).outcome""")
    assert outcome == "BLIND"


def test_a_shortened_list_of_primes_shows_in_the_report(sage):
    text = sage.evaluate(f"""{LOADED}
from jksage.paper import report, review
class Shortened(Scope):
    @property
    def prime_ks(self):
        return scope.prime_ks[:7]
values = printed.load(printed.PAPER_VALUES, 250)
values = replace(values, scope=Shortened(250, scope.excluded, scope.table_1, scope.table_4))
result = "\\n".join(report.describe(review.examine(claims["frobenius"], values)))""")
    assert "visited: 35 cases, to k = 10\n" in text
    assert "250" not in text
