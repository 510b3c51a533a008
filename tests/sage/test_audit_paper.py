"""audit_paper.py: every claim holds or is a listed erratum, and a wrong value is reported."""

import copy
import json
import re
from xml.etree import ElementTree

import pytest

from sage_runner import PAPER, ROOT, SCRIPTS, json_lines

pytestmark = pytest.mark.sage

NAMES = [*PAPER["claims"], "table4"]
CITED = {
    "hasse",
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
    files = [f"--{form}={folder / form}" for form in ("latex", "markdown", "svg")]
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
    if name == "torsion":  # the paper prints no value; (7a, 0) is the one point of order 2
        assert findings[name]["recomputed"] == "-1: 2; -5: 2; -6: 2; -17: 2; -111: 2"
    else:
        recomputed = "erratum" if name in PAPER["errata"] else "agrees"
        assert findings[name]["outcome"] == ("cited" if name in CITED else recomputed)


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
    if isinstance(value, dict):
        yield from ({**value, key: v} for key in value for v in alterations(value[key]))
    elif isinstance(value, list):
        yield value[1:] if value else [5]
        for i in {0, len(value) - 1} if value else ():
            yield from ([*value[:i], v, *value[i + 1 :]] for v in alterations(value[i]))
    elif isinstance(value, str):
        yield f"-({value})"
        for number in re.finditer("[0-9]+", value):
            yield f"{value[: number.start()]}{int(number[0]) + 1}{value[number.end() :]}"
    else:
        yield (not value) if isinstance(value, bool) else value + 1


def test_every_printed_value_is_compared(sage):
    cases = [
        [name, wrong]
        for name, value in PAPER["claims"].items()
        if name not in CITED and value is not None
        for wrong in alterations(value)
    ]
    unnoticed = sage.evaluate(f"""
from dataclasses import replace
from jksage.paper import review
printed = review.load(review.PAPER_VALUES, 250)
claims = {{claim.name: claim for claim in review.CLAIMS}}
result = [
    [name, wrong]
    for name, wrong in {cases!r}
    if review.examine(claims[name], replace(printed, values={{name: wrong}})).outcome != "MISMATCH"
]""")
    assert len(cases) > 250
    assert unnoticed == []


def test_an_erratum_excuses_only_what_it_lists(run_with):
    values = copy.deepcopy(PAPER)
    del values["errata"]["every_k"]
    values["errata"]["first_index"]["correct"] = [2]
    values["errata"]["hensel"] = {"printed": 2, "correct": 2, "note": "nothing is wrong"}
    done = run_with(values)
    assert done.returncode == 1
    assert done.stdout.endswith("mismatches: hensel, first_index, every_k\n")


def test_a_faulty_table_1_fails_each_of_its_properties(sage):
    overlap, outside, uncovered = sage.evaluate("""
from jksage.paper import claims, theorem
from jksage.symbols import Classes
rows = {-1: (3, {0, 2}), -5: (24, {4, 7, 13, 22}), -6: (24, {10, 12}), -17: (72, {1, 19, 25, 67})}
scope = claims.Scope(10, tuple((a, Classes(m, frozenset(c))) for a, (m, c) in rows.items()), ())
result = [theorem.table_1_disjoint(scope), theorem.table_1_inside(scope)]
result.append(str(theorem.table_1_covers(scope)))
""")
    assert (overlap, outside, uncovered) == ([[-1, -6]], [-17], "k = 43, 49 mod 72")


def test_the_curves_show_both_sides_of_each_equivalence(sage):
    seen = sage.evaluate("""
from jksage.paper.reductions import reduced
from jksage.tables import table_1
curves = [reduced(k, twist) for k in (2, 3, 4, 5, 7, 9, 10) for twist in table_1().twists]
result = [
    sorted({E.frobenius_sign() for E in curves}),
    sorted({E.has_expected_group() for E in curves}),
    sorted({E.P_is_in_image_of_alpha() for E in curves}),
    all((len(E.curve.points()) == 2 ** (E.k + 2)) == E.has_expected_group() for E in curves[:20]),
]""")
    assert seen == [[-1, 1], [False, True], [False, True], True]


@pytest.mark.parametrize(
    "values",
    [[], {**PAPER, "version": 2}, {**PAPER, "claims": {}}, {**PAPER, "table4": [{"k": 2}]}],
    ids=["list", "version", "no claims", "short row"],
)
def test_a_damaged_file_of_values_is_refused(run_with, values):
    done = run_with(values)
    assert (done.returncode, done.stdout) == (2, "")
    assert "values.json: " in done.stderr


def test_the_frozen_sample_of_values_opens(sage):
    sample = ROOT / "tests" / "samples" / "paper-values-v1.json"
    assert sage.run("audit_paper.py", "--values", sample).returncode == 0


def test_only_the_comparison_knows_the_printed_values():
    sources = {path.name: path.read_text() for path in SCRIPTS.rglob("*.py")}
    assert [name for name, text in sources.items() if "paper_values" in text] == ["review.py"]
    users = [name for name, text in sources.items() if re.search(r"import .*\breview\b", text)]
    assert users == ["audit_paper.py"]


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


def test_the_docs_map_every_claim_to_its_status(findings):
    page = (ROOT / "docs" / "paper.md").read_text().splitlines()
    for name, finding in findings.items():
        assert any(f"| {finding['status']} | `{name}` |" in line for line in page), name
