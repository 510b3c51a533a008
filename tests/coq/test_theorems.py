"""The theorems say what the docs claim, rest on no axiom, and are not vacuous."""

import ast
import inspect
import re

import pytest

from jkcheck import argument, kernel

pytestmark = pytest.mark.coq

PREAMBLE = """
From Coq Require Import List ZArith Znumtheory.
From JK Require Import Kernel Argument Statements.
Import ListNotations.
Local Open Scope Z_scope.
"""
THEOREM = r"\b(?:Theorem|Lemma|Corollary|Proposition|Remark|Fact|Example) +([A-Za-z][\w']*) *:"
RELEASED = """J_recurrence J_closed_form J_computed J_computed_modulo J_divisibility folding_correct
    check_meaning check_sound check_sound_given_Hasse triple_sound factor_sound factor_of_J_sound
    witness_sound certificate_sound census_sound certificate_sound_given_Hasse
    census_sound_given_Hasse term_computed term_computed_modulo F_closed_form F_computed
    factor_of_sound factor_of_F_sound raised_in_pieces term_sound term_sound_given_Hasse
    census_of_sound census_of_sound_given_Hasse argument_sound"""


def test_no_theorem_has_an_assumption(proofs, coqc):
    text = (proofs / "coq/Statements.v").read_text()
    names = re.findall(THEOREM, text)
    assert len(names) == text.count("Qed.")
    assert {"hasse", *RELEASED.split()} <= set(names)
    # One tuple has the assumptions of all its members, and Coq walks the libraries only once.
    output = coqc(PREAMBLE + f"Definition all := ({', '.join(names)}). Print Assumptions all.")
    assert output.strip() == "Closed under the global context"


def test_no_file_assumes_anything_or_turns_a_check_off(proofs):
    """A `Hypothesis` outside a section would be an axiom, which the test above would find."""
    words = r"Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|bypass_check|Unset \w+ Checking"
    files = sorted((proofs / "coq").rglob("*.v"))
    assert len(files) >= 10
    for path in files:
        assert not re.findall(rf"\b(?:{words})\b", path.read_text()), path.name


def test_the_main_statements_stay_as_they_are(coqc):
    coqc(
        PREAMBLE
        + """
        Check (hasse : forall p a b, prime p -> 3 < p -> ~ (p | 4 * a ^ 3 + 27 * b ^ 2) ->
          (count_points p a b - (p + 1)) ^ 2 <= 4 * p).
        Check (check_pomerance_sound : forall N A points,
          Kernel.check_pomerance N A points = true -> prime N).
        Check (check_triple_sound : forall N A x r, Kernel.check_triple N A x = Some r -> prime N).
        Check (check_census_sound sequence_F : forall first last lines,
          check_census_of check_pomerance sequence_F first last lines = true ->
          forall k, In k (listed lines) <-> first <= k <= last /\\ prime (F k)).
        Check (check_argument_sound 128 : forall N A x r tail Q, 2 <= 128 -> ~ prime N ->
          exists bad : list Round -> Affine -> Z * Z, _).
        Check (triple_sound : forall N A x r,
          check_triple N A x = Some r -> 4 * N < (2 ^ r - 1) ^ 2 \\/ Hasse -> prime N).
        Check (check_sound : forall (N A : Z) points,
          Kernel.check N A points = true -> Coq.ZArith.Znumtheory.prime N).
        Check (check_sound_given_Hasse : Hasse -> forall (N A : Z) points,
          Kernel.check_pomerance N A points = true -> prime N).
        Check (factor_sound : forall N f, Kernel.check_factor N f = true -> ~ prime N).
        Check (witness_sound : forall N b, Kernel.check_witness N b = true -> ~ prime N).
        Check (census_sound : forall first last lines,
          Kernel.check_census check first last lines = true ->
          forall k, In k (listed lines) <-> first <= k <= last /\\ prime (J k)).
        Check (J_closed_form : forall k, 0 <= k ->
          J k = let (u, v) := alpha_pow k in 2 ^ (k + 2) + 2 * (2 * u + v) + 1).
        Check (census_of_sound sequence_F : forall first last lines,
          check_census_of check sequence_F first last lines = true ->
          forall k, In k (listed lines) <-> first <= k <= last /\\ prime (F k)).
        Check (fun N A x r tail Q composite large =>
          argument_sound 128 N A x r tail Q ltac:(easy) composite (or_introl large) :
          exists bad : list (Z * Z * Z) -> Z * Z -> Z * Z, forall rounds,
            (forall M c, In (M, c) rounds -> 2 ^ 128 <= c < 2 ^ 129) ->
            check_argument 128 N A x r tail Q rounds = true ->
            exists earlier M c later, rounds = earlier ++ (M, c) :: later /\\
              (c = fst (bad earlier M) \\/ c = snd (bad earlier M))).
        """
    )


def test_the_hypotheses_can_be_met_inside_coq(coqc):
    values = "; ".join(str(kernel.J(k)) for k in range(1, 41))
    coqc(
        PREAMBLE
        + f"""
        Goal map (fun k => J (Z.of_nat k)) (seq 1 40) = [{values}]. now vm_compute. Qed.
        Goal map F [1; 2; 3; 4; 5] = [61; 285; 1069; 4029; 16141]. reflexivity. Qed.
        Goal prime 4211. now apply (check_sound _ 1005 [(3885, 8)]). Qed.
        Goal prime 1009. now apply (check_triple_sound _ 7 27 6). Qed.
        Goal check 1009 7 [(27, 6)] = false. reflexivity. Qed.
        Goal check_census check 10 11 [(10, Pomerance 1005 [(3885, 8)]); (11, Witness 2)] = true.
          now vm_compute. Qed.
        """
    )


def test_hasses_bound_as_stated_holds_and_is_sharp_for_small_primes(coqc):
    """So `count_points` counts what it should, and `hasse` is the bound and no weaker one."""
    primes = [5, 7, 11, 13]
    counts = [
        1 + sum((y * y - x**3 - a * x - b) % p == 0 for x in range(p) for y in range(p))
        for p, a, b in [(5, 1, 1), (13, -4, 20), (19, 0, 7)]
    ]
    coqc(
        PREAMBLE
        + f"""
        Definition largest_error p := fold_right Z.max 0 (map
          (fun '(a, b) => if (4 * a ^ 3 + 27 * b ^ 2) mod p =? 0 then 0
                          else Z.abs (count_points p a b - (p + 1)))
          (list_prod (residues p) (residues p))).
        Definition primes := [{"; ".join(map(str, primes))}].
        Goal map largest_error primes = map (fun p => Z.sqrt (4 * p)) primes. now vm_compute. Qed.
        Goal (count_points 5 1 1, count_points 13 (-4) 20, count_points 19 0 7) = {tuple(counts)}.
          now vm_compute. Qed.
        """
    )


@pytest.mark.parametrize(("module", "file"), [(kernel, "Kernel"), (argument, "Argument")])
def test_every_function_has_a_namesake_in_the_model(proofs, module, file):
    body = ast.parse(inspect.getsource(module)).body
    functions = {node.name for node in body if isinstance(node, ast.FunctionDef)}
    text = (proofs / f"coq/model/{file}.v").read_text()
    modelled = set(re.findall(r"^(?:Definition|Fixpoint) (\w+)", text, re.M))
    assert functions - modelled <= {"require", "integers"}  # Coq has && and its types for these
