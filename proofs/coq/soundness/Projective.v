(** Points by their x alone, as (X : Z): the ladder's two formulas are the group law. *)

From Coq Require Import ZArith Lia Field.
From Coqprime Require GZnZ SMain.
From JK Require Import Basics Doubling Residues Curve Multiples Montgomery.

Section Projective.
  Context {prime_field : modulus} {twist : curve}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).
  Local Open Scope F_scope.

  (** X / Z is the x of P. Unlike [above], this excludes (0 : 0). *)
  Variant over (X Z : Fp) (P : G) : Prop :=
    | over_infinity : P = zero -> X <> 0 -> Z = 0 -> over X Z P
    | over_finite x y : sits x y P -> Z <> 0 -> X = x * Z -> over X Z P.

  Lemma sits_over x y P : sits x y P -> over x 1 P.
  Proof. intros H. apply (over_finite _ _ _ x y); [assumption|nonzero|ring]. Qed.

  Lemma over_above X Z P :
    over (embed X) (embed Z) P <-> above X Z P /\ ~ (embed X = 0 /\ embed Z = 0).
  Proof.
    pose proof B_not_0. split.
    - intros [-> HX HZ|x y HP HZ HX]; (split; [|tauto]); [assumption|].
      destruct P; [easy|]. split; [assumption|]. rewrite (proj1 HP), HX. ring.
    - destruct P as [|u v on]; cbn [above]; [intros; apply over_infinity; tauto|].
      intros [[HZ Hu] _]. apply (over_finite _ _ _ (u / B - t) (v / (B * B))); [|assumption|].
      + split; now field.
      + transitivity (u * embed Z / B - t * embed Z); [rewrite Hu|]; now field.
  Qed.

  Lemma over_double X Z P : over (embed X) (embed Z) P ->
    over (embed (next_x X Z)) (embed (next_z A X Z)) (P [+] P).
  Proof.
    rewrite !over_above, !embed_0. intros [H Hpoint]. split; [now apply above_double|].
    intros [HX HZ]. pose proof p_large.
    apply Hpoint, (next_is_point p A p_prime); [lia|apply smooth|assumption..].
  Qed.

  (** The only halves of (0, 0) have x = 1 or -1. *)
  Lemma x_of_double x1 y1 x y P : sits x1 y1 P -> sits x y (P [+] P) -> x <> 0 -> x1 * x1 - 1 <> 0.
  Proof.
    intros H%sits_over Hdouble Hx H1. rewrite <- (embed_lift x1), <- embed_1 in H.
    apply over_double in H as [Hzero _ _|x' y' H HZ HX]; [now rewrite Hzero in Hdouble|].
    destruct (sits_once _ _ _ _ _ Hdouble H) as [<- _]. apply (mul_not_0 _ _ Hx HZ).
    rewrite <- HX. transitivity (4 * (x1 * x1 - 1) * (x1 * x1 - 1)); [|rewrite H1; ring].
    unfold next_x. push_embed. ring.
  Qed.

  (** The differential addition is exact, provided that the difference is finite and not (0, 0). *)
  Lemma over_sum X Z U W x y P Q :
    over X Z P -> over U W Q -> sits x y (P [+] negative Q) -> x <> 0 ->
    over (4 * ((X * U - Z * W) * (X * U - Z * W))) (4 * x * ((X * W - Z * U) * (X * W - Z * U)))
      (P [+] Q).
  Proof.
    intros [-> HX ->|x1 y1 HP HZ ->] [-> HU ->|x2 y2 HQ HW ->] HD Hx; [easy|..].
    - rewrite zero_plus in *. destruct (sits_once _ _ _ _ _ HD (sits_negative _ _ _ HQ)) as [<- _].
      apply (over_finite _ _ _ x y2); [assumption| |ring].
      replace (X * W - _) with (X * W) by ring. nonzero.
    - change (negative zero) with zero in HD. rewrite plus_zero in *.
      apply (over_finite _ _ _ x y); [assumption| |].
      + replace (_ * (_ - _)) with (Z * U * (Z * U)) by ring. nonzero.
      + destruct (sits_once _ _ _ _ _ HD HP) as [<- _]. ring.
    - replace (x1 * Z * (x2 * W) - _) with (Z * W * (x1 * x2 - 1)) by ring.
      replace ((x1 * Z * W - _) * _) with (Z * W * Z * W * ((x2 - x1) * (x2 - x1))) by ring.
      destruct (SMain.Kdec theory x2 x1) as [->|Hapart%difference_not_0].
      + destruct (same_x _ _ _ _ _ HP HQ) as [-> | ->]; [now rewrite plus_negative in HD|].
        change (negative (negative P)) with (SMain.opp theory (SMain.opp theory P)) in HD.
        rewrite SMain.opp_opp in HD. pose proof (x_of_double _ _ _ _ _ HP HD Hx).
        apply over_infinity; [apply plus_negative|nonzero|ring].
      + pose proof (chord _ _ _ _ _ _ HP HQ Hapart) as Hsum. cbv zeta in Hsum.
        apply (over_finite _ _ _ _ _ Hsum); [nonzero|].
        transitivity (4 * Z * W * Z * W * ((x1 * x2 - 1) * (x1 * x2 - 1))); [ring|].
        rewrite <- (sum_and_difference _ _ _ _ _ _ _ _ _ _ HP HQ Hsum HD Hapart). ring.
  Qed.
End Projective.
