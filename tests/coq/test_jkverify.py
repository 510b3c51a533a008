"""The extracted checker, run on files, agrees with jkcheck.

JK_COQ_MAX_K raises the size up to which the shipped primes are checked.
"""

import json
import os

import pytest

import jkcheck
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
