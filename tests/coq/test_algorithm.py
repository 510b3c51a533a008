"""Coq's Algorithm 5.1, tables and symbols are the prover's and Sage's, and a wrong table fails."""

import json
import re
import shutil
import subprocess

import pytest
from gmpy2 import is_prime, jacobi

from jkprime import J
from jkprime.sequences import algorithm, tables
from sage_runner import json_lines, run_script

pytestmark = pytest.mark.coq

BOUND = 100
KS = range(2, BOUND + 1)
PREAMBLE = """
From Coq Require Import List ZArith Znumtheory.
From JK Require Import Algorithm Jacobi Sets.
Local Open Scope Z_scope.
Set Printing Depth 10000.
Definition range first count := map Z.of_nat (seq first count).
"""


def numbers(output):
    return [int(word) for word in re.findall(r"-?\d+", output)]


@pytest.fixture
def compute(coqc):
    """The integers in the value of a term."""
    return lambda term: numbers(coqc(f"{PREAMBLE} Eval vm_compute in {term}."))


def in_python(k):
    """The verdict, by the steps of sequences/algorithm.py."""
    N, twist = J(k), tables.twist(k)
    if twist is None:
        return False
    d = algorithm.step_2(1, bin((N + 1) // 4)[2:], lambda t: t % N)
    if not algorithm.step_3(d, N):
        return False
    C, x = algorithm.steps_5_and_6(twist, d, N)
    x, z = algorithm.step_7(x, 1, C, k, lambda t: t % N)
    return algorithm.step_8(z, algorithm.step_7(x, z, C, 1, lambda t: t % N)[1], N)


def test_the_verdicts_are_the_provers_and_sages(compute):
    passed = compute(f"filter algorithm_5_1 (range 2 {len(KS)})")
    assert passed[:7] == [2, 3, 4, 5, 7, 9, 10]
    assert passed == [k for k in KS if in_python(k)]
    rows = json_lines(run_script("criterion.py", f"2..{BOUND}").stdout)
    assert [row["k"] for row in rows] == list(KS)
    assert passed == [row["k"] for row in rows if row["condition_i"]]
    assert passed == [row["k"] for row in rows if row["is_prime"]]


@pytest.mark.parametrize("k", [10, 49])
def test_steps_5_to_7_give_the_provers_numbers(compute, k):
    N, twist = J(k), tables.twist(k)
    d = pow(7, (N + 1) // 4, N)
    C, x = algorithm.steps_5_and_6(twist, d, N)
    start = f"divide {N} (7 + 3 * {d}) (56 * {twist.a}) * ({twist.x0} - r) mod {N}"
    assert compute(
        f"let r := divide {N} ((-7 + {d}) * {twist.a}) 2 in "
        f"Z.iter {k} (doubling {N} (divide {N} (1 - 3 * {d}) 32)) ({start}, 1)"
    ) == list(algorithm.step_7(x, 1, C, k, lambda t: t % N))


def test_the_tables_are_the_ones_that_sage_derived(proofs, compute):
    derived = json.loads((proofs / "tables.json").read_text())
    rows = {k: [row["a"], *row["point"]] for row in derived["twists"] for k in row["classes"]}
    admissible = f"filter admissible (range 0 {derived['modulus']})"
    listed = [number for k in sorted(rows) for number in (k, *rows[k])]
    assert compute(f"map (fun k => (k, table_1 k)) ({admissible})") == listed

    expected = []
    for row in derived["twists"]:
        constant, linear, denominator = row["delta"]
        assert denominator == 1
        expected += [row["a"], constant, constant + linear]
        for name in "S", "T":
            expected += [row[name]["period"], *row[name]["classes"]]
    assert (
        compute("map (fun a => (a, delta a 0, delta a 1, table_S a, table_T a)) twists") == expected
    )


def test_the_jacobi_symbol_is_gmps(compute):
    symbols = "map (fun i => map (fun a => jacobi (a - 12) (2 * i + 1)) (range 0 25)) (range 0 70)"
    assert compute(symbols) == [jacobi(a, n) for n in range(1, 140, 2) for a in range(-12, 13)]


def test_the_theorems_give_primes_composites_and_symbols(coqc):
    """J_14 is composite, and has an alpha all the same."""
    N = J(14)
    alpha = next(t for t in range(N) if (t * t - t + 2) % N == 0 == (1 + 2 * t**14) % N)
    assert not is_prime(N)
    coqc(f"""
        From Coq Require Import ZArith Znumtheory.
        From JK Require Import Kernel Statements.
        Local Open Scope Z_scope.
        Check hasse : Hasse.
        Check J_has_certificate : forall k, 1 <= k -> prime (J k) ->
          exists A x r, check (J k) A ((x, r) :: nil) = true.
        Check F_has_certificate : forall k, 1 <= k -> prime (F k) ->
          exists A x r, check (F k) A ((x, r) :: nil) = true.
        Check algorithm_correct : forall k, 1 < k -> (algorithm_5_1 k = true <-> prime (J k)).
        Goal prime (J 49). apply algorithm_correct; now vm_compute. Qed.
        Goal ~ prime (J 14). rewrite <- algorithm_correct by easy. now vm_compute. Qed.
        Goal algorithm_5_1 1 = false. now vm_compute. Qed.
        Goal alpha_modulo_j 14 {alpha}. split; apply Z.mod_divide; now vm_compute. Qed.
        Goal in_S (-1) 14 /\\ ~ in_S (-5) 14 /\\ ~ in_T (-6) 14 {alpha}. now vm_compute. Qed.
    """)


@pytest.mark.parametrize(
    ("entry", "changed", "k", "failing"),
    [
        ("(-6, (21, 63))", "(-6, (20, 63))", 10, "Generator.v"),
        ("[4; 7; 13; 22]", "[4; 7; 13; 10]", 10, "Twists.v"),
    ],
)
def test_a_wrong_table_fails_the_computation_and_the_proof(
    proofs, tmp_path, entry, changed, k, failing
):
    copy = shutil.copytree(proofs / "coq", tmp_path / "coq")
    model = copy / "model/Algorithm.v"
    assert model.read_text().count(entry) == 1
    model.write_text(model.read_text().replace(entry, changed))
    captured = {"cwd": copy, "capture_output": True, "text": True}

    made = subprocess.run(["make", "converse/Steps.vo"], **captured)
    assert made.returncode != 0
    assert f'File "./converse/{failing}"' in made.stderr

    assert is_prime(J(k))
    (copy / "Test.v").write_text(
        "From Coq Require Import ZArith. From JK Require Import Algorithm.\n"
        f"Eval vm_compute in algorithm_5_1 {k}%Z."
    )
    assert "= false" in subprocess.run(["coqc", "-Q", ".", "JK", "Test.v"], **captured).stdout
