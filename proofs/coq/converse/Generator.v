(** Modulo a prime J_k, the point P_a of Table 1 has order 2^(k+1). *)

From Coq Require Import Bool List ZArith Znumtheory Lia Setoid.
From JK Require Import Jacobi Algorithm Sets Basics Sequence Doubling Norms Gauss Legendre.
From JK Require Import Reciprocity Symbols Twists Weierstrass OrderJ.
Local Open Scope Z_scope.

(** P_a is on E_a. And Lemma 4.11: x_0 minus the conjugate of gamma is delta_a times a square. *)
Lemma row_identities n alpha a x y : In (a, (x, y)) rows -> alpha * alpha == alpha - 2 [n] ->
  cubic a x 1 = y * y /\ exists rho, x + (alpha + 3) * a == delta a alpha * (rho * rho) [n].
Proof.
  intros Hrow Hroot. cbv [rows map] in Hrow. repeat destruct Hrow as [[= <- <- <-]|Hrow]; [..|easy];
    (split; [reflexivity|cbn [delta]]).
  - exists alpha. apply (by_multiple Hroot (- alpha - 1)). ring.
  - exists 1. by_ring.
  - exists 1. by_ring.
  - exists (3 * alpha - 4). apply (by_multiple Hroot (15 - 9 * alpha)). ring.
  - exists (alpha + 18). apply (by_multiple Hroot 3). ring.
Qed.

(** From k = 14 on, J_k exceeds every y_0. *)
Lemma y_not_0 k : 1 < k -> admissible k = true -> ~ snd (snd (table_1 k)) == 0 [J k].
Proof.
  intros Hk Hadmissible. destruct (Z.lt_ge_cases k 14) as [Hsmall|Hlarge].
  - pose proof (all_from_spec 2 12
      (fun i => implb (admissible i) (negb (snd (snd (table_1 i)) mod J i =? 0)))
      ltac:(now vm_compute) k ltac:(lia)) as H.
    cbv beta in H. rewrite Hadmissible in H. apply negb_true_iff, Z.eqb_neq in H.
    now rewrite congruent_mod.
  - apply (Z.pow_le_mono_r 2) in Hlarge; [|easy]. pose proof (J_size k). apply small_not_0.
    destruct (table_1_rows k Hadmissible) as [Hrow _].
    repeat destruct Hrow as [<-|Hrow]; [..|easy]; cbn [table_1 snd]; cbn -[J Z.pow Z.lt]; lia.
Qed.

Lemma J_prime_to k p : 1 < k -> admissible k = true -> prime p -> (p | J k) ->
  ~ 14 * fst (table_1 k) == 0 [p].
Proof.
  intros Hk Hadmissible Hp Hdivides. apply (coprime_not_0 p (J k)); try assumption.
  now apply Zgcd_1_rel_prime, rel_prime_sym, J_coprime.
Qed.

Section Prime_J.
  Context (k alpha : Z) (k_large : 1 < k) (J_prime : prime (J k)).
  Context (root : alpha * alpha == alpha - 2 [J k]) (power : 2 * alpha ^ k == -1 [J k]).
  Context (a x y B : Z) (row : table_1 k = (a, (x, y))).
  Context (B_value : 56 * a * B == 7 + 3 * (2 * alpha - 1) [J k]).

  Let N_odd := J_denominator k k_large.
  Let k_admissible := prime_admissible k k_large J_prime.
  Let alpha_spec := proj2 (alpha_modulo_j_spec k alpha) (conj root power).
  Let e := - (B * a * (2 * alpha - 1)).

  Lemma J_above_2 : 2 < J k.
  Proof. pose proof (prime_ge_2 _ J_prime). destruct N_odd. arithmetic. Qed.

  Lemma good_reduction : ~ 14 * a == 0 [J k].
  Proof.
    pose proof (J_prime_to k _ k_large k_admissible J_prime (Z.divide_refl _)) as H.
    now rewrite row in H.
  Qed.

  Lemma square_symbol t : ~ t == 0 [J k] -> jacobi (t * t) (J k) = 1.
  Proof.
    intros Ht. rewrite jacobi_mul, jacobi_prime by assumption.
    now apply legendre_square; [|apply J_above_2|].
  Qed.

  Lemma e_value : 4 * e == - (alpha * alpha) [J k].
  Proof.
    apply (cancel_factor _ 14 _ _ J_prime); [intros H; apply good_reduction; now rewrite H|].
    transitivity (56 * a * B * (1 - 2 * alpha)); [unfold e; by_ring|].
    rewrite B_value. apply (by_multiple root 2). ring.
  Qed.

  Lemma form : montgomery_form (J k) a (4 * e * e - 2) B ((alpha - 4) * a).
  Proof.
    apply (paper_form _ _ (2 * alpha - 1)); [assumption|apply good_reduction|..|assumption|by_ring].
    - apply (by_multiple root 4). ring.
    - transitivity (2 * (4 * e) * (4 * e) - 16); [by_ring|].
      rewrite e_value, <- (Z.sub_0_l (alpha * alpha)).
      apply (by_multiple root (2 * (alpha * alpha + alpha - 1))). ring.
  Qed.

  (** This is what k in S_a means: 4 B a sqrt(-7) is the square of alpha. *)
  Lemma B_symbol : jacobi B (J k) = 1.
  Proof.
    destruct (symbols k alpha k_large alpha_spec) as [Halpha Hroot].
    pose proof (table_1_in_S_a k k_large k_admissible) as HS. rewrite row, <- Hroot in HS.
    assert (H : 2 * 2 * (B * (a * (2 * alpha - 1))) == alpha * alpha [J k]).
    { apply (by_multiple e_value (-1)). unfold e. ring. }
    apply jacobi_congruent in H; [|assumption]. cbn [fst] in HS. pose proof J_above_2.
    rewrite jacobi_mul, (square_symbol 2), !jacobi_mul, HS, Halpha in H;
      [lia|assumption..|apply small_not_0; lia|assumption].
  Qed.

  Theorem order_of_x : order_on_E (J k) a (Z.to_nat (k + 1)) x 1.
  Proof.
    pose proof J_above_2. pose proof (y_not_0 k k_large k_admissible) as Hy.
    pose proof (table_1_in_T_a k alpha k_large k_admissible alpha_spec) as HT.
    destruct (table_1_rows k k_admissible) as [Hrow _]. rewrite row in *. cbn [fst snd] in *.
    destruct (row_identities _ _ _ _ _ Hrow root) as (Hcurve & rho & Hrho).
    apply (same_order _ _ _ _ _ J_prime J_above_2 form).
    apply (J_order k alpha e); [lia|assumption..|apply e_value| |]; rewrite <- jacobi_euler by easy;
      apply equal_congruent.
    - rewrite (jacobi_congruent _ (B * B * B * (y * y))); [|assumption|].
      + now rewrite jacobi_mul, square_symbol, !jacobi_mul, B_symbol.
      + rewrite <- Hcurve, <- (form_cubic _ _ _ _ _ form x 1). by_ring.
    - rewrite (jacobi_congruent _ (B * (delta a alpha * (rho * rho)))); [|assumption|].
      + rewrite 2 jacobi_mul, square_symbol, B_symbol, HT; try easy.
        intros Hzero. apply (product_not_0 _ y y J_prime Hy Hy). rewrite <- Hcurve.
        transitivity ((x + (alpha + 3) * a) * (x - (alpha - 4) * a) * (x - 7 * a)).
        * apply (by_multiple root (a * a * (x - 7 * a))). unfold cubic. ring.
        * rewrite Hrho, Hzero. by_ring.
      + rewrite <- Hrho. unfold e. by_ring.
  Qed.
End Prime_J.

Theorem order_of_P_a k : 1 < k -> prime (J k) ->
  order_on_E (J k) (fst (table_1 k)) (Z.to_nat (k + 1)) (fst (snd (table_1 k))) 1.
Proof.
  intros Hk Hp. destruct (root_exists 2 2 k ltac:(lia) Hp) as (alpha & Hroot & Hpower).
  pose proof (J_coprime k Hk (prime_admissible k Hk Hp)) as Hcoprime.
  destruct (table_1 k) as [a [x y]] eqn:Hrow. cbn [fst snd] in *.
  pose proof (odd_coprime _ (proj2 (J_denominator k Hk))) as Hodd.
  destruct (rel_prime_bezout (J k) (2 * (2 * (14 * a)))) as [s t Hst]; [auto using rel_prime_mult|].
  apply (order_of_x k alpha Hk Hp Hroot Hpower a x y (t * (7 + 3 * (2 * alpha - 1))) Hrow).
  assert (Hone : 56 * a * t == 1 [J k]) by (exists (- s); lia).
  rewrite Z.mul_assoc, Hone. by_ring.
Qed.
