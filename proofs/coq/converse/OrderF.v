(** The cycle for F_k is k times the pair -1/(1 + beta)^2, -1/(1 - beta)^2, and two doublings. *)

From Coq Require Import List ZArith Znumtheory Lia Setoid.
From JK Require Import Kernel Basics Doubling Prime Sequence Jacobi Legendre Reciprocity.
From JK Require Import Norms Accepted Order TestF.
Local Open Scope Z_scope.

(** * Identities in a root b of b^4 - b^2 + 4, modulo any odd N *)

(** -1/(1 + b)^2 *)
Definition e_of (N b : Z) : Z := eighth N (4 - 4 * b + b * b + b * b * b).

Section Pair.
  Context (N b : Z) (N_odd : N mod 2 = 1) (root : b * b * b * b - b * b + 4 == 0 [N]).
  Notation e := (e_of N b).
  Notation e' := (e_of N (- b)).
  Notation A := (eighth N (4 + 20 * b + 7 * b * b - b * b * b)).

  Lemma eighth_spec t : 8 * eighth N t == t [N].
  Proof.
    unfold eighth. rewrite mod_congruent. pose proof (half_spec N N_odd) as Hhalf.
    set (h := (N + 1) / 2) in *. apply (by_multiple Hhalf (t * (4 * h * h + 2 * h + 1))). ring.
  Qed.

  Lemma e_spec c : 8 * e_of N c == 4 - 4 * c + c * c + c * c * c [N].
  Proof. apply eighth_spec. Qed.

  (** -4e is a square. *)
  Lemma F_square : 2 * e * (1 + b) * (2 * e * (1 + b)) == - (4 * e) [N].
  Proof.
    assert (H : e * ((1 + b) * (1 + b)) == -1 [N]); [|apply (by_multiple H (4 * e)); ring].
    apply (cancel_twos 3); [assumption|lia|]. rewrite Z.mul_assoc, e_spec.
    apply (by_multiple root (b + 3)). ring.
  Qed.

  (** The curve A is the source of the second map, *)
  Lemma F_source : A == 4 * e' * e' - 2 [N].
  Proof.
    apply (cancel_twos 4); [assumption|lia|]. transitivity (2 * (8 * A)); [by_ring|].
    transitivity (8 * e' * (8 * e') - 32); [|by_ring]. rewrite e_spec, eighth_spec.
    apply (by_multiple root (6 + 2 * b - b * b)). ring.
  Qed.

  (** and the target of the first. *)
  Lemma F_target : e * A == - (e * e) - 1 [N].
  Proof.
    apply (cancel_twos 6); [assumption|lia|]. transitivity (8 * e * (8 * A)); [by_ring|].
    transitivity (- (8 * e) * (8 * e) - 64); [|by_ring].
    rewrite <- Z.sub_0_l, e_spec, eighth_spec. apply (by_multiple root (8 * b + 24)). ring.
  Qed.

  (** The pair's multiplier is alpha^2. *)
  Lemma F_multiplier : - (4 * e) * - (4 * e') == b * b * b * b [N].
  Proof.
    apply (cancel_twos 2); [assumption|lia|]. transitivity (8 * e * (8 * e')); [by_ring|].
    rewrite !e_spec. apply (by_multiple root (4 - b * b)). ring.
  Qed.

  (** The norm of e^2 - 1 is a power of 2. *)
  Lemma F_unit : exists inverse, (e * e - 1) * inverse == 1 [N].
  Proof.
    pose (u := 19 * b * b * b - 14 * b * b - 23 * b - 10). exists (eighth N (eighth N u)).
    apply (cancel_twos 12); [assumption|lia|].
    transitivity ((8 * e * (8 * e) - 64) * (8 * (8 * eighth N (eighth N u)))); [by_ring|].
    rewrite e_spec, !eighth_spec. unfold u.
    apply (by_multiple root (19 * b ^ 5 + 24 * b ^ 4 - 165 * b ^ 3 + 66 * b ^ 2 + 356 * b - 904)).
    ring.
  Qed.

  (** The curve is singular modulo no factor of N. *)
  Lemma F_smooth : Z.gcd (A * A - 4) N = 1.
  Proof.
    destruct F_unit as [u Hu]. apply Z.bezout_1_gcd.
    assert (e * u * (e * u) * (A * A - 4) == 1 [N]) as [i Hi];
      [|exists (e * u * (e * u)), (- i); lia].
    transitivity ((e * e - 1) * u * ((e * e - 1) * u)); [|now rewrite Hu].
    apply (by_multiple F_target (u * u * (e * A - e * e - 1))). ring.
  Qed.

  Lemma F_leads_to A' : 1 < N -> A' == A [N] -> leads_to N e A'.
  Proof.
    intros HN HA. split; [rewrite HA; apply F_target|]. intros Hone. destruct F_unit as [u Hu].
    apply (small_not_0 N 1); [lia|]. rewrite <- Hu, Hone. reflexivity.
  Qed.
End Pair.

(** * The test *)

Section F.
  Context (k alpha : Z) (k_large : 3 <= k) (k_odd : k mod 2 = 1) (is_alpha : is_alpha_F k alpha).
  Notation N := (F k).
  Notation b := (beta k alpha).

  Let N_odd : N mod 2 = 1.
  Proof. apply F_size. lia. Qed.

  Let N_large : 5 <= N.
  Proof. pose proof (F_size k). pose proof (Z.pow_le_mono_r 4 1 k). lia. Qed.

  Let power : 4 * alpha ^ k == 1 [N].
  Proof. apply congruent_sub, congruent_mod, is_alpha. Qed.

  Let order_size : 2 ^ (2 * k + 2) <= 4 * N /\ 4 * N < (2 ^ (2 * k + 2) - 1) ^ 2.
  Proof.
    pose proof (F_size k). rewrite Z.pow_add_r, Z.pow_mul_r by lia. change (2 ^ 2) with 4. lia.
  Qed.

  Lemma beta_squared : b * b == alpha [N].
  Proof.
    unfold beta. rewrite mod_congruent.
    transitivity (4 * alpha ^ ((k + 1) / 2 + (k + 1) / 2)).
    { rewrite Z.pow_add_r by (apply Z.div_pos; lia). by_ring. }
    replace ((k + 1) / 2 + (k + 1) / 2) with (k + 1) by (Z.div_mod_to_equations; lia).
    rewrite Z.pow_add_r by lia. apply (by_multiple power alpha). ring.
  Qed.

  Lemma beta_root : b * b * b * b - b * b + 4 == 0 [N].
  Proof. rewrite <- Z.mul_assoc, beta_squared. apply congruent_mod, is_alpha. Qed.

  (** The kernel accepts the curve, whether F_k is prime or not. *)
  Lemma F_curve : check_curve N (A_F k alpha) = true.
  Proof.
    apply curve_accepted; [assumption..|apply Z.mod_pos_bound; lia|].
    apply F_smooth; [assumption|apply beta_root].
  Qed.

  Let e (i : nat) := e_of N (if Nat.even i then b else - b).

  (** The multiplier is (4 alpha^k)^2. *)
  Lemma F_cycle : cycle_of N e (2 * Z.to_nat k) 2.
  Proof.
    pose proof beta_root as Hroot. split; [lia|..].
    - intros i. unfold e. rewrite Nat.even_succ, <- Nat.negb_even.
      assert (Hpair : forall c, c * c * c * c - c * c + 4 == 0 [N] ->
                leads_to N (e_of N c) (4 * e_of N (- c) * e_of N (- c) - 2)).
      { intros c Hc. apply F_leads_to; [assumption..|lia|]. symmetry. now apply F_source. }
      destruct (Nat.even i); [now apply Hpair|]. specialize (Hpair (- b)).
      rewrite Z.opp_involutive in Hpair. apply Hpair. rewrite <- Hroot. by_ring.
    - unfold e. now rewrite Nat.even_mul.
    - assert (Hproduct : forall i,
                multiplier e (2 * i) == alpha ^ Z.of_nat i * alpha ^ Z.of_nat i [N]).
      { induction i as [|i IH]; [reflexivity|].
        replace (2 * S i)%nat with (S (S (2 * i))) by lia. cbn [multiplier]. unfold e at 2 3.
        rewrite Nat.even_succ, Nat.odd_mul, Nat.even_mul. cbn [Nat.even Nat.odd orb andb negb].
        rewrite <- Z.mul_assoc, F_multiplier, IH by assumption.
        rewrite <- (Z.mul_assoc (b * b)), beta_squared, Nat2Z.inj_succ, Z.pow_succ_r by lia.
        by_ring. }
      rewrite Hproduct, Z2Nat.id by lia. apply (by_multiple power (4 * alpha ^ k + 1)).
      change (4 ^ Z.of_nat 2) with 16. ring.
    - rewrite Nat2Z.inj_mul, Z2Nat.id, Z.pow_mul_r by lia. change (2 ^ Z.of_nat 2) with 4.
      pose proof (F_size k). lia.
  Qed.

  Section Prime.
    Context (N_prime : prime N).

    (** Modulo a prime, the Jacobi symbols are Euler's. *)
    Lemma start_symbols x : is_start_F k alpha x <-> has_symbols N (A_F k alpha) (T_F k alpha) x.
    Proof.
      unfold is_start_F, has_symbols. change (Terms.F k) with N. split; intros [Hcurve Hfull].
      - now rewrite <- !jacobi_euler, Hcurve, Hfull by (assumption || lia).
      - rewrite !jacobi_prime by assumption. split; apply legendre_unique; (assumption || lia).
    Qed.

    (** The theorem on a cycle, for F_k. *)
    Lemma F_order x : is_start_F k alpha x -> has_order N (A_F k alpha) (Z.to_nat (2 * k + 2)) x 1.
    Proof.
      intros Hsymbols%start_symbols. replace (Z.to_nat _) with (2 * Z.to_nat k + 2)%nat by lia.
      apply (cycle_order N e _ _ _ _ x N_prime ltac:(lia) F_cycle (F_square N b N_odd beta_root));
        [apply (F_source N b N_odd beta_root)|exact Hsymbols].
    Qed.

    Lemma F_start : exists x, 0 <= x < N /\ is_start_F k alpha x.
    Proof.
      setoid_rewrite start_symbols.
      refine (start_exists N _ _ _ N_prime ltac:(lia) _ (F_square N b N_odd beta_root)).
      apply (F_leads_to N b N_odd beta_root); [lia|reflexivity].
    Qed.

    Lemma F_accepted : exists x, check N (A_F k alpha) ((x, 2 * k + 2) :: nil) = true.
    Proof.
      destruct F_start as (x & Hx & Horder%F_order). exists x.
      apply (point_accepted _ _ N_prime F_curve); (assumption || lia).
    Qed.
  End Prime.

  (** One direction is the kernel's soundness. *)
  Lemma F_test x : is_start_F k alpha x -> (test_F k alpha x = true <-> prime N).
  Proof.
    intros Hx. unfold test_F. change (Terms.F k) with N. split.
    - destruct (order _ _ _ _) as [r|] eqn:Horder; [|easy]. intros ->%Z.eqb_eq.
      apply (certified_prime N (A_F k alpha) x (2 * k + 2)); [|tauto].
      split; [apply F_curve|]. split; [apply bound_accepted; lia|].
      intros p Hp Hdivides. apply (order_spec _ _ _ F_curve Hp Hdivides _ _ _ Horder).
    - intros Hp. rewrite (order_finds _ _ Hp F_curve); [apply Z.eqb_refl|lia|now apply F_order].
  Qed.
End F.

Theorem F_test_correct : forall k alpha x, 3 <= k -> k mod 2 = 1 ->
  is_alpha_F k alpha -> is_start_F k alpha x -> (test_F k alpha x = true <-> prime (F k)).
Proof. intros k alpha x Hk Hodd Halpha. now apply F_test. Qed.

Theorem F_has_alpha : forall k, 1 <= k -> prime (F k) -> exists alpha, is_alpha_F k alpha.
Proof.
  intros k Hk Hp. destruct (root_exists 4 (-4) k ltac:(lia) Hp) as (alpha & Hroot & Hpower).
  exists alpha. split; apply (congruent_mod _ _ 0);
    [apply (by_multiple Hroot 1)|apply (by_multiple Hpower (-1))]; ring.
Qed.

Theorem F_has_start : forall k alpha, 3 <= k -> prime (F k) -> is_alpha_F k alpha ->
  exists x, 0 <= x < F k /\ is_start_F k alpha x.
Proof.
  intros k alpha Hk Hp Halpha. apply F_start; try assumption. apply F_even; [lia|assumption].
Qed.

(** F_1 = 61 needs a curve of its own. *)
Theorem F_has_certificate : forall k, 1 <= k -> prime (F k) ->
  exists A x r, check (F k) A ((x, r) :: nil) = true.
Proof.
  intros k Hk Hp. destruct (Z.eq_dec k 1) as [->|]; [now exists 3, 2, 5|].
  pose proof (F_even k Hk Hp) as Hodd. destruct (F_has_alpha k Hk Hp) as [alpha Halpha].
  destruct (F_accepted k alpha) as [x Hx]; [Z.div_mod_to_equations; lia|assumption..|eauto].
Qed.
