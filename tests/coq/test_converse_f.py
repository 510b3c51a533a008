"""The test for F_k that Coq proves correct is the prover's, and its hypotheses can be met."""

import json
import re

import pytest
from gmpy2 import is_prime, jacobi

from jkprime.sequences.f import F
from jkprime.sequences.sequence import Term

pytestmark = pytest.mark.coq

PREAMBLE = """
From Coq Require Import List ZArith Znumtheory.
From JK Require Import Terms TestF.
Import ListNotations.
Local Open Scope Z_scope.
"""


def case(k):
    """k, the prover's alpha and the prover's x, as Coq's arguments."""
    term = Term(F, k)
    return f"{k} {term.alpha} {next(F.starts(term))}"


def table_value(proofs, name, k):
    term = Term(F, k)
    *coefficients, denominator = json.loads((proofs / "tables-F.json").read_text())["montgomery"][
        name
    ]
    beta = 2 * term.alpha ** ((k + 1) // 2)
    numerator = sum(c * beta**i for i, c in enumerate(coefficients))
    return numerator * pow(denominator, -1, term.N) % term.N


def test_the_curve_and_the_verdict_are_the_provers(proofs, coqc):
    terms = [Term(F, k) for k in range(3, 18, 2)]
    assert {is_prime(term.N) for term in terms} == {True, False}
    goals = [
        f"Goal (A_F {term.k} {term.alpha}, T_F {term.k} {term.alpha}, test_F {case(term.k)}) = "
        f"({F.A(term)}, {table_value(proofs, 'T', term.k)}, {str(is_prime(term.N)).lower()}). "
        "Proof. vm_compute. reflexivity. Qed."
        for term in terms
    ]
    coqc(PREAMBLE + "\n".join(goals))


def test_the_theorem_decides_primes_and_composites(coqc):
    text = PREAMBLE + "From JK Require Statements.\n"
    for k in (3, 5, 7, 9, 11, 13):
        claim = f"prime (F {k})" if is_prime(F(k)) else f"~ prime (F {k})"
        text += f"""
        Goal {claim}. Proof.
          rewrite <- (Statements.F_test_correct {case(k)}); vm_compute; now repeat split. Qed."""
    coqc(text)


def test_the_symbols_pick_exactly_the_points_of_full_order_on_the_curve(proofs, coqc):
    """Modulo F_3, each x with the two symbols passes, and on the curve no other does."""
    term = Term(F, 3)
    N, A, T = term.N, F.A(term), table_value(proofs, "T", 3)
    on_curve = [x for x in range(N) if jacobi(x * (x * x + A * x + 1), N) == 1]
    picked = [x for x in on_curve if jacobi(x - T, N) == -1]
    assert 0 < len(picked) < len(on_curve)
    listed = "; ".join(map(str, on_curve))
    output = coqc(PREAMBLE + f"Eval vm_compute in filter (test_F 3 {term.alpha}) [{listed}].")
    assert [int(x) for x in re.findall(r"\d+", output)] == picked


def test_a_wrong_alpha_or_x_is_outside_the_theorem(coqc):
    term = Term(F, 5)
    conjugate = (1 - term.alpha) % term.N
    coqc(
        PREAMBLE
        + f"""
        Goal ~ is_alpha_F 5 {conjugate}. Proof. vm_compute. now intros [_ H]. Qed.
        Goal ~ is_start_F 5 {term.alpha} 1. Proof. vm_compute. now intros [_ H]. Qed.
        Goal test_F 5 {term.alpha} 1 = false. Proof. vm_compute. reflexivity. Qed.
        """
    )
