(** A doubling chain of length r modulo p needs an elliptic curve with 2^r points or more.

    With A = 3t and B = x^3 + A x^2 + x, the map (x, y) -> (B (x + t), B^2 y) takes
    B y^2 = x^3 + A x^2 + x to y^2 = x^3 + a x + b, the form whose group law Coqprime proves. *)

From Coq Require Import List ZArith Znumtheory Zpow_facts Lia Field.
From Coqprime Require GZnZ SMain FGroup EGroup UList.
From JK Require Import Basics Doubling Residues.
Local Open Scope Z_scope.

(** Statements.v defines these three again; Coq checks there that they are the same. *)
Definition residues (p : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat p)).
Definition count_points (p a b : Z) : Z :=
  let on_curve '(x, y) := y ^ 2 mod p =? (x ^ 3 + a * x + b) mod p in
  1 + Z.of_nat (length (filter on_curve (list_prod (residues p) (residues p)))).
Definition Hasse : Prop := forall p a b,
  prime p -> 3 < p -> ~ (p | 4 * a ^ 3 + 27 * b ^ 2) ->
  (count_points p a b - (p + 1)) ^ 2 <= 4 * p.

(** A curve modulo p may have this many points. Hasse's bound is a premise here, and is proved in
    converse/HasseBound.v, so that what does without it needs no MathComp. *)
Definition room (p size : Z) : Prop :=
  size <= 2 * p + 1 /\ (Hasse -> size <= p + 1 + Z.sqrt (4 * p)).

Class curve {prime_field : modulus} := {
  A : Z; t : Fp; B : Fp;
  A_3t : embed A = (3 * t)%F; B_not_0 : B <> 0%F; smooth : ~ A * A - 4 == 0 [p] }.

Section Weierstrass.
  Context {prime_field : modulus} {twist : curve}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).
  Local Open Scope F_scope.

  Definition a := B * B * (1 - 3 * t * t).
  Definition b := B * B * B * (2 * t * t * t - t).

  Lemma nonsingular : 4 * a * a * a + 27 * b * b <> 0.
  Proof.
    intros H. apply smooth, embed_0, (cancel (B * B * B * B * B * B));
      [pose proof B_not_0; nonzero|].
    transitivity (0 - (4 * a * a * a + 27 * b * b)); [|rewrite H; ring].
    push_embed. rewrite A_3t. unfold a, b. ring.
  Qed.

  Definition theory :=
    SMain.mk_ell_theory a b is_0 (GZnZ.FZpZ p p_prime) nonsingular
      (proj1 small_constants) (proj1 (proj2 small_constants)) is_0_spec.
End Weierstrass.

Notation point := (SMain.elt 1%F (GZnZ.add p) (GZnZ.mul p) a b).
Notation infinity := (SMain.inf_elt 1%F (GZnZ.add p) (GZnZ.mul p) a b).
Notation add := (SMain.add theory).

Section Group.
  Context {prime_field : modulus} {twist : curve}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).
  Local Open Scope F_scope.

  Definition E := SMain.EFGroup theory (GZnZ.uniq_all_znz p p_positive)
                    (GZnZ.in_all_znz p p_positive).

  Lemma in_E (P : point) : In P (FGroup.s E).
  Proof. apply SMain.FELLK_in. Qed.

  (** (x : z) is the Montgomery x-coordinate of P. *)
  Definition above (x z : Z) (P : point) : Prop :=
    match P with
    | SMain.inf_elt _ _ _ _ _ => embed z = 0
    | SMain.curve_elt _ _ _ _ _ u _ _ => embed z <> 0 /\ u * embed z = B * (embed x + t * embed z)
    end.

  Lemma above_infinity x z P : above x z P -> P = infinity <-> z == 0 [p].
  Proof. rewrite <- embed_0. destruct P; cbn [above]; [|split; [discriminate|]]; tauto. Qed.

  (** Montgomery's formulas compute the tangent law. *)
  Lemma above_double x z P : above x z P -> above (next_x x z) (next_z A x z) (add P P).
  Proof.
    pose proof B_not_0 as HB. destruct P as [|u v on_curve]; cbn [above SMain.add].
    { intros Hz. unfold next_z. push_embed. rewrite Hz. ring. }
    intros [Hz Hu]. destruct (quotient (embed x) _ Hz) as [w Hx].
    assert (Hw : u = B * (w + t)).
    { apply (cancel _ _ _ Hz). transitivity (u * embed z); [|rewrite Hu, Hx]; ring. }
    assert (Hv : v * v = B * B * B * w * (w * w + 3 * t * w + 1)).
    { cbn [SMain.pow] in on_curve. rewrite on_curve, Hw. unfold a, b. ring. }
    pose (z4 := embed z * embed z * embed z * embed z).
    assert (Hnext : B * B * B * embed (next_z A x z) = 4 * 4 * z4 * (v * v)).
    { unfold next_z, z4. push_embed. rewrite Hv, Hx, A_3t. ring. }
    destruct (SMain.Kdec theory u u) as [same|]; [|easy].
    destruct (SMain.Kdec theory v _) as [Hopp|Hopp]; cbn [above SMain.pow].
    - apply (SMain.Keq_opp_is_zero theory) in Hopp.
      apply (cancel (B * B * B)); [nonzero|]. rewrite Hnext, Hopp. ring.
    - assert (Hv0 : v <> 0) by (intros H; apply Hopp; rewrite H; ring). split.
      + intros H. apply (mul_not_0 (4 * 4 * z4) (v * v)); [nonzero..|].
        rewrite <- Hnext, H. ring.
      + apply (cancel (B * B * B)); [nonzero|].
        set (l := (3 * u * u + a) / (2 * v)).
        transitivity ((l * l - 2 * u) * (B * B * B * embed (next_z A x z))); [ring|].
        rewrite Hnext.
        transitivity (4 * z4 * ((3 * u * u + a) * (3 * u * u + a) - 4 * 2 * u * (v * v))).
        { unfold l. field_with_2. }
        unfold next_x, next_z, z4, a. push_embed. rewrite Hv, Hw, Hx, A_3t. ring.
  Qed.

  Local Close Scope F_scope.

  Lemma above_order r : forall x z P, above x z P -> has_order p A r x z ->
    forall j, (j <= r)%nat -> EGroup.gpow P E (2 ^ Z.of_nat j) = infinity <-> j = r.
  Proof.
    induction r as [|r IH]; intros x z P HP Hr [|j] Hj; try lia; cbn [has_order] in Hr.
    - change (2 ^ _) with 1.
      rewrite (EGroup.gpow_1 _ _ _ _ (in_E P)), (above_infinity x z) by assumption. tauto.
    - change (2 ^ _) with 1.
      rewrite (EGroup.gpow_1 _ _ _ _ (in_E P)), (above_infinity x z) by assumption. easy.
    - rewrite Nat2Z.inj_succ, Z.pow_succ_r, EGroup.gpow_gpow by (apply in_E || lia).
      change (EGroup.gpow P E 2) with (add P (add P infinity)). rewrite SMain.add_0_r.
      rewrite (IH _ _ _ (above_double _ _ _ HP) (proj2 Hr)); lia.
  Qed.

  (** Lagrange *)
  Lemma order_within_E r x z P :
    above x z P -> has_order p A (S r) x z -> 2 ^ Z.of_nat (S r) <= FGroup.g_order E.
  Proof.
    intros HP Hr. pose proof (above_order _ _ _ _ HP Hr) as Hpow.
    apply Z.divide_pos_le; [apply FGroup.g_order_pos|].
    rewrite <- (EGroup.order_div _ (SMain.ceqb theory) _ P E (2 ^ Z.of_nat (S r))).
    - apply EGroup.e_order_divide_g_order, in_E.
    - lia.
    - intros q Hq ->%prime_power_prime; [|lia|assumption|apply prime_2].
      rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.mul_comm, Z.div_mul by lia.
      intros H%Hpow; lia.
    - apply in_E.
    - now apply Hpow.
  Qed.

  Lemma lift_residue u : In (lift u) (residues p).
  Proof.
    destruct u as [u Hu]. pose proof (Z.mod_pos_bound u p p_positive).
    apply in_map_iff. exists (Z.to_nat u). rewrite in_seq. cbn. lia.
  Qed.

  Lemma E_counted : FGroup.g_order E <= count_points p (lift a) (lift b).
  Proof.
    unfold FGroup.g_order, count_points. cbn [E SMain.EFGroup FGroup.s SMain.FELLK length].
    rewrite SMain.mk_lelt_length, Nat2Z.inj_succ, Z.add_1_l, <- Z.succ_le_mono.
    set (counted := filter _ _). apply inj_le.
    rewrite <- (map_length (fun '(x, y) => (embed x, embed y)) counted).
    apply UList.ulist_incl_length.
    { apply (SMain.ELK_ulist theory); [apply GZnZ.uniq_all_znz|apply GZnZ.in_all_znz]. }
    intros [u v] H%(SMain.ELK_elt theory _ (GZnZ.in_all_znz p p_positive)).
    apply in_map_iff. exists (lift u, lift v). split; [now rewrite !embed_lift|].
    apply filter_In. split; [apply in_prod; apply lift_residue|].
    apply Z.eqb_eq, congruent_mod, embed_equal.
    rewrite Z.pow_2_r. replace (lift u ^ 3) with (lift u * (lift u * lift u)) by ring.
    push_embed. exact H.
  Qed.

  Lemma room_in_E size : size <= FGroup.g_order E -> room p size.
  Proof.
    intros H. pose proof p_positive. split.
    { rewrite H. etransitivity; [apply SMain.EFGroup_order|]. rewrite GZnZ.all_znz_length. lia. }
    intros hasse. pose proof E_counted. pose proof (Z.sqrt_nonneg (4 * p)).
    assert (Hsmooth : ~ (p | 4 * lift a ^ 3 + 27 * lift b ^ 2)).
    { intros Hzero%congruent_0%embed_0. apply nonsingular. rewrite <- Hzero, Z.pow_2_r.
      replace (lift a ^ 3) with (lift a * lift a * lift a) by ring. push_embed. ring. }
    specialize (hasse _ _ _ p_prime p_large Hsmooth). rewrite Z.pow_2_r in hasse.
    destruct (Z.le_gt_cases 0 (count_points p (lift a) (lift b) - (p + 1))); [|lia].
    apply Z.sqrt_le_square in hasse; lia.
  Qed.
End Group.

Section Chain.
  Context {prime_field : modulus}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).

  Theorem curve_of_chain A r x :
    ~ A * A - 4 == 0 [p] -> has_order p A (S (S r)) x 1 -> room p (2 ^ Z.of_nat (S (S r))).
  Proof.
    intros smooth Hr.
    destruct (quotient (embed A) 3%F (proj2 (proj2 small_constants))) as [t At].
    pose (B := (embed x * (embed x * embed x + 3 * t * embed x + 1))%F).
    assert (HB : B <> 0%F).
    { intros H. apply (proj1 (proj2 Hr)), embed_0. transitivity (4 * 4 * B)%F; [|rewrite H; ring].
      unfold next_z, B. push_embed. rewrite At. ring. }
    pose (twist := Build_curve _ A t B At HB smooth).
    apply room_in_E. unshelve eapply (order_within_E _ x 1
      (SMain.curve_elt _ _ _ _ _ (B * (embed x + t))%F (B * B)%F _)); [| |exact Hr].
    - cbn [SMain.pow]. unfold a, b. cbn [twist Curve.t Curve.B]. unfold B. ring.
    - cbn [above twist Curve.t Curve.B]. rewrite embed_1. split; [nonzero|ring].
  Qed.
End Chain.
