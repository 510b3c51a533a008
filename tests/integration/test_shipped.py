"""The files under proofs/. The docs say which of the larger ones were checked in full."""

import gzip
import hashlib
import json
import re

import pytest

from jkcheck import check_path, check_text, kernel
from prover_support import A269627, PRIMES, ROOT, TABLE_4, in_A269627_class, shipped

J, F = ROOT / "proofs", ROOT / "proofs/F"
F_PRIMES = sorted(int(path.stem[1:]) for path in (F / "primes").iterdir())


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


@pytest.mark.parametrize(
    ("folder", "name", "ks"),
    [(J, "J", [k for k in TABLE_4 if k > 100_000]), (F, "F", A269627[-2:])],
    ids="JF",
)
def test_the_arguments_are_for_the_certificates_and_under_25_MB(folder, name, ks):
    paths = [folder / f"arguments/{name}{k}.json.gz" for k in ks]
    assert set((folder / "arguments").iterdir()) == set(paths)
    assert sum(path.stat().st_size for path in paths) <= 25e6
    for k, path in zip(ks, paths, strict=True):
        argument = json.loads(gzip.decompress(path.read_bytes()))
        certificate = json.loads((folder / f"primes/{name}{k}.json").read_text())
        assert (argument.get("sequence", "J"), argument["k"]) == (name, k)
        assert [argument[key] for key in "Axr"] == [certificate[key] for key in "Axr"]


def test_the_smallest_argument_holds():
    reports = check_path(J / "arguments/J114730.json.gz")
    assert [(r.k, r.status) for r in reports] == [(114730, "argued")]


def test_the_F_k_are_those_of_the_manual_and_in_its_classes_those_of_A269627():
    assert list(filter(in_A269627_class, F_PRIMES)) == A269627
    page = (ROOT / "docs/sequence-F.md").read_text().partition("## The primes")[2]
    rows = re.findall(r"^\| ([\d,]+) \| ([\d,]+) \| (yes|\*\*no\*\*) \|", page, re.M)
    assert rows == [
        (f"{k:,}", f"{len(str(kernel.F(k))):,}", "yes" if k in A269627 else "**no**")
        for k in F_PRIMES
    ]
    for k in F_PRIMES:
        certificate = json.loads((F / f"primes/F{k}.json").read_text())
        assert [certificate[key] for key in ("kind", "sequence", "k")] == ["pomerance", "F", k]
        assert (2 ** certificate["r"] - 1) ** 2 > 4 * kernel.F(k)


@pytest.mark.parametrize("k", [k for k in F_PRIMES if k < 10_000])
def test_the_checker_passes_F(k):
    reports = check_path(F / f"primes/F{k}.json")
    assert [(r.sequence, r.k, r.status) for r in reports] == [("F", k, "prime")]


@pytest.mark.parametrize(
    ("folder", "name", "last", "primes"),
    [(J, "J", 20_000, [1, *TABLE_4]), (F, "F", 10_000, F_PRIMES)],
    ids="JF",
)
def test_the_census_lists_the_primes_and_its_cheap_lines_hold(folder, name, last, primes):
    text = (folder / f"census-1-{last}.jsonl").read_text()
    header, *lines = map(json.loads, text.splitlines())
    assert (header.get("sequence", "J"), header["from"], header["to"]) == (name, 1, last)
    assert [line["k"] for line in lines] == list(range(1, last + 1))
    listed = [line["k"] for line in lines if line["kind"] == "pomerance"]
    assert listed == [k for k in primes if k <= last]
    cheap = [line for line in lines if line["kind"] == "factor" or line["k"] <= last * 0.15]
    head = {"format": "jk-certificate", "version": 1, "sequence": name}
    reports = check_text("\n".join(json.dumps(head | line) for line in cheap))
    assert [r.status for r in reports] == [
        "prime" if line["kind"] == "pomerance" else "composite" for line in cheap
    ]
