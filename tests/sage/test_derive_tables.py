"""derive_tables.py: the committed tables, other twists, and the search for covering sets."""

import gzip
import json

import pytest

from jkcheck.tables import check_mathematics
from jkcheck.tables.classes import set_S, set_T
from jkcheck.tables.ring import K
from sage_runner import PAPER, ROOT, run_script

pytestmark = pytest.mark.sage

TABLES = ROOT / "proofs" / "tables.json"


def test_the_committed_file_is_what_sage_derives(tmp_path):
    assert run_script("derive_tables.py", "--check", cwd=tmp_path).returncode == 0


def test_writing_and_checking_another_file(sage, tmp_path):
    path = tmp_path / "tables.json"
    assert sage.run("derive_tables.py", "--check", "-o", path).returncode == 2
    assert sage.run("derive_tables.py", "-o", path).returncode == 0
    assert path.read_bytes() == TABLES.read_bytes()
    altered = path.read_text().replace("[25, 43]", "[25, 44]")
    path.write_text(altered)
    done = sage.run("derive_tables.py", "--check", "-o", path)
    assert done.returncode == 1
    assert '-      "classes": [25, 44],' in done.stderr
    assert path.read_text() == altered
    assert list(tmp_path.iterdir()) == [path]


def test_checking_a_gzipped_file(sage, tmp_path):
    path, packed = tmp_path / "tables.json.gz", gzip.compress(TABLES.read_bytes())
    for content, code in ((packed, 0), (gzip.compress(b"{}"), 1), (packed[:-20], 2)):
        path.write_bytes(content)
        assert sage.run("derive_tables.py", "--check", "-o", path).returncode == code


def test_an_unwritable_file_is_named(sage, tmp_path):
    done = sage.run("derive_tables.py", "-o", tmp_path / "absent" / "tables.json")
    assert done.returncode == 2
    assert done.stderr.startswith(f"{tmp_path / 'absent' / 'tables.json'}: ")


def test_the_file_has_the_printed_table_1():
    tables = json.loads(TABLES.read_text())
    admissible = [k for k in range(72) if k % 8 != 0 and k % 24 != 6]
    assert {str(t["a"]): t["classes"] for t in tables["twists"]} == {
        a: [k for k in admissible if k % row["period"] in row["classes"]]
        for a, row in PAPER["claims"]["table_1_classes"].items()
    }


def test_twist_of_rank_two(sage):
    done = sage.run("derive_tables.py", "--twist", 10)
    assert done.returncode == 0
    assert "of rank 2" in done.stdout
    assert done.stdout.count("generator") == done.stdout.count("  T: k = ") == 2


@pytest.mark.parametrize("a", [-2, -3, 7, 10, -11, 14, -19, 35, -70, 57])
def test_other_twists_agree_with_the_checker_and_with_the_curve(sage, a):
    rows = sage.evaluate(f"""
from jksage.checking import constants
from jksage.mathematics import field, generators, tables
from jksage.mathematics.reductions import Reduction
result = []
for P in generators.generators({a}):
    t = tables.Twist({a}, P)
    reduced = [Reduction(k, t) for k in (4, 5, 7, 9, 10, 17, 18, 28)]
    right = all(
        (E.frobenius_sign() == 1, not E.P_is_in_image_of_alpha()) == (E.k in t.S, E.k in t.T)
        for E in reduced
    )
    result.append([field.coordinates(t.delta), *map(constants.classes_entry, (t.S, t.T)), right])
""")
    assert rows
    for (u, v, _), S, T, right_on_the_curve in rows:
        assert right_on_the_curve
        for ours, theirs in ((S, set_S(K(a))), (T, set_T(K(u, v)))):
            m = ours["period"]
            assert theirs["period"] % m == 0
            assert theirs["classes"] == [
                k for k in range(theirs["period"]) if k % m in ours["classes"]
            ]


def test_a_long_period_is_not_listed(sage):
    done = sage.run("derive_tables.py", "--twist", -1013)
    assert done.returncode == 0
    assert "the period, 93288, is too long to list" in done.stdout


@pytest.mark.parametrize("a", [1, 177])  # for 177, descent alone does not settle it
def test_rank_zero(sage, a):
    done = sage.run("derive_tables.py", "--twist", a)
    assert (done.returncode, done.stdout) == (1, "")
    assert f"E_{a} has rank zero" in done.stderr


def test_a_large_twist_is_announced_as_slow(sage):
    assert "may take hours" in sage.run("derive_tables.py", "--twist", 10007).stderr


@pytest.mark.parametrize("call", ["--twist 0", "--twist -12", "--twist x", "--search 0"])
def test_wrong_calls(sage, call):
    done = sage.run("derive_tables.py", *call.split())
    assert done.returncode == 2
    assert f"argument {call.split()[0]}" in done.stderr


def test_no_cover_within_a_small_bound(sage):
    done = sage.run("derive_tables.py", "--search", 20)
    assert "fewer than five twists suffice: no\n" in done.stdout


def test_four_twists_suffice(sage):
    lines = sage.run("derive_tables.py", "--search", 111).stdout.splitlines()
    assert lines[1] == "fewer than five twists suffice: yes"
    assert lines[2].startswith("covering sets of 4")
    assert lines[3] == "  -1, -5, -17, -111"
    assert lines[-2:] == [
        "  a = -17, P = (81, 440): k = 1, 10, 19, 34, 49, 67 mod 72",
        "  a = -111, P = (-633, 12384): k = 25, 43, 58 mod 72",
    ]

    tables = json.loads(TABLES.read_text())
    del tables["twists"][2]
    tables["twists"][2]["classes"] = [1, 10, 19, 34, 49, 67]
    tables["twists"][3]["classes"] = [25, 43, 58]
    assert [t["a"] for t in check_mathematics(tables)["twists"]] == [-1, -5, -17, -111]


def test_the_set_search_misses_nothing(sage):
    found, by_brute_force = sage.evaluate("""
import functools, itertools, operator, random
from jksage.mathematics.twist_search import covers
rng, result = random.Random(3), [[], []]
for _ in range(60):
    rows = [rng.getrandbits(9) & rng.getrandbits(9) | 1 << rng.randrange(9) for _ in range(11)]
    for size in range(1, 6):
        sets = itertools.combinations(range(11), size)
        full = [s for s in sets if functools.reduce(operator.or_, [rows[i] for i in s]) == 511]
        result[0].append(sorted(map(sorted, covers(rows, 9, size))))
        result[1].append(full)
        if full:
            break
""")
    assert found == by_brute_force
    assert sum(map(len, found)) > 100
