"""The files under proofs/. docs/primes.md says which of the larger ones were checked in full."""

import hashlib
import json

import pytest

from jkcheck import check_path, check_text, kernel
from prover_support import PRIMES, ROOT, TABLE_4, shipped


def test_all_of_table_4_is_shipped_in_under_30_MB():
    assert {path.name for path in PRIMES.iterdir()} == {f"J{k}.json" for k in TABLE_4}
    assert sum(path.stat().st_size for path in PRIMES.iterdir()) < 30e6


def test_the_indices_are_those_of_A267439():
    ks = sorted(json.loads(path.read_text())["k"] for path in PRIMES.iterdir())[:62]
    b_file = "".join(f"{i} {k}\n" for i, k in enumerate(ks, 1))
    digest = "f2c3f44af8ccd36a74f4428727c231be96722f70a835edf671827f167c5baa82"
    assert hashlib.sha256(b_file.encode()).hexdigest() == digest


@pytest.mark.parametrize("k", [k for k in TABLE_4 if k <= 19318] + [36397])
def test_the_checker_passes(k):
    assert [(r.k, r.status) for r in check_path(PRIMES / f"J{k}.json")] == [(k, "prime")]


def test_each_has_the_order_that_needs_no_Hasse_bound_and_its_segments():
    for k in TABLE_4:
        certificate = json.loads(shipped(k))
        r, N = certificate["r"], kernel.J(k)
        assert certificate["k"] == k
        assert (2**r - 1) ** 2 > 4 * N >= (2 ** (r - 1) - 1) ** 2
        assert len(certificate.get("points", [])) == (7 if k > 100_000 else 0)


def test_a_last_segment_holds_and_proves_nothing():
    assert [r.status for r in check_path(PRIMES / "J114730.json", segment=8)] == ["partial"]


def test_the_census_lists_table_4_and_its_cheap_lines_hold():
    text = (ROOT / "proofs/census-1-20000.jsonl").read_text()
    header, *lines = map(json.loads, text.splitlines())
    assert [line["k"] for line in lines] == list(range(header["from"], header["to"] + 1))
    assert [line["k"] for line in lines if line["kind"] == "pomerance"] == [1, *TABLE_4[:55]]
    cheap = [line for line in lines if line["kind"] == "factor" or line["k"] <= 3000]
    head = {"format": "jk-certificate", "version": 1}
    reports = check_text("\n".join(json.dumps(head | line) for line in cheap))
    assert [r.status for r in reports] == [
        "prime" if line["kind"] == "pomerance" else "composite" for line in cheap
    ]
