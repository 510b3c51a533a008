(** The cycle for J_k is k times e = -alpha^2/4, and then one doubling. *)

From Coq Require Import List ZArith Znumtheory Lia Setoid.
From JK Require Import Kernel Basics Doubling Sequence Norms Accepted Order.
Local Open Scope Z_scope.

Section J.
  Context (k alpha e : Z) (k_large : 2 <= k).
  Context (root : alpha * alpha == alpha - 2 [J k]) (e_value : 4 * e == - (alpha * alpha) [J k]).

  Lemma J_odd : J k mod 2 = 1.
  Proof. now apply J_size. Qed.

  Lemma J_large : 11 <= J k.
  Proof. pose proof (J_size k k_large). pose proof (Z.pow_le_mono_r 2 2 k). lia. Qed.

  Lemma J_square : alpha * alpha == - (4 * e) [J k].
  Proof. apply (by_multiple e_value 1). ring. Qed.

  (** The source of phi_e is its target too. The norm of e^2 - 1 is a power of 2. *)
  Lemma J_leads_to : leads_to (J k) e (4 * e * e - 2).
  Proof.
    assert (He : 4 * e * e - 3 * e + 1 == 0 [J k]).
    { apply (cancel_twos 2); [apply J_odd|lia|].
      transitivity (4 * e * (4 * e) - 3 * (4 * e) + 4); [by_ring|]. rewrite e_value.
      apply (by_multiple root (alpha * alpha + alpha + 2)). ring. }
    split; [apply (by_multiple He (e + 1)); ring|]. intros Hone.
    apply (small_not_0 (J k) 1); [pose proof J_large; lia|].
    apply (cancel_twos 4); [apply J_odd|lia|].
    transitivity ((4 * e * e - 3 * e + 1) * (3 * e + 5)); [|rewrite He; by_ring].
    apply (by_multiple Hone (- 12 * e - 11)). ring.
  Qed.

  (** The multiplier is (2 alpha^k)^2. *)
  Lemma J_cycle : 2 * alpha ^ k == -1 [J k] -> cycle_of (J k) (fun _ => e) (Z.to_nat k) 1.
  Proof.
    intros Hpower. split; [lia|intros _; apply J_leads_to|reflexivity|..].
    - assert (Hproduct : forall i,
        multiplier (fun _ => e) i == alpha ^ Z.of_nat i * alpha ^ Z.of_nat i [J k]).
      { induction i as [|i IH]; [reflexivity|]. cbn [multiplier].
        rewrite IH, <- J_square, Nat2Z.inj_succ, Z.pow_succ_r by lia. by_ring. }
      rewrite Hproduct, Z2Nat.id by lia. apply (by_multiple Hpower (2 * alpha ^ k - 1)).
      change (4 ^ Z.of_nat 1) with 4. ring.
    - rewrite Z2Nat.id by lia. pose proof (J_size k k_large). lia.
  Qed.
End J.

(** Modulo a prime J_k, any x with the two symbols has order 2^(k+1). *)
Theorem J_order : forall k alpha e x, 2 <= k -> prime (J k) ->
  alpha * alpha == alpha - 2 [J k] -> 2 * alpha ^ k == -1 [J k] ->
  4 * e == - (alpha * alpha) [J k] ->
  let A := 4 * e * e - 2 in
  (x * (x * x + A * x + 1)) ^ ((J k - 1) / 2) == 1 [J k] ->
  (x - e) ^ ((J k - 1) / 2) == -1 [J k] ->
  has_order (J k) A (Z.to_nat (k + 1)) x 1.
Proof.
  intros k alpha e x Hk Hp Hroot Hpower He A Hcurve Hfull. pose proof (J_large k Hk).
  replace (Z.to_nat (k + 1)) with (Z.to_nat k + 1)%nat by lia.
  apply (cycle_order (J k) (fun _ => e) _ _ alpha); try easy; [lia|..].
  - now apply (J_cycle k alpha).
  - now apply J_square.
Qed.

(** The target of phi_e is not singular, since e^2 (A^2 - 4) = (e^2 - 1)^2. *)
Lemma target_smooth p e A : prime p -> leads_to p e A -> ~ A * A - 4 == 0 [p].
Proof.
  intros Hp [Htarget Hone] Hsingular. apply Hone, congruent_sub.
  assert (H : (e * e - 1) * (e * e - 1) == 0 [p]); [|apply product_0 in H; tauto].
  transitivity (e * e * (A * A - 4)); [|rewrite Hsingular; by_ring].
  apply (by_multiple Htarget (e * e + 1 - e * A)). ring.
Qed.

(** For J_1 = 11 that order is too small, and another curve serves. *)
Theorem J_has_certificate : forall k, 1 <= k -> prime (J k) ->
  exists A x r, check (J k) A ((x, r) :: nil) = true.
Proof.
  intros k Hk Hp. destruct (Z.eq_dec k 1) as [->|]; [now exists 1, 2, 4|].
  assert (Hk2 : 2 <= k) by lia. destruct (J_size k Hk2) as (Hodd & Hlow & Hhigh).
  destruct (root_exists 2 2 k ltac:(lia) Hp) as (alpha & Hroot & Hpower). fold J in Hroot, Hpower.
  assert (exists e, 4 * e == - (alpha * alpha) [J k]) as [e He].
  { pose proof (half_spec _ Hodd) as Hhalf. set (half := (J k + 1) / 2) in Hhalf.
    exists (- (alpha * half) * (alpha * half)).
    apply (by_multiple Hhalf (- alpha * alpha * (2 * half + 1))). ring. }
  pose proof (J_large k Hk2). pose proof (J_leads_to k alpha e Hk2 Hroot He) as Hleads.
  destruct (start_exists _ e alpha _ Hp ltac:(lia) Hleads (J_square k alpha e He))
    as (x & Hx & Hcurve & Hfull).
  exists ((4 * e * e - 2) mod J k), x, (k + 1).
  apply point_accepted; try assumption; [|lia|rewrite Z.pow_add_r; lia|].
  - apply curve_accepted; [lia|assumption|apply Z.mod_pos_bound; lia|].
    apply prime_gcd; [assumption|]. rewrite mod_congruent. now apply (target_smooth _ e).
  - apply (has_order_same_curve _ _ _ _ Hp (mod_congruent _ _)). now apply (J_order k alpha).
Qed.
