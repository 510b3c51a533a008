"""Exported certificates compile when they are true, and only then."""

import re
import subprocess
import sys

import pytest

from jkcheck import kernel
from jkprime import prove
from jkprime.errors import JkprimeError
from jkprime.formats.coq import to_coq
from jkprime.formats.coqprime import to_coqprime

pytestmark = pytest.mark.coq

J_10 = {"kind": "pomerance", "k": 10, "A": 0x3ED, "x": 0xF2D, "r": 8}
TRIPLE = {"kind": "triple", "n": 1009, "A": 7, "x": 27}  # its order is small: 63^2 < 4 * 1009


def export(*words):
    command = [sys.executable, "-m", "jkprime", "export", *words]
    return subprocess.run(command, check=True, capture_output=True, text=True, timeout=300).stdout


def assumptions(output):
    return set(re.findall(r"^\S+", output, re.M)) - {"Axioms:"}


def test_J_3779_is_a_theorem_with_no_checkout_on_the_listed_axioms_alone(proofs, coqc):
    output, libraries = coqc(
        export(proofs / "primes/J3779.json", "--to", "coq")
        + "Definition claim : Znumtheory.prime (Statements.J 3779) := J_3779_is_prime.\n"
        + "Print Assumptions claim. Print Libraries.",
        alone=True,
    ).split("Loaded library files:")
    assert "Coqprime" in libraries
    assert "mathcomp" not in libraries
    lines = (proofs / "coq/axioms.txt").read_text().splitlines()
    listed = {line for line in lines if not line.startswith("#")}
    assert assumptions(output) == listed
    assert {name.split(".")[0] for name in listed} == {"PrimInt63", "Uint63"}


def test_a_short_export_of_a_large_order_loads_no_mathcomp(coqc):
    libraries = coqc(to_coq(J_10) + "Print Libraries.")
    assert "JK.soundness.Fast" in libraries
    assert "mathcomp" not in libraries


def test_a_triple_of_small_order_is_a_theorem_with_no_checkout(proofs, coqc, tmp_path):
    (tmp_path / "triple.txt").write_text("1009,7,27\n")
    output = coqc(
        export(tmp_path / "triple.txt", "--to", "coq")
        + "Definition claim : Znumtheory.prime 1009 := N_is_prime. Print Assumptions claim.",
        alone=True,
    )
    assert assumptions(output) <= set((proofs / "coq/axioms.txt").read_text().splitlines())


@pytest.mark.parametrize("sample", ["export-v1.v", "export-v1-kinds.v", "export-v2.v"])
def test_a_released_export_still_compiles(proofs, coqc, sample):
    coqc((proofs.parent / "tests/samples" / sample).read_text())


def test_the_newest_sample_is_what_is_written(proofs):
    assert to_coq(J_10) == (proofs.parent / "tests/samples/export-v2.v").read_text()


@pytest.mark.parametrize(
    ("certificate", "theorem"),
    [
        (J_10 | {"points": [{"r": 1, "x": 0}]}, "J_10_is_prime : prime (J 10)"),
        ({"kind": "pomerance", "n": 4211, "A": 0x3ED, "x": 0xF2D, "r": 8}, "N_is_prime : prime N"),
        (
            TRIPLE | {"kind": "pomerance", "r": 6},
            "N_is_prime : prime N. Check N_is_prime_given_Hasse : Hasse -> prime N",
        ),
        (J_10 | {"x": 3362, "r": 7}, "J_10_is_prime : prime (J 10)"),
        ({"kind": "triple", "n": 4211, "A": 0x3ED, "x": 0xF2D}, "N_is_prime : prime 4211"),
        ({"kind": "witness", "k": 14, "base": 7}, "J_14_is_not_prime : ~ prime (J 14)"),
        ({"kind": "witness", "n": 2047, "base": 3}, "N_is_not_prime : ~ prime N"),
        (
            {"kind": "factor", "k": 50_000_000, "factor": 3},
            "J_50000000_is_not_prime : ~ prime (J 50000000)",
        ),
        ({"kind": "factor", "n": 7 * 10**4400, "factor": 7}, "N_is_not_prime : ~ prime N"),
    ],
    ids=[
        "points",
        "n",
        "small",
        "small-k",
        "triple",
        "witness",
        "witness-n",
        "factor",
        "factor-long-n",
    ],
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
        TRIPLE | {"kind": "pomerance", "n": 1011, "r": 6},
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
        (TRIPLE | {"x": 26}, "the triple is invalid"),
        (TRIPLE | {"n": 1010}, "the triple is invalid"),
    ],
)
def test_what_cannot_be_exported_is_named(certificate, cause):
    with pytest.raises(JkprimeError, match=cause):
        to_coq(certificate)


def test_coqprime_accepts_a_true_proof_with_none_of_our_code(proofs, coqc):
    text = export(proofs / "primes/J100.json", "--to", "coqprime")
    assert len(text.splitlines()) < 20
    assert not re.search("JK|Definition|Module|Ltac", text)
    coqc(text + f"Check J_100_is_prime : prime {kernel.J(100)}.", alone=True)


def test_coqprime_takes_F_k_and_a_triple(coqc):
    triple = {"kind": "triple", "n": 4211, "A": 0x3ED, "x": 0xF2D}
    coqc(
        to_coqprime(prove(123, sequence="F").certificate)
        + to_coqprime(triple)
        + f"Check F_123_is_prime : prime {kernel.F(123)}. Check N_is_prime : prime 4211.",
        alone=True,
    )


@pytest.mark.parametrize("key", ["r", "k"])
def test_coqprime_refuses_a_false_proof(coqc, key):
    true = prove(100).certificate
    assert "true = true" in coqc(to_coqprime(true | {key: true[key] + 1}), fails=True, alone=True)


@pytest.mark.parametrize(
    ("certificate", "cause"),
    [
        ({"kind": "factor", "k": 8, "factor": 3}, "not 'factor'"),
        (TRIPLE, "r >= 7, and here r = 6"),
        (J_10 | {"A": 4211}, "not in"),
        (J_10 | {"r": 10**12}, "r is not between"),
    ],
)
def test_what_coqprime_cannot_take_is_named(certificate, cause):
    with pytest.raises(JkprimeError, match=cause):
        to_coqprime(certificate)
