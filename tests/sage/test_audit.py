"""audit.py, the second checker: it must decide as jkcheck does."""

import bz2
import gzip
import json
import lzma
import random

import pytest

import jkcheck
from sage_runner import ROOT, json_lines, run_script

pytestmark = pytest.mark.sage

VECTORS = json.loads((ROOT / "proofs" / "vectors.json").read_text())["vectors"]
CODES = {"prime": 0, "composite": 0, "argued": 0, "valid": 0, "invalid": 1, "unreadable": 2}
J10 = '{"format": "jk-certificate", "version": 1, "kind": "pomerance", "k": 10, "A": "0x3ed", '
J10 += '"x": "0xf2d", "r": 8}\n'


@pytest.fixture
def audit(sage, tmp_path):
    def run(content, *options):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        done = sage.run("audit.py", path, "--json", *options)
        return done.returncode, json_lines(done.stdout)

    return run


def statuses(outcomes):
    return [outcome["status"] for outcome in outcomes]


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["id"])
def test_vector(audit, vector):
    code, outcomes = audit(vector["file"])
    assert code == CODES[vector["result"]], outcomes
    if code == 0:
        assert outcomes[-1]["status"] == vector["result"]
    else:
        assert any(o["status"] == vector["result"] and o["reason"] for o in outcomes)


def test_small_triples_are_decided_as_by_jkcheck(audit):
    """Composite moduli make Sage's inversions fail at every stage; none may give "prime"."""
    rows = [(n, A, x) for n in (5, 7, 9, 11, 13, 15) for A in range(n) for x in range(n)]
    rng = random.Random(1)
    rows += [(n, rng.randrange(n), rng.randrange(n)) for n in (25, 31, 49, 77, 121, 161) * 40]
    text = "".join(f"{n},{A},{x}\n" for n, A, x in rows)
    found = statuses(audit(text)[1])
    assert found == [report.status for report in jkcheck.check_text(text)]
    proved = {row[0] for row, status in zip(rows, found, strict=True) if status == "prime"}
    assert proved == {5, 7, 11, 13, 31}


def test_damaged_files_get_the_exit_code_of_jkcheck(audit):
    rng = random.Random(2)
    good = [v["file"] for v in VECTORS if CODES[v["result"]] == 0 and len(v["file"]) < 900]
    seen = set()
    for _ in range(400):
        text = rng.choice(good)
        at = rng.randrange(len(text))
        text = (
            text[:at] + rng.choice(["", *'019x-"{}[],:;# \n\\.e']) + text[at + rng.randrange(2) :]
        )
        expected = max(CODES[report.status] for report in jkcheck.check_text(text))
        assert audit(text)[0] == expected, text
        seen.add(expected)
    assert seen == {0, 1, 2}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_and_gzip(audit, encoding, pack):
    code, outcomes = audit(pack(J10.replace("\n", "\r\n").encode(encoding)))
    assert (code, statuses(outcomes)) == (0, ["prime"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(J10.encode())[:-6], "gzip"),
        (b"\x1f\x8b" + bytes(30), "gzip"),
        (b'{"meta": ' + b"[" * 100_000, "deeper"),
        (bytes(range(256)), "neither"),
        (b"5,1,2,,\n#NUM!,1,2\n", "not a decimal"),
        (lzma.compress(J10.encode()), "an xz file"),
        (bz2.compress(J10.encode()), "a bzip2 file"),
        (b"PK\3\4" + J10.encode(), "a zip file"),
        (gzip.compress(b"SQLite format 3\0"), "an SQLite database"),
        (J10.replace('"k": 10', '"k": 10.0').encode(), "rounded"),
        (J10.replace('"jk-certificate"', "[]").encode(), "format"),
        (J10.replace('"pomerance"', "{}").encode(), "kind"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_files_name_the_cause(audit, content, cause):
    code, outcomes = audit(content)
    assert code == 2
    assert any(cause in outcome.get("reason", "") for outcome in outcomes)


def test_a_bad_certificate_does_not_stop_the_rest(audit):
    code, outcomes = audit(J10[:40] + "\n" + J10.replace("0xf2d", "0xf2e") + J10)
    assert code == 2
    assert [(o["line"], o["status"]) for o in outcomes] == [
        (1, "unreadable"),
        (2, "invalid"),
        (3, "prime"),
    ]


def test_expect(audit):
    assert audit(J10, "--expect", "prime")[0] == 0
    assert audit(J10, "--expect", "composite")[0] == 1


def test_tables_are_compared_with_the_derivation(audit):
    text = (ROOT / "proofs" / "tables.json").read_text()
    assert statuses(audit(text)[1]) == ["valid"]
    assert audit(text.replace("[25, 43]", "[25]"))[0] == 1


def test_the_tables_of_F_are_compared_with_the_derivation(audit):
    for path in ("proofs/tables-F.json", "tests/samples/tables-F-v1.json"):
        assert statuses(audit(text := (ROOT / path).read_text())[1]) == ["valid"]
    for old, new in ("[4, -4, 1, 1, 8]", "[4, 4, 1, -1, 8]"), ('"x": 2', '"x": 3'), ("-F", ""):
        assert audit(text.replace(old, new))[0] == 1


def test_a_census_of_F(sage, audit):
    text = sage.run("certify.py", "1..30", "--sequence", "F").stdout
    code, outcomes = audit(text)
    assert code == 0 and {outcome["sequence"] for outcome in outcomes} == {"F"}
    assert [o["k"] for o in outcomes if o["status"] == "prime"] == [1, 3, 5, 9, 15, 25]
    assert audit(text.replace('"sequence": "F", ', ""))[0] == 1
    stray = '{"kind": "factor", "sequence": "J", "k": 8, "factor": 3}'
    code, outcomes = audit("\n".join(stray if '"k": 8,' in t else t for t in text.splitlines()))
    assert (code, outcomes[7]["status"]) == (1, "composite")
    assert outcomes[-1]["reason"] == "line 9 should be about F_8"


def test_folders(sage, tmp_path):
    assert sage.run("audit.py", tmp_path).returncode == 2
    assert sage.run("audit.py", tmp_path / "absent.json").returncode == 2
    (tmp_path / "deeper").mkdir()
    (tmp_path / "deeper" / "\x1b[2J.json").write_text(J10)
    (tmp_path / ".hidden.json").write_text(J10)
    (tmp_path / "notes.md").write_text("not a certificate")
    (tmp_path / "vectors.json").write_text('{"format": "jk-vectors", "version": 1}')
    done = sage.run("audit.py", tmp_path)
    assert done.returncode == 0
    assert done.stdout.endswith("\\x1b[2J.json:1: J_10: prime\n")
    quiet = sage.run("audit.py", tmp_path, "--quiet")
    assert quiet.stderr.endswith("not checked: .hidden.json, notes.md, vectors.json\n")


@pytest.mark.parametrize("label", ["jk-vectors", "jk-checked", "jk-tables", "jk-tables-F"])
def test_a_false_certificate_cannot_hide_under_another_label(sage, tmp_path, label):
    (tmp_path / "true.json").write_text(J10)
    (tmp_path / "false.json").write_text(J10.replace("jk-certificate", label).replace("2d", "2e"))
    done = sage.run("audit.py", tmp_path, "--quiet")
    assert done.returncode != 0 and "false.json" in done.stdout


def test_an_unusual_heading_is_mentioned(sage, tmp_path):
    (tmp_path / "t.csv").write_text("prime,curve,point\n5,1,2\n")
    done = sage.run("audit.py", tmp_path, "--quiet")
    assert done.returncode == 0
    assert "t.csv:1: passed over: a heading, taken for p,A,x0: prime,curve,point" in done.stderr


def test_each_triple_of_a_line_is_checked(audit):
    assert statuses(audit("[(5, 1, 2), (15, 1, 2)]")[1]) == ["prime", "invalid"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1009,7,27,1", "4 fields, expected 3"),
        ("(1009, 7, 27, 1)", "4 fields, expected 3"),
        ("(10^99999999999+9, 7, 27)", "limit"),
        ("(2^49999999*2^49999999, 7, 27)", "limit"),
        ("(9^9^9, 7, 27)", "'9^9^9', not a decimal"),
        ("(10^3+__name__, 7, 27)", "not a decimal"),
        ("(5, 1, 2), (15, 1, 2", "other numbers"),
        ("(5, 1, 2), (15 1 2)", "other numbers"),
        ("10^(5, 1, 2)", "other numbers"),
        ("A,modulus,point\n1,5,2\n", "leaves a doubt"),
        ("(5, 1, 2) 15.0x3.0", "other numbers"),
        ("5,001,002", "could be one number"),
        ("(5, 1, 2) 15 1 2", "put # before a remark"),
    ],
)
def test_what_is_no_triple(audit, text, cause):
    code, (outcome, *_) = audit(text)
    assert code == 2 and cause in outcome["reason"]


def with_meta(text):
    return J10.replace('"k"', f'"meta": {text}, "k"')


@pytest.mark.parametrize(
    "end", ['{"a":0,"a":0}', "NaN", "[" * 31 + "]" * 31, "01", "", '"\\x"', '{"a":0,}', "0 0"]
)
def test_what_is_ignored_must_still_be_json(audit, end):
    assert audit(with_meta("[" + "0," * 5000 + "[" * 30 + "]" * 30 + "]"))[0] == 0
    assert audit(with_meta("[" + "0," * 5000 + end + "]"))[0] == 2


def test_a_value_may_straddle_two_pieces(audit):
    text = "```json\n[" + with_meta(r'"\u00e9\n\\\"{"') + "]\n```"
    assert {audit(" " * (65_535 - cut) + "\n" + text)[0] for cut in range(len(text))} == {0}


def test_a_file_of_something_else_is_given_up(audit):
    code, outcomes = audit(gzip.compress(b"x\n" * 1_000_000))
    assert (code, len(outcomes)) == (2, 1)
    assert len(audit("1\n" * 5000)[1]) == 11
    assert len(audit("5,1,2\n" + "1\n" * 5000)[1]) == 1002


def test_shipped_primes(sage):
    paths = [p for p in (ROOT / "proofs" / "primes").glob("J*.json") if int(p.stem[1:]) < 4000]
    done = sage.run("audit.py", *paths, "--expect", "prime", "--json")
    assert (done.returncode, len(json_lines(done.stdout))) == (0, 43)


def test_the_command_reads_standard_input():
    done = run_script("audit.py", "-", input="5,1,2\n15,1,2\n")
    assert done.returncode == 1
    assert [line.split(": ")[1] for line in done.stdout.splitlines()] == ["prime", "invalid"]
