"""Theorem 4.1 in Coq is about the points that the paper means, and it decides both ways."""

import math
from fractions import Fraction

import pytest

pytestmark = pytest.mark.coq

PREAMBLE = """
From Coq Require Import ZArith Znumtheory QArith.
From JK Require Import Terms Points.
Local Open Scope Z_scope.
"""
# For each row of Table 1: a k, the twist a, and P_a.
ROWS = [
    (2, -1, 1, 8),
    (4, -5, 15, 50),
    (10, -6, 21, 63),
    (19, -17, 81, 440),
    (25, -111, -633, 12384),
]


def projective_double(a, x, y, z):
    """2[x, y, z] on y^2 z = x^3 - 35a^2 x z^2 - 98a^3 z^3, in coprime integers with z > 0."""
    w, s = 3 * x * x - 35 * a * a * z * z, y * z
    h = w * w - 8 * x * y * s
    x, y, z = 2 * h * s, w * (4 * x * y * s - h) - 8 * y * y * s * s, 8 * s**3
    common = math.gcd(x, y, z) * (1 if z > 0 else -1)
    return x // common, y // common, z // common


def coq_fraction(numerator, denominator):
    lowest = Fraction(numerator, denominator)
    return f"(Qmake ({lowest.numerator}) {lowest.denominator})"


def test_the_points_and_their_z_are_those_of_the_projective_curve(coqc):
    text = PREAMBLE
    for k, a, x, y in ROWS:
        z = 1
        for i in range(4):
            assert y * y * z == x**3 - 35 * a * a * x * z * z - 98 * a**3 * z**3
            point = f"Finite {coq_fraction(x, z)} {coq_fraction(y, z)}"
            text += f"""
            Goal let P := doubled_P_a {k} {i} in (P, z_of P) = ({point}, {z}).
            Proof. vm_compute. reflexivity. Qed."""
            x, y, z = projective_double(a, x, y, z)
    coqc(text)


def test_a_point_of_order_2_doubles_to_infinity(coqc):
    """(7a, 0) is on E_a, and infinity is zero modulo every N."""
    coqc(
        PREAMBLE
        + """
        Goal forall N, zero_mod N (twice (-1)%Q (Finite (-7)%Q 0%Q)).
        Proof. intros N. now exists 0. Qed.
        """
    )


def test_the_theorems_prove_primes_and_tell_of_a_composite(coqc):
    """J_11 = 11 * 757. Its points are too large to compute, so k stays a variable there."""
    coqc(
        PREAMBLE
        + """
        From JK Require Import Statements.
        Goal prime (J 3).
        Proof.
          refine (proj1 (theorem_4_1 3 eq_refl ltac:(easy) ltac:(easy)) _).
          split; [apply Z.mod_divide|]; vm_compute; easy.
        Qed.
        Goal prime (J 2).
        Proof.
          refine (proj1 (remark_4_2 2 eq_refl ltac:(easy) ltac:(easy)) _).
          split; [apply Z.mod_divide|intros H%Z.mod_divide; [revert H|]]; vm_compute; easy.
        Qed.
        Goal forall k, k = 11 -> zero_mod (J k) (doubled_P_a k (k + 1)) ->
          ~ strongly_nonzero_mod (J k) (doubled_P_a k k).
        Proof.
          intros k Hk Hzero Hstrong. pose proof (fun a b c => proj1 (theorem_4_1 k a b c)
            (conj Hzero Hstrong)) as H. clear Hzero Hstrong. subst k.
          apply (factor_sound (J 11) 11 eq_refl), H; easy.
        Qed.
        """
    )
