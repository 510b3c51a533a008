"""The extracted checker, run on files, agrees with jkcheck.

JK_COQ_MAX_K raises the size up to which the shipped primes are checked.
"""

import json
import os

import pytest

import jkcheck
from checker_triples import ACCEPTED, COMMENTS, INVALID, J17, REFUSED, ROW, false_triple_files
from jkprime import make_argument, prove
from jkprime.formats.certificates import write_census

pytestmark = pytest.mark.coq

MAX_K = int(os.environ.get("JK_COQ_MAX_K", "11000"))
EXIT_CODE = {"prime": 0, "composite": 0, "valid": 0, "argued": 0, "invalid": 1, "unreadable": 2}


def census_claim(first, last, primes, sequence="J"):
    listed = ", ".join(map(str, primes))
    return f"for k from {first} to {last}, {sequence}_k is prime exactly for k in {{{listed}}}"


def test_every_vector(proofs, jkverify, tmp_path):
    vectors = json.loads((proofs / "vectors.json").read_text(encoding="utf-8"))["vectors"]
    assert {vector["result"] for vector in vectors} == set(EXIT_CODE)
    path = tmp_path / "vector"
    for vector in vectors:
        path.write_bytes(vector["file"].encode())
        code, claims = jkverify(path)
        if "Pasted" in vector["flags"] and code == 2:
            continue
        reports = list(jkcheck.check_path(path))
        python_code = max(EXIT_CODE[report.status] for report in reports)
        assert code == python_code == EXIT_CODE[vector["result"]], vector["id"]
        if vector["result"] == "valid":
            header = json.JSONDecoder().raw_decode(vector["file"].lstrip("\ufeff \t\r\n"))[0]
            claim = census_claim(*reports[-1].census, vector["primes"], header.get("sequence", "J"))
            assert claims == [claim], vector["id"]
        elif code == 0:
            verdicts = [claim.split()[-1] for claim in claims]
            assert verdicts == [report.status for report in reports], vector["id"]


def test_shipped_primes(proofs, jkverify):
    shipped = {int(path.stem[1:]): path for path in (proofs / "primes").glob("J*.json")}
    ks = sorted(k for k in shipped if k <= MAX_K)
    assert 3779 in ks
    assert jkverify(*map(shipped.get, ks)) == (0, [f"J_{k} is prime" for k in ks])
    assert [r.status for k in ks for r in jkcheck.check_path(shipped[k])] == ["prime"] * len(ks)


@pytest.mark.parametrize("key", ["k", "A", "x", "r"])
def test_a_damaged_prime_fails_in_both(proofs, jkverify, tmp_path, key):
    certificate = json.loads((proofs / "primes/J1129.json").read_text())
    certificate[key] = int(str(certificate[key]), 0) + 1
    path = tmp_path / "damaged.json"
    path.write_text(json.dumps(certificate))
    assert jkverify(path) == (1, ["invalid"])
    assert [report.status for report in jkcheck.check_path(path)] == ["invalid"]


@pytest.mark.parametrize(
    ("sequence", "last", "first_primes"),
    [("J", 400, [1, 2, 3, 4, 5, 7]), ("F", 200, [1, 3, 5, 9, 15, 25])],
)
def test_a_census_from_the_prover(jkverify, tmp_path, sequence, last, first_primes):
    path = tmp_path / "census.jsonl"
    certificates = (prove(k, sequence=sequence).certificate for k in range(1, last + 1))
    write_census(path, 1, last, certificates, sequence)
    primes = [report.k for report in jkcheck.check_path(path) if report.status == "prime"]
    assert primes[:6] == first_primes
    assert jkverify(path) == (0, [census_claim(1, last, primes, sequence)])


@pytest.mark.parametrize(("sequence", "k"), [("J", 3779), ("F", 3585)])
def test_an_argument_from_the_prover(jkverify, tmp_path, sequence, k):
    path = tmp_path / "argument.json"
    path.write_text(json.dumps(make_argument(prove(k, sequence=sequence).certificate)))
    assert jkverify(path) == (0, [f"the primality of {sequence}_{k} is argued"])


def test_a_small_order_proves_as_much_as_a_large_one(jkverify, tmp_path):
    path = tmp_path / "triples.txt"
    path.write_text("4211,1005,3885\n1009,7,27\n")  # orders 256 and 64; 63^2 < 4 * 1009
    assert jkverify(path) == (0, ["4211 is prime", "1009 is prime"])


def test_a_missing_file_does_not_stop_the_others(proofs, jkverify, tmp_path):
    code, claims = jkverify(tmp_path / "absent", proofs / "primes/J10.json")
    assert (code, claims[0].split(":")[0], claims[1]) == (2, "unreadable", "J_10 is prime")


@pytest.fixture
def exit_code(jkverify, tmp_path):
    def on_text(text):
        (tmp_path / "file").write_bytes(text.encode())
        return jkverify(tmp_path / "file")[0]

    return on_text


PLAIN_FILES = [
    *(f"{comment}\n{ROW}{comment}" for comment in COMMENTS),
    *(ROW * 2, J17 + "\n", f"{J17}\n{J17}\n", "p,A,x0\r\n1009;7;27 # was 1011,7,27\r5 1 2"),
    '"p","A","x0"\n"1009","7","27"\n,,\n5,1,2,\n',
    "005,001,002\n5, 001, 002\n5;001;002\n",
]


def test_plain_rows_and_true_comments_read(exit_code):
    assert [text for text in PLAIN_FILES if exit_code(text) != 0] == []


def test_columns_in_another_order_are_not_called_invalid(jkverify, tmp_path):
    (tmp_path / "file").write_text("A,p,x0\n7,1009,27\n")
    code, (message,) = jkverify(tmp_path / "file")
    assert (code, message.split(":")[0]) == (2, "unreadable")


def test_nothing_that_jkcheck_must_refuse_passes(exit_code):
    assert [text for text in REFUSED if exit_code(text) != 2] == []
    assert [text for text in INVALID if exit_code(text) == 0] == []


def test_a_false_triple_is_never_passed_over(exit_code):
    files = [*false_triple_files(1, 500, PLAIN_FILES), *false_triple_files(2, 100)]
    assert [text for text in files if exit_code(text) == 0] == []


def test_a_form_that_is_read_is_read_whole(jkverify, tmp_path):
    for text, primes, named in ACCEPTED:
        (tmp_path / "file").write_bytes(text.encode())
        code, claims = jkverify(tmp_path / "file")
        assert code == 2 or (claims == [f"{p} is prime" for p in primes] and not named), text


@pytest.mark.parametrize("line_break", "\r\v\f\x1c\x1d\x1e\x85\u2028\u2029")
def test_any_line_break_ends_a_comment(exit_code, line_break):
    assert exit_code(f"{ROW}# a comment{line_break}1011,7,27\n") == 1


@pytest.mark.parametrize(
    "meta", ["NaN", "nul", "01", "1.", "1e", "+1", "1011-7-27", '"\\x"', '"\\u12"', '"a\nb"', '"a']
)
def test_what_is_not_json_is_refused_even_where_it_would_be_ignored(exit_code, meta):
    assert exit_code(J17[:-1] + ', "meta": [null, true, -0.5E+3, "\\"\\u00e9\\\\"]}') == 0
    assert exit_code(J17[:-1] + f', "meta": {meta}}}') == 2
