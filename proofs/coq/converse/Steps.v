(** The steps of Algorithm 5.1 decide whether P_a has order 2^(k+1), and so whether J_k is prime. *)

From Coq Require Import Bool List ZArith Znumtheory Zpow_facts Lia Setoid.
From JK Require Import Jacobi Algorithm Basics Sequence Doubling Norms Accepted Gauss Legendre.
From JK Require Import Reciprocity Symbols Twists Weierstrass Generator.
From JK Require Kernel Residues Curve Prime.
Local Open Scope Z_scope.

(** * Steps 2 and 3: modulo a prime J_k, the power d is a root of -7 *)

Lemma root_found k : 1 < k -> prime (J k) ->
  let d := Zpow_mod 7 ((J k + 1) / 4) (J k) in d * d == -7 [J k].
Proof.
  intros Hk Hp d. destruct (divisibility k) as (_ & _ & H7 & H8 & _); [lia|].
  destruct (J_denominator k Hk) as [Hpositive _].
  assert (H4 : J k mod 4 = 3) by (specialize (H8 Hk); destruct (k mod 2 =? 0); arithmetic).
  assert (Hsymbol : jacobi 7 (J k) = -1).
  { rewrite signed_reciprocity, <- (jacobi_congruent (J k mod 7)), H7 by
      (easy || apply mod_congruent). now destruct (k mod 3 =? 0). }
  unfold d. rewrite Zpow_mod_correct, mod_congruent, <- Z.pow_add_r
    by (clear - H4 Hpositive; arithmetic).
  replace (_ + _) with (Z.succ ((J k - 1) / 2)) by (clear - H4; arithmetic).
  rewrite Z.pow_succ_r, <- jacobi_euler, Hsymbol by (easy || (clear - H4 Hpositive; arithmetic)).
  reflexivity.
Qed.

(** * Step 5: the divisions *)

Lemma inverse_spec steps : forall b n, 0 < b <= Z.of_nat steps -> Z.gcd b n = 1 ->
  b * inverse steps b n == 1 [n].
Proof.
  induction steps as [|steps IH]; intros b n Hb Hgcd; [lia|]. cbn [inverse].
  destruct (Z.eqb_spec b 1) as [->|]; [reflexivity|]. rewrite <- Z.gcd_mod in Hgcd by lia.
  assert (n mod b <> 0) by (intros E; rewrite E, Z.gcd_0_l in Hgcd; lia).
  pose proof (Z.mod_pos_bound n b). specialize (IH (n mod b) b ltac:(lia) Hgcd).
  set (y := inverse steps (n mod b) b) in *. clearbody y. rewrite mod_congruent in IH.
  destruct IH as [q Hq]. rewrite <- (Z.div_unique_exact _ b (- q)) by lia. exists (- y). lia.
Qed.

Lemma divide_spec n t b : 1 < n -> rel_prime n b -> b * divide n t b == t [n].
Proof.
  intros Hn Hb. assert (b <> 0) by (intros ->; now apply rel_prime_sym, not_rel_prime_0 in Hb).
  unfold divide. rewrite mod_congruent.
  refine (by_multiple (inverse_spec (Z.abs_nat b) (Z.abs b) n _ _) t _ _ _); [lia| |].
  - rewrite Z.gcd_abs_l. now apply Zgcd_1_rel_prime, rel_prime_sym.
  - rewrite <- (Z.sgn_abs b) at 2. ring.
Qed.

(** * Step 7: the doublings, modulo a prime factor *)

Section Doublings.
  Context (n p C : Z) (p_prime : prime p) (p_odd : 2 < p) (p_divides : (p | n)).
  Notation of_order r P := (has_order p (4 * C - 2) r (fst P) (snd P)).

  Let Hmod t : t mod n == t [p] := congruent_divisor p n _ _ p_divides (mod_congruent n t).

  (** The kernel's doubling is 4 times the paper's. *)
  Lemma doubling_order r P : of_order (S r) P <-> ~ snd P == 0 [p] /\ of_order r (doubling n C P).
  Proof.
    destruct P as [x z]. cbn [has_order doubling fst snd].
    apply and_iff_compat_l, (has_order_rescaled p _ r (2 * 2) _ _ _ _ p_prime).
    - apply product_not_0; try apply small_not_0; easy.
    - rewrite Hmod, 2 Hmod. unfold next_x. by_ring.
    - rewrite Hmod, (Hmod (C * _)), (Hmod ((x + z) * _)), (Hmod ((x - z) * _)).
      unfold next_z. by_ring.
  Qed.

  Lemma doublings_order P : forall count, 0 <= count -> forall r,
    of_order (Z.to_nat count + S r) P <-> of_order (S r) (Z.iter count (doubling n C) P).
  Proof.
    refine (natlike_ind _ _ _); [easy|]. intros count Hcount IH r.
    rewrite iter_succ, Z2Nat.inj_succ, Nat.add_succ_comm, IH, doubling_order by assumption.
    split; [tauto|]. intros H. split; [|assumption]. intros Hz. apply (proj1 H).
    destruct (Z.iter _ _ P) as [x z]. cbn [doubling snd] in *.
    rewrite Hmod, (Hmod (C * _)), (Hmod ((x + z) * _)), (Hmod ((x - z) * _)), Hz. by_ring.
  Qed.
End Doublings.

(** * Steps 4 to 8 *)

Section Steps.
  Context (k d a x y : Z) (k_large : 1 < k) (k_admissible : admissible k = true).
  Context (root : d * d == -7 [J k]) (row : table_1 k = (a, (x, y))).

  Let gamma := divide (J k) ((-7 + d) * a) 2.
  Let B := divide (J k) (7 + 3 * d) (56 * a).
  Let C := divide (J k) (1 - 3 * d) 32.
  Let start := (B * (x - gamma)) mod J k.
  Let last := Z.iter k (doubling (J k) C) (start, 1).

  Lemma step_5 p : prime p -> (p | J k) ->
    3 < p /\ ~ (4 * C - 2) * (4 * C - 2) - 4 == 0 [p] /\ montgomery_form p a (4 * C - 2) B gamma.
  Proof.
    intros Hp Hdivides. pose proof (J_prime_to k p k_large k_admissible Hp Hdivides) as Hgood.
    pose proof (J_coprime k k_large k_admissible) as Hcoprime. rewrite row in *. cbn [fst] in *.
    destruct (J_denominator k k_large) as [Hpositive Hodd]. pose proof (odd_coprime _ Hodd).
    pose proof (Prime.odd_factor _ p Hodd Hp Hdivides).
    pose proof (Z.divide_pos_le _ _ Hpositive Hdivides).
    assert (Hquotient : forall t b, rel_prime (J k) b -> b * divide (J k) t b == t [p]).
    { intros t b Hb. apply (congruent_divisor p _ _ _ Hdivides), divide_spec; [lia|assumption]. }
    assert (HA : 8 * (4 * C - 2) == -15 - 3 * d [p]).
    { refine (by_multiple (Hquotient (1 - 3 * d) (2 * (2 * (2 * (2 * 2)))) _) 1 _ _ _).
      - auto using rel_prime_mult.
      - change (2 * (2 * (2 * (2 * 2)))) with 32. fold C. ring. }
    pose proof (congruent_divisor p _ _ _ Hdivides root) as Hroot. split; [|split].
    - enough (p <> 3) by lia. intros ->. apply divisibility in Hdivides; [|lia].
      unfold admissible, among in k_admissible. now rewrite Hdivides in k_admissible.
    - now apply (paper_smooth p a d).
    - apply (paper_form p a d); try assumption; apply Hquotient; [|assumption].
      replace (56 * a) with (2 * (2 * (14 * a))) by ring. auto using rel_prime_mult.
  Qed.

  Lemma step_7 p : prime p -> (p | J k) ->
    has_order p (4 * C - 2) (Z.to_nat (k + 1)) start 1 <->
    ~ snd last == 0 [p] /\ snd (doubling (J k) C last) == 0 [p].
  Proof.
    intros Hp Hdivides. assert (Hodd : 2 < p) by (destruct (step_5 p); easy || lia).
    replace (Z.to_nat (k + 1)) with (Z.to_nat k + 1)%nat by lia.
    rewrite (doublings_order (J k) p C Hp Hodd Hdivides (start, 1)) by lia.
    apply (doubling_order (J k) p C Hp Hodd Hdivides 0).
  Qed.

  Theorem step_8 :
    Z.gcd (snd last) (J k) = 1 /\ snd (doubling (J k) C last) mod J k = 0 <-> prime (J k).
  Proof.
    destruct (J_size k) as (_ & Hlow & Hhigh); [lia|]. pose proof (Z.pow_le_mono_r 2 2 k). split.
    - intros [Hunit Hzero].
      destruct (Prime.small_prime_factor (J k)) as (p & Hp & Hdivides & [<-|Hsmall]); [lia|easy|].
      destruct (step_5 p Hp Hdivides) as (H3 & Hsmooth & _).
      assert (Horder : has_order p (4 * C - 2) (Z.to_nat (k + 1)) start 1).
      { apply step_7; try assumption. split; [now apply (coprime_not_0 p (J k))|].
        now apply (congruent_divisor p _ _ _ Hdivides), congruent_mod. }
      replace (Z.to_nat (k + 1)) with (S (S (Z.to_nat (k - 1)))) in Horder by lia.
      apply (@Curve.curve_of_chain (Residues.Build_modulus p Hp H3)) in Horder as [Hroom _];
      [|easy].
      replace (Z.of_nat _) with (k + 1) in Hroom by lia. cbn [Residues.p] in Hroom.
      pose proof (Z.pow_pos_nonneg 2 (k + 1)). clear - Hroom Hhigh Hsmall H0 k_large.
      generalize dependent (2 ^ (k + 1)). nia.
    - intros Hp. destruct (step_5 _ Hp (Z.divide_refl _)) as (H3 & _ & Hform).
      pose proof (order_of_P_a k k_large Hp) as Horder. rewrite row in Horder.
      apply (same_order _ _ _ _ _ Hp ltac:(lia) Hform) in Horder. cbn [fst snd] in Horder.
      apply (has_order_congruent _ _ Hp _ _ _ start 1) in Horder;
        [|unfold start; rewrite mod_congruent; by_ring|reflexivity].
      apply step_7 in Horder as [Hunit Hzero%congruent_mod]; [|easy..]. auto using prime_gcd.
  Qed.
End Steps.

Theorem algorithm_correct k : 1 < k -> algorithm_5_1 k = true <-> prime (J k).
Proof.
  intros Hk. unfold algorithm_5_1.
  rewrite (kernel_term Kernel.sequence_J k ltac:(lia) : Kernel.J k _ = J k).
  pose proof (prime_admissible k Hk) as Hstep_1. pose proof (root_found k Hk) as Hstep_3.
  destruct (admissible k) eqn:Hadmissible; [|now split; auto]. cbv zeta in *.
  set (d := Zpow_mod 7 _ _) in *. clearbody d.
  assert (Hroot : (d * d + 7) mod J k = 0 <-> d * d == -7 [J k]).
  { rewrite <- (congruent_mod (J k) _ 0 : _ <-> _ = 0). split; intros [q Hq]; exists q; lia. }
  destruct (Z.eqb_spec ((d * d + 7) mod J k) 0) as [Hd%Hroot|]; [|split; [easy|tauto]].
  destruct (table_1 k) as [a [x y]] eqn:Hrow. rewrite <- (step_8 k d a x y) by assumption.
  cbn [negb]. destruct (Z.iter _ _ _) as [x_k z_k]. destruct (doubling _ _ (x_k, z_k)).
  now rewrite andb_true_iff, !Z.eqb_eq.
Qed.
