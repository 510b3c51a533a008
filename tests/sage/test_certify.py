"""certify.py and criterion.py, in what the agreement test does not reach."""

import pytest

import jkcheck
from sage_runner import ROOT, json_lines

pytestmark = pytest.mark.sage

SAMPLE = ROOT / "tests" / "samples" / "sage-census-v1.jsonl"


def test_the_census_is_the_frozen_sample(sage, tmp_path):
    path = tmp_path / "census.jsonl"
    assert sage.run("certify.py", "1..60", "-o", path).returncode == 0
    assert path.read_bytes() == SAMPLE.read_bytes()
    assert sage.run("certify.py", "1..60").stdout == SAMPLE.read_text()
    assert {line["kind"] for line in json_lines(SAMPLE.read_text())} == {
        "census",
        "pomerance",
        "factor",
        "witness",
    }
    assert list(jkcheck.check_path(SAMPLE))[-1].status == "valid"


@pytest.mark.parametrize("span", ["0..5", "5..4", "1...5", "1,0..20", "1..50000001", ""])
def test_wrong_ranges(sage, span):
    done = sage.run("certify.py", span)
    assert (done.returncode, done.stdout) == (2, "")
    assert "FROM..TO" in done.stderr


@pytest.mark.parametrize("script", ["certify.py", "criterion.py"])
@pytest.mark.parametrize(
    ("call", "hint"),
    [
        ("1000-2000", "did you mean 1000..2000?"),
        ("3779 5537", "one k or one range"),
        ("2^127-1", "give the index k"),
        ("J_9 --sequence F", "not F and J"),
        ("G_9", "J or F"),
        ("25000001 --sequence F", "25,000,000"),
    ],
)
def test_hints(sage, script, call, hint):
    done = sage.run(script, *call.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert hint in done.stderr


@pytest.mark.parametrize(("typed", "meant"), [("J_17", "17"), ("F_{9}", "9 --sequence F")])
def test_a_term_names_its_index(sage, typed, meant):
    done = sage.run("certify.py", typed)
    assert (done.returncode, done.stdout) == (0, sage.run("certify.py", *meant.split()).stdout)


def test_with_a_wrong_rule_for_x_a_prime_is_not_proved(sage):
    """And criterion.py notices, which is all that its condition says about F_k."""
    codes = sage.evaluate("""
import certify, criterion
from jksage.mathematics.sequences import SequenceF
from unittest.mock import patch
rule = SequenceF.suits
with patch.object(SequenceF, "suits", lambda *a: not rule(*a)):
    result = certify.main(["F_25"]), criterion.main(["F_25"])
""")
    assert codes == [1, 1]


def test_a_failed_proof_is_no_verdict_and_keeps_the_old_file(sage, tmp_path):
    path = tmp_path / "census.jsonl"
    path.write_text("earlier work")
    answer = sage.ask(
        source=f"""
import certify
from unittest.mock import patch
with patch.object(certify, "on_the_curve", lambda k, sequence: iter([])):
    result = certify.main(["8..10", "-o", {str(path)!r}])
"""
    )
    assert answer["value"] == 1
    assert "not proved: J_9" in answer["err"]
    assert [(p, p.read_text()) for p in tmp_path.iterdir()] == [(path, "earlier work")]


@pytest.mark.parametrize(
    ("name", "primes"),
    [
        ("J", [1, 2, 3, 4, 5, 7, 9, 10, 17, 18, 28, 38, 49, 53, 60, 63, 65]),
        ("F", [1, 3, 5, 9, 15, 25]),
    ],
)
def test_the_curve_proves_no_composite_prime(sage, name, primes):
    """A factor or a witness usually comes first. Here the composites do meet the curve."""
    proved = sage.evaluate(f"""
import certify, contextlib, itertools
from jksage.checking import certificates
from jksage.mathematics import sequences
result = []
for k in range(1, 70):
    for certificate in itertools.islice(certify.on_the_curve(k, sequences.{name}), 1):
        with contextlib.suppress(certificates.Invalid):
            certificates.verdict(certificate | {{"sequence": "{name}"}})
            result.append(k)
""")
    assert proved == primes


def test_condition_i_is_the_same_by_scalar_multiplication_and_by_addition(sage):
    """With every twist, so that primes fail as well as composites."""
    pairs = sage.evaluate("""
from itertools import islice
from jksage.mathematics import field, modular, tables
result = []
for t in tables.table_1().twists:
    for k in range(2, 66):
        if field.J(k).gcd(t.a) == 1:
            chain = list(islice(modular.doubles(modular.reduce_point(k, t.a, t.P)), k + 1))
            by_addition = len(chain) == k + 1 and chain[k][1] == 0
            result.append([modular.condition_i(k, t.a, t.P), bool(by_addition)])
""")
    assert {tuple(pair) for pair in pairs} == {(True, True), (False, False)}


def test_criterion_fails_on_a_wrong_twist(sage):
    code = sage.evaluate("""
import criterion
from jksage.mathematics import tables
from unittest.mock import patch
with patch.object(tables.Table, "twist", lambda table, k: table.twists[0]):
    result = criterion.main(["2..5"])
""")
    assert code == 1


@pytest.mark.parametrize("call", ["8", "17 --proof-limit 16", "F_2"])
def test_a_criterion_that_compared_nothing_is_no_success(sage, call):
    done = sage.run("criterion.py", *call.split())
    assert done.returncode == 2 and "nothing was compared" in done.stderr


def test_k_may_be_any_integer_and_nothing_that_needs_rounding(sage):
    lines, errors = sage.evaluate("""
import certify, criterion, gmpy2, json
from sage.rings.integer_ring import ZZ
from jksage.checking.certificates import verdict
class Index:
    def __index__(self):
        return 10
calls = [
    lambda k: certify.line(certify.certify(k)),
    lambda k: json.dumps(criterion.compare(k, 1500)),
    lambda k: verdict({"kind": "pomerance", "k": k, "A": 0x3ED, "x": 0xF2D, "r": 8}),
]
def error(call, k):
    try:
        call(k)
    except Exception as error:
        return type(error).__name__
result = [len({call(k) for k in (10, ZZ(10), gmpy2.mpz(10), Index())}) for call in calls]
result = result, [error(call, k) for call in calls for k in (1e1, ZZ(21) / 2)]
""")
    assert (lines, errors) == ([1, 1, 1], ["TypeError"] * 6)
