(** Modulo a prime, the kernel accepts every point whose order is large enough. *)

From Coq Require Import Bool List ZArith Znumtheory Lia Setoid.
From JK Require Import Kernel Basics Doubling Prime.
Local Open Scope Z_scope.

(** An order that needs no help from Hasse meets the kernel's bound. *)
Lemma bound_accepted n r : 5 <= n -> 1 <= r -> 2 ^ r <= 4 * n -> 4 * n < (2 ^ r - 1) ^ 2 ->
  check_bound n r = true.
Proof.
  intros Hn Hr Hsmall Hlarge. unfold check_bound, bit_length.
  destruct (Z.eqb_spec n 0); [lia|]. rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt, Z.shiftl_1_l.
  repeat split; [assumption|..].
  - apply Z.log2_le_pow2 in Hsmall; [|lia]. replace (4 * n) with (n * 2 ^ 2) in Hsmall by lia.
    rewrite Z.log2_mul_pow2, Z.abs_eq in * by lia. lia.
  - pose proof (Z.sqrt_le_mono 4 n ltac:(lia)) as Hq. change (Z.sqrt 4) with 2 in Hq.
    pose proof (proj1 (Z.sqrt_spec n ltac:(lia))). set (q := Z.sqrt n) in *.
    assert (Z.sqrt (4 * q) < q + 1) by (apply Z.sqrt_lt_square; nia).
    assert (2 * q < 2 ^ r - 1) by (apply Z.square_lt_simpl_nonneg; lia). lia.
Qed.

Lemma prime_gcd p a : prime p -> ~ a == 0 [p] -> Z.gcd a p = 1.
Proof.
  rewrite congruent_0. intros Hp Ha. now apply Zgcd_1_rel_prime, rel_prime_sym, prime_rel_prime.
Qed.

Lemma curve_accepted n A :
  5 <= n -> n mod 2 = 1 -> 0 <= A < n -> Z.gcd (A * A - 4) n = 1 -> check_curve n A = true.
Proof. unfold check_curve. rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt, !Z.eqb_eq. tauto. Qed.

(** An order depends only on A modulo p. *)
Lemma has_order_same_curve p A A' r : prime p -> A' == A [p] ->
  forall x z, has_order p A r x z -> has_order p A' r x z.
Proof.
  intros Hp HA. induction r as [|r IH]; intros x z; [easy|]. intros [Hz H%IH]. split; [assumption|].
  revert H. apply (has_order_congruent p A' Hp); [reflexivity|]. unfold next_z. now rewrite HA.
Qed.

Section Accepted.
  Context (p A : Z) (p_prime : prime p) (curve : check_curve p A = true).

  (** The kernel's loop stops at the point's order, and no sooner. *)
  Lemma order_loop_finds r : forall next P, has_order p A (S r) (fst P) (snd P) ->
    order_loop (modulo p) p A (S r) next P = Some (next + Z.of_nat r).
  Proof.
    pose proof (prime_ge_2 p p_prime).
    assert (Hzero : forall P, let z := snd (double (modulo p) A P) in z = 0 <-> z == 0 [p]).
    { intros [x z]. split; [now intros ->|]. apply congruent_small; [|lia].
      cbn [double snd]. rewrite modulo_correct by lia. apply Z.mod_pos_bound. lia. }
    assert (Hnext : forall i P, has_order p A (S i) (fst P) (snd P) ->
              let Q := double (modulo p) A P in has_order p A i (fst Q) (snd Q)).
    { intros i P [_ Horder]. revert Horder.
      apply (has_order_congruent p A p_prime); now apply double_spec, Z.divide_refl. }
    induction r as [|r IH]; intros next P Horder; pose proof (Hnext _ _ Horder) as HQ.
    - cbn [order_loop]. rewrite (proj2 (Hzero P) HQ), (prime_gcd p _ p_prime (proj1 Horder)).
      now rewrite Z.add_0_r.
    - remember (S r) as steps. cbn [order_loop]. rewrite (IH _ _ HQ). subst steps.
      destruct (Z.eqb_spec (snd (double (modulo p) A P)) 0) as [Hz%Hzero|]; [now destruct HQ|].
      f_equal. lia.
  Qed.

  Lemma order_finds x r : 1 <= r -> has_order p A (Z.to_nat r) x 1 -> order p A x r = Some r.
  Proof.
    intros Hr. unfold order. pose proof (times_spec r ltac:(lia)).
    replace (times r) with (Z.to_nat r) by lia. destruct (Z.to_nat r) as [|i] eqn:Hi; [lia|].
    intros Horder. rewrite order_loop_finds by assumption. f_equal. lia.
  Qed.

  (** A certificate of one point. *)
  Theorem point_accepted x r : 0 <= x < p -> 1 <= r -> 2 ^ r <= 4 * p -> 4 * p < (2 ^ r - 1) ^ 2 ->
    has_order p A (Z.to_nat r) x 1 -> check p A ((x, r) :: nil) = true.
  Proof.
    intros Hx Hr Hsmall Hlarge Horder. apply check_spec. split; [|assumption].
    pose proof (check_curve_spec p A curve). unfold check_pomerance, check_segment, check_points.
    cbn [length seq forallb nth snd Nat.eqb Nat.leb].
    rewrite curve, bound_accepted, order_finds, Z.eqb_refl by tauto.
    rewrite !andb_true_iff, Z.leb_le, !Z.ltb_lt. intuition lia.
  Qed.
End Accepted.
