(** What the converse needs of J_k and F_k as norms: their size, and a root alpha modulo them. *)

From Coq Require Import ZArith Znumtheory Lia Morphisms Setoid.
From JK Require Import Kernel Basics Sequence Legendre.
Local Open Scope Z_scope.

(** * Congruences *)

(** x - y is a multiple of a - b. *)
Lemma by_multiple {n a b} (H : a == b [n]) factor x y : x - y = factor * (a - b) -> x == y [n].
Proof. destruct H as [q ->]. intros H. exists (factor * q). lia. Qed.

Lemma half_spec n : n mod 2 = 1 -> 2 * ((n + 1) / 2) == 1 [n].
Proof. intros Hodd. exists 1. Z.div_mod_to_equations. lia. Qed.

(** Modulo an odd number, powers of 2 cancel. *)
Lemma cancel_twos j n a b : n mod 2 = 1 -> 0 <= j -> 2 ^ j * a == 2 ^ j * b [n] -> a == b [n].
Proof.
  intros Hhalf%half_spec Hj H. apply (power_congruent _ _ _ j) in Hhalf.
  rewrite Z.pow_1_l, Z.mul_comm, Z.pow_mul_l in Hhalf by assumption.
  rewrite <- (Z.mul_1_l a), <- (Z.mul_1_l b), <- Hhalf. now rewrite <- !Z.mul_assoc, H.
Qed.

Lemma inverse_exists p t : prime p -> ~ t == 0 [p] -> exists u, u * t == 1 [p].
Proof.
  rewrite congruent_0. intros Hp Ht.
  destruct (rel_prime_bezout _ _ (prime_rel_prime p Hp t Ht)) as [s u H]. exists u, (- s). lia.
Qed.

(** * A root of alpha^2 = alpha - q at which 1 + c alpha^k vanishes *)

Section Roots.
  Context (q c k : Z) (k_natural : 0 <= k).

  (** The pair (u, v) is u + v alpha. *)
  Lemma power_at_root n alpha : alpha * alpha == alpha - q [n] ->
    alpha ^ k == fst (alpha_power q k) + snd (alpha_power q k) * alpha [n].
  Proof.
    intros Hroot. pattern k. apply natlike_ind; [reflexivity| |assumption]. intros i Hi IH.
    rewrite Z.pow_succ_r, IH by assumption. unfold Z.succ. rewrite alpha_power_succ by assumption.
    destruct (alpha_power q i) as [u v]. apply (by_multiple Hroot v). cbn [fst snd]. ring.
  Qed.

  (** The norm of an element vanishes with it. *)
  Lemma root_divides n alpha :
    alpha * alpha == alpha - q [n] -> c * alpha ^ k == -1 [n] -> (n | norm_of q c k).
  Proof.
    intros Hroot. rewrite (power_at_root n alpha Hroot), <- congruent_0. unfold norm_of.
    destruct (alpha_power q k) as [u v]. cbn [fst snd Norm]. intros Hzero.
    transitivity ((c * (u + v * alpha) + 1) * (1 + c * u + c * v - c * v * alpha)).
    - apply (by_multiple Hroot (c * v * c * v)). ring.
    - rewrite Hzero. by_ring.
  Qed.

  (** If u + v alpha has a prime norm, then v is a unit modulo it, and alpha is -u/v. *)
  Lemma root_exists : let p := norm_of q c k in prime p ->
    exists alpha, alpha * alpha == alpha - q [p] /\ c * alpha ^ k == -1 [p].
  Proof.
    intros p Hp. pose proof (power_at_root p) as Hpower. pose proof (prime_ge_2 p Hp).
    assert (Hnorm : p = norm_of q c k) by reflexivity. clearbody p. unfold norm_of in Hnorm.
    destruct (alpha_power q k) as [u' v']. cbn [fst snd Norm] in *.
    remember (1 + c * u') as u. remember (c * v') as v.
    assert (Hv : ~ (p | v)).
    { intros [j Hj]. assert (Hu : (p | u * u)).
      { exists (1 - u * j - q * j * v).
        transitivity (p - u * v - q * v * v); [lia|rewrite Hj; ring]. }
      assert ((p | u)) as [i Hi] by (apply prime_mult in Hu; tauto).
      apply (small_not_0 p 1); [lia|]. exists (i * i + i * j + q * j * j).
      apply (Z.mul_reg_l _ _ p); [lia|]. rewrite Hnorm at 1. rewrite Hi, Hj. ring. }
    destruct (inverse_exists p v Hp) as [inverse Hone]; [now rewrite congruent_0|].
    assert (Hroot : - u * inverse * (- u * inverse) == - u * inverse - q [p]).
    { transitivity (- u * inverse * (inverse * v) - q * (inverse * v) * (inverse * v)).
      - exists (inverse * inverse). rewrite Hnorm. ring.
      - rewrite Hone. by_ring. }
    exists (- u * inverse). split; [assumption|]. rewrite (Hpower _ Hroot).
    apply (by_multiple Hone (- u)). subst u v. ring.
  Qed.
End Roots.

(** * Sizes, from V_k^2 <= 4 Norm(alpha)^k *)

(** J_k is odd, large enough for the cycle's degree, and small enough for its order. *)
Lemma J_size k : 2 <= k ->
  J k mod 2 = 1 /\ 8 * 2 ^ k < 3 * J k /\ 4 * J k < (2 ^ (k + 1) - 1) ^ 2.
Proof.
  intros Hk. destruct (Z.eq_dec k 2) as [->|]; [easy|].
  pose proof (Z.pow_le_mono_r 2 3 k) as Hlarge. pose proof (norm_alpha_power 2 k) as Hnorm.
  rewrite J_closed_form, !Z.pow_add_r by lia. destruct (alpha_power 2 k) as [u v].
  pose proof (Z.square_nonneg v). pose proof (Z.square_nonneg (2 * u + v + 6)).
  pose proof (Z.square_nonneg (2 * u + v - 2)). pose proof (Z.square_nonneg (2 ^ k - 8)).
  cbn [Norm] in Hnorm. generalize dependent (2 ^ k). intros. Z.div_mod_to_equations. lia.
Qed.

(** The same of F_k. *)
Lemma F_size k : 2 <= k ->
  F k mod 2 = 1 /\ 32 * 4 ^ k < 3 * F k /\ 4 * F k < (4 * 4 ^ k - 1) ^ 2.
Proof.
  intros Hk. pose proof (Z.pow_le_mono_r 4 2 k) as Hlarge.
  pose proof (norm_alpha_power 4 k) as Hnorm.
  rewrite F_closed_form, !Z.pow_add_r by lia. destruct (alpha_power 4 k) as [u v].
  pose proof (Z.square_nonneg v). pose proof (Z.square_nonneg (2 * u + v + 2)).
  pose proof (Z.square_nonneg (2 * u + v - 2)). pose proof (Z.square_nonneg (4 ^ k - 16)).
  cbn [Norm] in Hnorm. generalize dependent (4 ^ k). intros. Z.div_mod_to_equations. lia.
Qed.

(** Modulo 3, alpha is -1. *)
Lemma F_even k : 1 <= k -> prime (F k) -> k mod 2 = 1.
Proof.
  intros Hk Hp. assert (k mod 2 = 1 \/ k = 2 * (k / 2)) as [|Heven];
    [Z.div_mod_to_equations; lia|assumption|].
  assert (Hthree : (3 | F k)).
  { apply (root_divides 4 (-4) k ltac:(lia) 3 (-1)); [now exists 2|].
    rewrite Heven, Z.pow_mul_r, Z.pow_1_l by lia. now exists (-1). }
  apply (prime_divisors _ Hp) in Hthree. pose proof (term_large sequence_F k ltac:(lia)).
  pose proof (Z.pow_le_mono_r 2 2 k). cbn [term] in *. lia.
Qed.
