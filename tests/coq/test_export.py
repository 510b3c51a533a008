"""Exported certificates compile when they are true, and only then."""

import re
import subprocess
import sys

import pytest

from jkprime import prove
from jkprime.errors import JkprimeError
from jkprime.formats.coq import to_coq

pytestmark = pytest.mark.coq

J_10 = {"kind": "pomerance", "k": 10, "A": 0x3ED, "x": 0xF2D, "r": 8}


def assumptions(output):
    return set(re.findall(r"^\S+", output, re.M)) - {"Axioms:"}


def test_J_3779_is_a_theorem_with_no_checkout_on_the_listed_axioms_alone(proofs, coqc, tmp_path):
    out = tmp_path / "J3779.v"
    export = ["export", proofs / "primes/J3779.json", "--to", "coq", "-o", out]
    subprocess.run([sys.executable, "-m", "jkprime", *export], check=True, timeout=300)
    output = coqc(
        out.read_text()
        + "Definition claim : Znumtheory.prime (Statements.J 3779) := J_3779_is_prime.\n"
        + "Print Assumptions claim.",
        alone=True,
    )
    lines = (proofs / "coq/axioms.txt").read_text().splitlines()
    listed = {line for line in lines if not line.startswith("#")}
    assert assumptions(output) == listed
    assert {name.split(".")[0] for name in listed} == {"PrimInt63", "Uint63"}


def test_a_released_export_is_written_as_it_was_and_still_compiles(proofs, coqc):
    text = (proofs.parent / "tests/samples/export-v1.v").read_text()
    assert to_coq(J_10) == text
    coqc(text)


@pytest.mark.parametrize(
    ("certificate", "theorem"),
    [
        (J_10 | {"points": [{"r": 1, "x": 0}]}, "J_10_is_prime : prime (J 10)"),
        ({"kind": "pomerance", "n": 4211, "A": 0x3ED, "x": 0xF2D, "r": 8}, "N_is_prime : prime N"),
        (
            {"kind": "pomerance", "n": 1009, "A": 7, "x": 27, "r": 6},
            "N_is_prime_given_Hasse : Hasse -> prime N",
        ),
        ({"kind": "witness", "k": 14, "base": 7}, "J_14_is_not_prime : ~ prime (J 14)"),
        ({"kind": "witness", "n": 2047, "base": 3}, "N_is_not_prime : ~ prime N"),
        (
            {"kind": "factor", "k": 50_000_000, "factor": 3},
            "J_50000000_is_not_prime : ~ prime (J 50000000)",
        ),
        ({"kind": "factor", "n": 7 * 10**4400, "factor": 7}, "N_is_not_prime : ~ prime N"),
    ],
    ids=["points", "n", "Hasse", "witness", "witness-n", "factor", "factor-long-n"],
)
def test_every_kind_exports(coqc, certificate, theorem):
    coqc(to_coq(certificate) + f"Check {theorem}.")


def test_F_k_exports(coqc):
    fields = prove(123, sequence="F").certificate
    fields |= {key: int(fields[key], 0) for key in ("A", "x")}
    composites = [
        {"kind": "witness", "sequence": "F", "k": 7, "base": 2},
        {"kind": "factor", "sequence": "F", "k": 25_000_000, "factor": 3},
    ]
    coqc(
        "".join(map(to_coq, [fields, *composites]))
        + "Check F_123_is_prime : prime (F 123). Check F_7_is_not_prime : ~ prime (F 7).\n"
        + "Check F_25000000_is_not_prime : ~ prime (F 25000000)."
    )


@pytest.mark.parametrize(
    "certificate",
    [
        J_10 | {"k": 11},
        J_10 | {"r": 9},
        J_10 | {"sequence": "F"},
        {"kind": "witness", "n": 2047, "base": 2},
        {"kind": "factor", "k": 2, "factor": 11},
    ],
)
def test_a_false_certificate_does_not_compile(coqc, certificate):
    assert "true = true" in coqc(to_coq(certificate), fails=True)


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        ({"kind": "census", "from": 1, "to": 9}, "not 'census'"),
        (J_10 | {"kind": "argument"}, "not 'argument'"),
        (J_10 | {"sequence": "G"}, "no sequence 'G'"),
        (J_10 | {"r": 10**12}, "r is not between"),
        (J_10 | {"x": -1}, "x is negative"),
    ],
)
def test_what_cannot_be_exported_is_named(certificate, cause):
    with pytest.raises(JkprimeError, match=cause):
        to_coq(certificate)
