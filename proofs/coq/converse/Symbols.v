(** The symbols of alpha and of sqrt(-7) modulo j_k, from reciprocity over the rationals alone. *)

From Coq Require Import ZArith Znumtheory Lia Setoid.
From JK Require Import Jacobi Basics Sequence Norms Legendre Reciprocity.
Local Open Scope Z_scope.

(** Modulo an odd w, squares drop out of a symbol. *)
Lemma up_to_squares w a b s t : w mod 2 = 1 -> rel_prime w s -> rel_prime w t ->
  a * (s * s) == b * (t * t) [w] -> jacobi a (Z.abs w) = jacobi b (Z.abs w).
Proof.
  intros Hw%abs_denominator Hs Ht H.
  assert (Hdivides : (Z.abs w | w)) by now apply Z.divide_abs_l.
  apply (congruent_divisor _ _ _ _ Hdivides), jacobi_congruent in H; [|assumption].
  rewrite !jacobi_mul, !jacobi_square in H by eauto using rel_prime_div. lia.
Qed.

Lemma odd_coprime w : w mod 2 = 1 -> rel_prime w 2.
Proof. intros Hw. apply bezout_rel_prime, (Bezout_intro _ _ _ 1 (- (w / 2))). arithmetic. Qed.

(** j_k = u + 2v alpha has the norm N, and vanishes modulo N. *)
Section Element.
  Context (N u v alpha : Z) (norm : N = u * u + 2 * u * v + 8 * v * v) (N_positive : 0 < N).
  Context (u_class : u mod 8 = 5) (v_odd : v mod 2 = 1).
  Context (root : alpha * alpha == alpha - 2 [N]) (vanishes : 2 * v * alpha == - u [N]).

  Lemma N_class : N mod 8 = (1 + 2 * v) mod 8.
  Proof.
    assert (Hu : u == 5 [8]) by now apply congruent_mod.
    apply congruent_mod. rewrite norm, Hu. exists (3 + v + v * v). ring.
  Qed.

  Lemma N_modulo_4 : N mod 4 = 3.
  Proof. pose proof N_class. clear norm. arithmetic. Qed.

  Lemma N_denominator : denominator N.
  Proof. pose proof N_modulo_4. clear norm. split; arithmetic. Qed.

  Lemma u_v_coprime : rel_prime u v.
  Proof.
    destruct root as [c Hc], vanishes as [m Hm].
    apply bezout_rel_prime, (Bezout_intro _ _ _ m (2 * m - 2 * m * alpha + 4 * v * c)).
    apply (Z.mul_reg_r _ _ N); [lia|].
    transitivity (m * N * (u + 2 * v - 2 * v * alpha) + 4 * v * v * (c * N)); [ring|].
    rewrite <- Hm, <- Hc, norm. ring.
  Qed.

  Lemma symbol_of_2v : jacobi (2 * v) N = -1.
  Proof.
    pose proof N_denominator. pose proof N_modulo_4.
    rewrite jacobi_mul, jacobi_2, signed_reciprocity, (up_to_squares v N 1 1 u); try assumption.
    - rewrite jacobi_1 by now apply abs_denominator. pose proof N_class. clear norm. by_residues.
    - apply rel_prime_sym, rel_prime_1.
    - apply rel_prime_sym, u_v_coprime.
    - exists (2 * u + 8 * v). lia.
  Qed.

  Lemma symbol_of_minus_u : jacobi (- u) N = 1.
  Proof.
    pose proof N_modulo_4. assert (Hodd : - u mod 2 = 1) by (clear norm; arithmetic).
    rewrite signed_reciprocity, Z.abs_opp, (up_to_squares u N 2 1 (2 * v)); try assumption.
    - clear norm. rewrite jacobi_2 by (apply abs_denominator; arithmetic). by_residues.
    - clear norm. arithmetic.
    - apply rel_prime_sym, rel_prime_1.
    - apply rel_prime_mult; [apply odd_coprime; clear norm; arithmetic|apply u_v_coprime].
    - exists (u + 2 * v). lia.
  Qed.

  Lemma symbol_of_alpha : jacobi alpha N = -1.
  Proof.
    pose proof (jacobi_congruent _ _ N N_denominator vanishes) as H.
    rewrite jacobi_mul, symbol_of_2v, symbol_of_minus_u in H by apply N_denominator. lia.
  Qed.

  (** With w = u + 8v, we have 8N = w^2 + 7u^2, and w = u sqrt(-7) modulo N. *)
  Lemma symbol_of_root : jacobi (2 * alpha - 1) N = jacobi (u + 8 * v) 7.
  Proof.
    pose proof N_denominator. pose proof N_modulo_4. remember (u + 8 * v) as w eqn:Hw.
    assert (Hclass : w mod 8 = 5 /\ w mod 2 = 1 /\ u mod 2 = 1) by (clear norm; arithmetic).
    assert (Hwu : rel_prime w u).
    { assert (H8 : rel_prime u (2 * 2 * 2 * v)).
      { repeat apply rel_prime_mult; auto using u_v_coprime; now apply odd_coprime. }
      destruct (rel_prime_bezout _ _ H8) as [s t Hst].
      apply bezout_rel_prime, (Bezout_intro _ _ _ t (s - t)). rewrite Hw, <- Hst. ring. }
    assert (Hroot : - u * (2 * alpha - 1) == -1 * w [N]).
    { transitivity (2 * v * alpha * (2 * alpha - 1)); [now rewrite vanishes|].
      transitivity (- (2 * v * alpha) - 8 * v + 2 * (2 * v * alpha)).
      - apply (by_multiple root (4 * v)). ring.
      - apply (by_multiple vanishes 1). lia. }
    apply jacobi_congruent in Hroot; [|assumption].
    rewrite !jacobi_mul, symbol_of_minus_u, jacobi_minus_1, Z.mul_1_l in Hroot by assumption.
    rewrite Hroot, !(signed_reciprocity w), <- (up_to_squares w (2 * N) 7 2 u); try easy.
    - rewrite jacobi_mul, jacobi_2, !Z.mul_assoc by now apply abs_denominator.
      f_equal. clear norm. by_residues.
    - now apply odd_coprime.
    - exists w. subst. ring.
  Qed.
End Element.

Lemma alpha_power_class : forall k, 2 <= k ->
  fst (alpha_power 2 k) mod 4 = 2 /\ snd (alpha_power 2 k) mod 2 = 1.
Proof.
  apply Z.le_ind; [now intros ? ? ->|now split|]. intros k Hk IH. unfold Z.succ.
  rewrite alpha_power_succ by lia. destruct (alpha_power 2 k). cbn [fst snd] in *. arithmetic.
Qed.

(** The integer alpha is the paper's alpha modulo j_k. Statements.v defines this again. *)
Definition alpha_modulo_j (k alpha : Z) : Prop :=
  (J k | alpha * alpha - alpha + 2) /\ (J k | 1 + 2 * alpha ^ k).

Lemma alpha_modulo_j_spec k alpha :
  alpha_modulo_j k alpha <-> alpha * alpha == alpha - 2 [J k] /\ 2 * alpha ^ k == -1 [J k].
Proof. split; intros [[s Hs] [t Ht]]; (split; [exists s|exists t]; lia). Qed.

Theorem alpha_exists k : 1 < k -> prime (J k) -> exists alpha, alpha_modulo_j k alpha.
Proof.
  intros Hk Hp. destruct (root_exists 2 2 k ltac:(lia) Hp) as [alpha H].
  exists alpha. now apply alpha_modulo_j_spec.
Qed.

(** Lemma 4.12, and its like for sqrt(-7). Modulo sqrt(-7), alpha is 4 and j_k is 1 + 2 4^k. *)
Theorem symbols k alpha : 1 < k -> alpha_modulo_j k alpha ->
  jacobi alpha (J k) = -1 /\ jacobi (2 * alpha - 1) (J k) = jacobi (1 + 2 * 4 ^ k) 7.
Proof.
  intros Hk [Hroot Hpower]%alpha_modulo_j_spec.
  rewrite (power_at_root 2 k ltac:(lia) _ _ Hroot) in Hpower.
  pose proof (power_at_root 2 k ltac:(lia) 7 4 ltac:(now exists 2)) as Hseven.
  pose proof (alpha_power_class k ltac:(lia)) as Hclass.
  assert (Hpositive : 0 < J k) by (pose proof (J_size k); pose proof (Z.pow_nonneg 2 k); lia).
  assert (Hnorm : J k = norm_of 2 2 k) by reflexivity. unfold norm_of in Hnorm.
  destruct (alpha_power 2 k) as [t v]. cbn [fst snd Norm] in *.
  assert (Hvanishes : 2 * v * alpha == - (1 + 2 * t) [J k]) by (apply (by_multiple Hpower 1); ring).
  assert (Hu : (1 + 2 * t) mod 8 = 5) by (clear Hnorm; arithmetic). split.
  - apply (symbol_of_alpha (J k) (1 + 2 * t) v); easy || lia.
  - rewrite (symbol_of_root (J k) (1 + 2 * t) v); try (easy || lia).
    apply jacobi_congruent; [now split|]. rewrite Hseven. by_ring.
Qed.

Lemma symbol_modulo_7 k : 0 <= k -> jacobi (1 + 2 * 4 ^ k) 7 = jacobi (1 + 2 * 4 ^ (k mod 3)) 7.
Proof.
  intros Hk. apply jacobi_congruent; [now split|].
  rewrite (Z.div_mod k 3), Z.pow_add_r, Z.pow_mul_r at 1 by (easy || arithmetic).
  rewrite (power_congruent 7 (4 ^ 3) 1), Z.pow_1_l; [by_ring|arithmetic|now exists 9].
Qed.
