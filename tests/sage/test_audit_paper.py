"""audit_paper.py: every claim holds or is a listed erratum, and each can fail."""

import copy
import json
import re
from math import gcd
from xml.etree import ElementTree

import pytest

from sage_runner import PAPER, ROOT, SCRIPTS, json_lines

pytestmark = pytest.mark.sage

PAGE = ROOT / "docs" / "paper.md"
NAMES = [*PAPER["claims"], "table4"]
CITED = {
    "goldwasser_kilian",
    "linear_recurrences",
    "stark",
    "reciprocity",
    "multiplication_time",
    "sieve_survivors",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("paper")


@pytest.fixture(scope="module")
def audit(sage, folder):
    (folder / "page").write_text(PAGE.read_text().replace("| `hensel` |", "| stale |"))
    files = [f"--{form}={folder / form}" for form in ("latex", "markdown", "svg", "page")]
    return sage.run("audit_paper.py", "--json", *files)


@pytest.fixture(scope="module")
def findings(audit):
    return {finding["name"]: finding for finding in json_lines(audit.stdout)}


@pytest.fixture
def run_with(sage, tmp_path):
    def run(values):
        (tmp_path / "values.json").write_text(json.dumps(values))
        return sage.run("audit_paper.py", "--values", tmp_path / "values.json")

    return run


def test_the_audit_passes(audit, findings):
    assert audit.returncode == 0
    assert findings.keys() == set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_claim(findings, name):
    recomputed = "erratum" if name in PAPER["errata"] else "agrees"
    assert findings[name]["outcome"] == ("cited" if name in CITED else recomputed)
    noticed = {control["noticed"] for control in findings[name]["controls"]}
    assert noticed == (set() if name in CITED else {True})


LOADED = """
from dataclasses import replace
from jksage.paper import controls, review
from jksage.paper.printed import PAPER_VALUES, load
printed = load(PAPER_VALUES, 250)
scope, claims = printed.scope, {claim.name: claim for claim in review.CLAIMS}
computed = [claim for claim in review.CLAIMS if claim.recompute]
"""


def test_no_claim_passes_as_a_constant_even_the_right_one(sage):
    passed = sage.evaluate(f"""{LOADED}
result = [
    claim.name
    for claim in computed
    for answer in ([], True, False, None, claim.recompute(scope))
    if review.examine(replace(claim, recompute=lambda _: answer), printed).outcome
    not in review.FAILURES
]""")
    assert passed == []


def test_a_control_that_changes_nothing_is_never_noticed(sage):
    """A control also lowers the bound, which must not pass for a counterexample."""
    outcomes = sage.evaluate(f"""{LOADED}
idle = (controls.setting("nothing"),)
result = [review.examine(replace(claim, controls=idle), printed).outcome for claim in computed]""")
    assert outcomes == ["BLIND"] * (len(NAMES) - len(CITED))


def test_a_claim_without_a_control_fails_the_audit(sage):
    answer = sage.ask(
        source=f"""{LOADED}
from unittest.mock import patch
import audit_paper
bare = [replace(c, controls=()) if c.name == "pinch" else c for c in review.CLAIMS]
with patch.object(review, "CLAIMS", bare):
    result = audit_paper.main([])"""
    )
    assert answer["value"] == 1
    assert answer["out"].endswith("blind to a control: pinch\nmismatches: none\n")


@pytest.mark.parametrize(
    ("name", "counterexamples"),
    [
        ("main_theorem", "[2, 3, 5, 9]"),  # the primes of E_-1, where 2 P has half the order
        ("third_condition", "[9]"),  # those from 6 on
        ("annihilator", "[[2, -1], [3, -1], [5, -1], [9, -1]]"),
        ("frobenius", "[[4, -6], [5, -6], [7, -6]]"),  # the primes in just one of S_-2 and S_-6
        ("module_structure", "[[4, -6], [5, -6], [7, -6]]"),
        ("prime_in_K", "[2, 4, 8]"),  # the Fermat primes 5, 17 and 257 are inert
        ("pseudoprimes", "[2]"),  # 25, as 7^2 = -1 modulo 25
        ("good_reduction", "[[-11, 11]]"),  # J_2 = 11
        ("table4_certified", "[11]"),
    ],
)
def test_the_first_control_finds_the_counterexamples_that_theory_predicts(
    findings, name, counterexamples
):
    assert findings[name]["controls"][0]["found"] == counterexamples


def test_our_own_claims_are_counted_apart(sage, findings):
    own = [name for name, finding in findings.items() if not finding["in_paper"]]
    assert own == NAMES[NAMES.index("torsion") : -1]
    lines = sage.run("audit_paper.py").stdout.splitlines()
    assert lines[-4].startswith(f"{len(NAMES) - len(own)} claims of the paper. ")
    assert lines[-3] == f"{len(own)} claims that are not in the paper. agrees: {len(own)}"


def test_each_bounded_claim_reports_the_cases_that_it_should_have_visited(findings):
    rows = [row["k"] for row in PAPER["table4"]]
    ks, primes = range(2, 251), [k for k in rows if k <= 250]
    admissible = [k for k in ks if k % 8 != 0 and k % 24 != 6]
    odd_primes = [p for p in range(3, 200) if all(p % d for d in range(2, p))]
    moduli = [N for N in range(256) if gcd(N, 14) == 1]

    def holds(name, k, a):
        classes = PAPER["claims"][name][a]
        return k % classes["period"] in classes["classes"]

    twists = list(PAPER["claims"]["S"])
    groups = {
        "hasse": [p for p in odd_primes if 3 < p < 50 for _ in range(p * p - p)],
        "strong_criterion weak_criterion zero_is_identity": moduli,
        "prime_in_K first_index corrected_algorithm table4_complete": ks,
        "every_k": range(1, 251),
        "main_theorem": admissible,
        "third_condition": [k for k in admissible if k >= 6],
        "recurrence": range(5, 251),
        "period_formula": odd_primes,
        "frobenius group_structure module_structure image_of_alpha pinch": primes * 5,
        "annihilator": [k for k in primes for a in twists if holds("S", k, a) and holds("T", k, a)],
        "pseudoprimes": set(ks) - set(primes),
        "table4_certified": rows,
        "table4_verified": [k for k in rows if k <= 2500],
        "symbols_by_definition": range(2, 74),
        "two_squarings_chain J_certificates reciprocity_rules": primes,
        "F_criterion": range(3, 251, 2),
        "F_certificates": [1, 3, 5, 9, 15, 25, 89, 123, 167, 197],
        "frobenius_identity": [k for k in primes if k <= 10],
    }
    expected = {name: (len(c), max(c)) for names, c in groups.items() for name in names.split()}
    visits = {name: finding["visited"] for name, finding in findings.items()}
    assert {name: (v["cases"], v["largest"]) for name, v in visits.items() if v} == expected


def coq_theorems(text):
    """The names that are stated as theorems, outside comments."""
    while (bare := re.sub(r"\(\*(?:(?!\(\*).)*?\*\)", "", text, flags=re.DOTALL)) != text:
        text = bare
    return set(re.findall(r"^Theorem (\w+)", text, re.MULTILINE))


def test_a_theorem_in_a_comment_does_not_count():
    assert coq_theorems("(* a (* b *)\nTheorem c : d. *)\nTheorem e : f.\nLemma g : h.") == {"e"}


def test_what_is_proved_in_coq_names_theorems_of_statements_v(findings):
    stated = coq_theorems((ROOT / "proofs" / "coq" / "Statements.v").read_text())
    for name, finding in findings.items():
        assert (finding["status"] == "proved in Coq") == bool(finding["theorems"]), name
        assert set(finding["theorems"]) <= stated, name


@pytest.mark.parametrize(
    ("name", "theorem"),
    [
        ("hasse", "hasse"),
        ("recurrence", "J_recurrence"),
        ("main_theorem", "theorem_4_1"),
        ("third_condition", "remark_4_2"),
        ("corrected_algorithm", "algorithm_correct"),
    ],
)
def test_a_claim_that_is_proved_in_coq_keeps_its_numerical_check(findings, name, theorem):
    assert findings[name]["theorems"] == [theorem]
    assert findings[name]["visited"]["cases"] > 0


def test_the_summary_names_what_is_only_checked_or_cited(sage, findings):
    text = sage.run("audit_paper.py").stdout.replace("\n  ", " ")
    for status in ("checked to a bound", "cited"):
        names = [name for name, finding in findings.items() if finding["status"] == status]
        assert f"\nonly {status}: {', '.join(names)}\n" in text
    assert "Theorem 4.1 in Coq needs nothing that is only checked or cited" in text


def test_the_json_keeps_its_released_keys(findings):
    keys = "name place statement status method printed recomputed outcome note in_paper controls"
    assert findings["pinch"].keys() >= set(keys.split())
    assert findings["pinch"]["controls"][0].keys() == {"change", "found", "noticed"}


def test_an_inequality_that_fails_late_is_not_proved(sage):
    answers = sage.evaluate("""
from jksage.mathematics.recurrence import Norms
from jksage.mathematics.inequalities import holds_from
result = []
for margin in (
    lambda t: 2**100 - t.power,  # k < 100
    lambda t: t.power - 2**100,
    lambda t: t.J - 4 * t.power,  # the sign of the trace never settles
    lambda t: t.half_power**2 - 3 * t.power / 4,  # true for even k alone
    lambda t: 3 * t.half_power**2 - t.power,
):
    try:
        result.append(holds_from(Norms(), margin))
    except ArithmeticError:
        result.append("unsettled")
""")
    assert answers == ["unsettled"] * 4 + [1]


def test_the_enclosures_hold_the_true_values(sage):
    assert sage.evaluate("""
from jksage.mathematics.recurrence import Norms
from jksage.mathematics.inequalities import *
def parts(t):
    return [*t, order_bound(t.J), 2 * t.power - weak_order_bound(t.J), 5 - t.half_power * t.J]
result = all(
    (value / REAL(2) ** REAL(tail.rate * k)).overlaps(tail.factor)
    for sequence in (Norms(), Norms(lead=8))
    for k in range(TAIL, 120)
    for value, tail in zip(parts(terms_at(sequence, k)), parts(terms_of_tail(sequence)))
)""")


def test_zero_modulo_n_is_that_of_the_rational_points(sage):
    wrong, zeros = sage.evaluate("""
from jksage.mathematics import curves
from jksage.mathematics.modular import zero_modulo
P = curves.curve(-1)(1, 8)
zs = [(2**i * P)[1].denominator() for i in range(6)]
moduli = [N for N in range(3, 400, 2) if N % 7]
result = [
    [N for N in moduli if any((z % N == 0) != zero for z, zero in zip(zs, zero_modulo(P, N)))],
    [N for N in (9, 27, 81) if zs[-1] % N == 0],
]""")
    assert (wrong, zeros) == ([], [9, 27])


def test_a_composite_in_table_4_with_its_own_digits_is_found(sage):
    found = sage.evaluate(f"""{LOADED}
ks = tuple(289 if k == 287 else k for k in scope.table_4 if k != 857637)
result = claims["table4_certified"].recompute(replace(scope, bound=10, table_4=ks)).answer""")
    assert found == [287, 289, 857637]


def test_a_certificate_must_belong_to_its_row(sage, tmp_path):
    def shipped(k):
        return json.loads((ROOT / "proofs" / "primes" / f"J{k}.json").read_text())

    files = {
        10: shipped(10),
        17: {**shipped(17), "x": "0x5"},  # small enough to be verified
        18: {**shipped(18), "sequence": "F"},
        28: [],
        287: shipped(287),
        289: {**shipped(287), "k": 289, "r": 150},
        319: shipped(287),
        375: {**shipped(375), "r": 20},
        376: {"format": "jk-certificate", "version": 1, "kind": "factor", "k": 376, "factor": 3},
    }
    for k, content in files.items():
        (tmp_path / f"J{k}.json").write_text(json.dumps(content))
    found = sage.evaluate(f"""{LOADED}
from pathlib import Path
scope = replace(scope, bound=10, table_4={tuple(files)}, certificates=Path({str(tmp_path)!r}))
result = [claims[n].recompute(scope).answer for n in ("table4_certified", "table4_verified")]""")
    assert found == [[18, 28, 289, 319, 375, 376], [17, 18, 28]]


def test_wrong_printed_values_are_reported(run_with):
    values = copy.deepcopy(PAPER)
    values["claims"]["S"]["-17"]["classes"].remove(97)
    values["claims"]["delta"]["-5"] = "5*alpha"
    values["table4"][-1]["digits"] = "767...412"
    done = run_with(values)
    assert done.returncode == 1
    assert done.stdout.endswith("mismatches: S, delta, table4\n")
    assert "1111930: printed [767...412, -6], recomputed [767...411, -6]  <--" in done.stdout


def alterations(value):
    """The value with one of its parts made wrong, in every way."""
    if value is None:
        yield from (5, [], True)
    elif isinstance(value, dict):
        yield from ({**value, key: v} for key in value for v in alterations(value[key]))
    elif isinstance(value, list):
        yield from [value[1:]] if value else ([5], "", {}, 0)
        for i in {0, len(value) - 1} if value else ():
            yield from ([*value[:i], v, *value[i + 1 :]] for v in alterations(value[i]))
    elif isinstance(value, str):
        if value != "0":
            yield f"-({value})"
        for number in re.finditer("[0-9]+", value):
            yield f"{value[: number.start()]}{int(number[0]) + 1}{value[number.end() :]}"
    else:
        yield (not value) if isinstance(value, bool) else value + 1


def test_every_printed_value_is_compared(sage):
    cases = [
        [name, wrong]
        for name, value in PAPER["claims"].items()
        for wrong in (*alterations(value), None)
        if wrong is not value
    ]
    unnoticed = sage.evaluate(f"""{LOADED}
result = [
    [name, wrong]
    for name, wrong in {cases!r}
    if review.examine(claims[name], replace(printed, values={{name: wrong}})).outcome != "MISMATCH"
]""")
    assert len(cases) > 250
    assert unnoticed == []


def test_a_cited_figure_and_a_null_fail_the_audit(run_with):
    values = copy.deepcopy(PAPER)
    values["claims"] |= {"stark": 5, "main_theorem": None, "sieve_survivors": 5, "torsion": None}
    values["errata"]["main_theorem"] = {"printed": None, "correct": [], "note": ""}
    done = run_with(values)
    assert done.returncode == 1
    assert done.stdout.endswith("mismatches: main_theorem, stark, sieve_survivors, torsion\n")


@pytest.mark.parametrize("formula", ["9^9^9^9", "((2^99)^99)^99", "99999999999!", "2**2**2**99"])
def test_a_formula_that_would_fill_the_memory_is_a_mismatch(run_with, formula):
    done = run_with({**PAPER, "claims": {**PAPER["claims"], "determinant": formula}})
    assert done.stdout.endswith("mismatches: determinant\n")


def test_an_erratum_excuses_only_what_it_lists(run_with):
    values = copy.deepcopy(PAPER)
    del values["errata"]["every_k"]
    values["errata"]["first_index"]["correct"] = [2]
    values["errata"]["sieve_survivors"]["correct"] = 5
    values["errata"]["hensel"] = {"printed": 2, "correct": 2, "note": "nothing is wrong"}
    done = run_with(values)
    assert done.returncode == 1
    assert done.stdout.endswith("mismatches: hensel, first_index, every_k, sieve_survivors\n")


def test_a_faulty_table_1_fails_each_of_its_properties(sage):
    overlap, outside, uncovered = sage.evaluate(
        LOADED
        + """
from jksage.paper.sections import section_4_0_theorem as theorem
from jksage.mathematics.classes import Classes
rows = {-1: (3, {0, 2}), -5: (24, {4, 7, 13, 22}), -6: (24, {10, 12}), -17: (72, {1, 19, 25, 67})}
scope = replace(scope, table_1=tuple((a, Classes(m, frozenset(c))) for a, (m, c) in rows.items()))
result = [theorem.table_1_disjoint(scope), theorem.table_1_inside(scope)]
result.append(str(theorem.table_1_covers(scope)))
"""
    )
    assert (overlap, outside, uncovered) == ([[-1, -6]], [-17], "k = 43, 49 mod 72")


def test_the_curves_show_both_sides_of_each_equivalence(sage):
    seen = sage.evaluate("""
from jksage.mathematics.reductions import Reduction
from jksage.mathematics.tables import table_1
curves = [Reduction(k, twist) for k in (2, 3, 4, 5, 7, 9, 10) for twist in table_1().twists]
result = [
    sorted({E.frobenius_sign() for E in curves}),
    sorted({E.has_expected_group() for E in curves}),
    sorted({E.P_is_in_image_of_alpha() for E in curves}),
    all((len(E.curve.points()) == 2 ** (E.k + 2)) == E.has_expected_group() for E in curves[:20]),
]""")
    assert seen == [[-1, 1], [False, True], [False, True], True]


def with_claim(**claims):
    return json.dumps({**PAPER, "claims": {**PAPER["claims"], **claims}})


TEXT = json.dumps(PAPER)
DAMAGED = {
    "it is not one": "[]",
    "not one JSON object": "",
    "truncated": TEXT[:-9],
    "occurs twice": TEXT.replace('"hensel": 2', '"hensel": 5, "hensel": 2'),
    "nesting": TEXT.replace('"hensel": 2', '"hensel": ' + "[" * 400 + "]" * 400),
    "version 1, 2 or 3": json.dumps({**PAPER, "version": 4}),
    "missing or unknown": json.dumps({**PAPER, "claims": {}}),
    "'table4' is missing or unknown": with_claim(table4={}),
    "errata is not an object": json.dumps({**PAPER, "errata": []}),
    "entry of errata": json.dumps({**PAPER, "errata": {"hensel": 2}}),
    "entry of table4": json.dumps({**PAPER, "table4": [{"k": 2}]}),
    "its own positive k": json.dumps({**PAPER, "table4": [{"k": [], "digits": "", "a": 1}]}),
    "classes of k": with_claim(excluded={"period": 24, "classes": [24]}),
    "common period": with_claim(
        table_1_classes={str(m): {"period": m, "classes": []} for m in (9973, 9967)}
    ),
}


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_damaged_file_of_values_is_refused(sage, tmp_path, cause):
    (tmp_path / "values.json").write_text(DAMAGED[cause])
    done = sage.run("audit_paper.py", "--values", tmp_path / "values.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "values.json: " in done.stderr and cause in done.stderr


def test_an_output_is_refused_before_the_work_and_destroys_nothing(sage, tmp_path):
    values, out, link = (tmp_path / name for name in ("values.json", "out", "link"))
    values.write_text(TEXT)
    link.symlink_to(values)
    for outputs in (
        ["--latex", values],
        ["--svg", link],
        ["--latex", out, "--markdown", out],
        ["--markdown", tmp_path / "absent" / "out"],
    ):
        done = sage.run("audit_paper.py", "--values", values, *outputs)
        assert (done.returncode, done.stdout) == (2, "")
        assert done.stderr.startswith(f"{outputs[-1]}: cannot write: ")
    assert (values.read_text(), sorted(tmp_path.iterdir())) == (TEXT, [link, values])


def test_a_certificate_is_an_input_too(sage, tmp_path):
    (tmp_path / "J2.json").write_text("kept")
    assert "it is an input" in sage.evaluate(f"""
from pathlib import Path
from unittest.mock import patch
import audit_paper
with patch.object(audit_paper, "CERTIFICATES", Path({str(tmp_path)!r})):
    try:
        result = audit_paper.main(["--latex", {str(tmp_path / "J2.json")!r}])
    except OSError as error:
        result = error.strerror""")
    assert (tmp_path / "J2.json").read_text() == "kept"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_frozen_samples_of_values_open(sage, version):
    sample = ROOT / "tests" / "samples" / f"paper-values-v{version}.json"
    assert sage.run("audit_paper.py", "--values", sample).returncode == 0


def test_version_1_is_held_to_its_cited_figure(run_with):
    values = json.loads((ROOT / "tests" / "samples" / "paper-values-v1.json").read_text())
    values["claims"]["sieve_survivors"] = 5
    assert run_with(values).stdout.endswith("mismatches: sieve_survivors\n")


def test_only_the_comparison_knows_the_printed_values():
    sources = {path.name: path.read_text() for path in SCRIPTS.rglob("*.py")}
    naming = {name for name, text in sources.items() if "paper_values" in text}
    assert naming == {"printed.py"}
    imports = re.compile(r"^from jksage\b.*\b(printed|review)\b", re.MULTILINE)
    users = {name for name, text in sources.items() if imports.search(text)}
    assert users == {"audit_paper.py", "review.py", "report.py"}


@pytest.mark.usefixtures("audit")
def test_exported_tables(folder):
    markdown, latex = ((folder / name).read_text() for name in ("markdown", "latex"))
    assert "| -111 | (-633, 12384) | 72 | 25, 43 |" in markdown
    assert r"$-6$ & $-3\sqrt{-7}$ & $24$ & $1$, $5$, $10$," in latex
    for row in PAPER["table4"]:
        assert f"| {row['k']} | {row['digits']} | {row['a']} |" in markdown
        assert f"${row['k']}$ & ${row['digits']}$".replace("...", r"\ldots") in latex


@pytest.mark.usefixtures("audit")
def test_the_picture_in_the_docs_is_current(folder):
    picture = (folder / "svg").read_text()
    assert picture == (ROOT / "docs" / "images" / "classes.svg").read_text()
    labels = [element.text for element in ElementTree.fromstring(picture)]
    assert labels[labels.index("25") + 1] == "-111"


@pytest.mark.usefixtures("audit")
def test_the_table_of_claims_in_the_docs_is_current(folder):
    renew = "run: sage -python sage_scripts/audit_paper.py --page docs/paper.md"
    assert (folder / "page").read_text() == PAGE.read_text(), renew
    assert all(f"| `{name}` |" in PAGE.read_text() for name in NAMES)


@pytest.mark.parametrize("content", [b"# Notes\n", b"\xff\xfe"])
def test_a_page_with_no_table_of_claims_is_left_alone(sage, tmp_path, content):
    (tmp_path / "notes.md").write_bytes(content)
    done = sage.run("audit_paper.py", "--page", tmp_path / "notes.md")
    assert (done.returncode, done.stdout) == (2, "")
    assert "notes.md: " in done.stderr
    assert (tmp_path / "notes.md").read_bytes() == content


def test_the_mathematics_lists_its_modules_and_touches_no_file():
    folder = SCRIPTS / "jksage" / "mathematics"
    listed = re.findall(r"^    (\w+)  ", (folder / "__init__.py").read_text(), re.MULTILINE)
    assert sorted(listed) == sorted(path.stem for path in folder.glob("[!_]*.py"))
    for path in folder.glob("*.py"):
        code = re.sub(r">>> .*", "", path.read_text())
        assert not re.search(r"\b(print|open)\(|(import|from) (pathlib|json|sys|os)\b", code), path
