(** The group law in the coordinates of B y^2 = x^3 + A x^2 + x: chords, and the recovery of y. *)

From Coq Require Import ZArith Lia Field.
From Coqprime Require GZnZ SMain FGroup EGroup.
From JK Require Import Basics Residues Curve Multiples.

Section Montgomery.
  Context {prime_field : modulus} {twist : curve}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).

  #[export] Instance points : abelian := {|
    G := point; zero := infinity; plus := add; negative := SMain.opp theory;
    equal := SMain.ceqb theory;
    plus_assoc := SMain.add_assoc theory; plus_comm := SMain.add_comm theory;
    plus_zero := SMain.add_0_r theory; plus_negative := SMain.add_opp theory |}.

  Lemma multiple_gpow c (P : G) : (0 <= c)%Z -> c [*] P = EGroup.gpow P E c.
  Proof. intros Hc. rewrite multiple_iter by assumption. now destruct c. Qed.

  Lemma lagrange (P : G) : FGroup.g_order E [*] P = zero.
  Proof.
    rewrite multiple_gpow by apply Z.lt_le_incl, FGroup.g_order_pos.
    apply (EGroup.fermat_gen _ (SMain.ceqb theory)), in_E.
  Qed.

  Local Open Scope F_scope.

  Definition on_curve (x y : Fp) : Prop := B * y * y = x * (x * x + 3 * t * x + 1).

  (** P is the point (x, y). *)
  Definition sits (x y : Fp) (P : G) : Prop :=
    match P with
    | SMain.inf_elt _ _ _ _ _ => False
    | SMain.curve_elt _ _ _ _ _ u v _ => u = B * (x + t) /\ v = B * B * y
    end.

  Lemma equation x y : on_curve x y <->
    let u := B * (x + t) in B * B * y * (B * B * y) = u * (u * u) + a * u + b.
  Proof.
    pose proof B_not_0. cbv zeta.
    replace (B * B * y * _) with (B * B * B * (B * y * y)) by ring.
    replace (_ + b) with (B * B * B * (x * (x * x + 3 * t * x + 1))) by (unfold a, b; ring).
    split; [now intros ->|apply cancel; nonzero].
  Qed.

  Lemma sits_on_curve x y P : sits x y P -> on_curve x y.
  Proof. destruct P as [|u v H]; [easy|]. intros [-> ->]. now apply equation. Qed.

  (** The point (x, y), if that is on the curve. *)
  Definition point_at (x y : Fp) : G :=
    match SMain.Kdec theory (B * y * y) (x * (x * x + 3 * t * x + 1)) with
    | left H => SMain.curve_elt _ _ _ _ _ (B * (x + t)) (B * B * y) (proj1 (equation x y) H)
    | right _ => zero
    end.

  Lemma sits_point_at x y : on_curve x y -> sits x y (point_at x y).
  Proof. unfold point_at. now destruct (SMain.Kdec _ _ _). Qed.

  Lemma sits_negative x y P : sits x y P -> sits x (- y) (negative P).
  Proof. destruct P; [easy|]. intros [Hu Hv]. split; [assumption|]. rewrite Hv. ring. Qed.

  Lemma sits_once x y x' y' P : sits x y P -> sits x' y' P -> x = x' /\ y = y'.
  Proof.
    pose proof B_not_0. destruct P as [|u v on]; [easy|]. intros [Hu Hv] [Hu' Hv']. split.
    - apply (cancel B); [assumption|]. transitivity (u - B * t); [rewrite Hu|rewrite Hu']; ring.
    - apply (cancel (B * B)); [nonzero|congruence].
  Qed.

  Lemma same_x x y y' P Q : sits x y P -> sits x y' Q -> Q = P \/ Q = negative P.
  Proof.
    destruct P, Q; try easy. intros [Hu _] [Hu' _]. apply (SMain.curve_elt_opp theory). congruence.
  Qed.

  Lemma chord x1 y1 x2 y2 P Q : sits x1 y1 P -> sits x2 y2 Q -> x2 - x1 <> 0 ->
    let slope := (y2 - y1) / (x2 - x1) in let x3 := B * slope * slope - 3 * t - x1 - x2 in
    sits x3 (slope * (x1 - x3) - y1) (P [+] Q).
  Proof.
    pose proof B_not_0. destruct P as [|u1 v1 on1], Q as [|u2 v2 on2]; try easy.
    intros [Hu1 Hv1] [Hu2 Hv2] Hx. cbn [plus points SMain.add].
    assert (Hu : u2 - u1 = B * (x2 - x1)) by (rewrite Hu1, Hu2; ring).
    destruct (SMain.Kdec theory u1 u2) as [same|]; cbn [sits SMain.pow].
    - destruct (mul_not_0 B (x2 - x1)); [assumption..|]. rewrite <- Hu, same. ring.
    - rewrite Hu, Hu1, Hu2, Hv1, Hv2. split; now field.
  Qed.

  (** The x of P + Q, times (x2 - x1)^2. This holds when Q = P too. *)
  Lemma x_of_sum x1 y1 x2 y2 x3 y3 P Q : sits x1 y1 P -> sits x2 y2 Q -> sits x3 y3 (P [+] Q) ->
    (x2 - x1) * (x2 - x1) * x3 =
    (x1 * x2 + 1) * (x1 + x2 + 2 * (3 * t)) - 2 * (3 * t) - 2 * B * y1 * y2.
  Proof.
    intros HP HQ Hsum.
    transitivity (B * (y2 - y1) * (y2 - y1) - (x2 - x1) * (x2 - x1) * (3 * t + x1 + x2)).
    - destruct (SMain.Kdec theory x2 x1) as [->|Hx%difference_not_0].
      + destruct (same_x _ _ _ _ _ HP HQ) as [-> | ->]; [|now rewrite plus_negative in Hsum].
        destruct (sits_once _ _ _ _ _ HP HQ) as [_ ->]. ring.
      + destruct (sits_once _ _ _ _ _ Hsum (chord _ _ _ _ _ _ HP HQ Hx)) as [-> _]. now field.
    - replace (B * (y2 - y1) * _) with (B * y1 * y1 + B * y2 * y2 - 2 * B * y1 * y2) by ring.
      rewrite (sits_on_curve _ _ _ HP), (sits_on_curve _ _ _ HQ). ring.
  Qed.

  (** Montgomery's relation between the x of P, Q, P + Q and P - Q. *)
  Lemma sum_and_difference x1 y1 x2 y2 x3 y3 x4 y4 P Q :
    sits x1 y1 P -> sits x2 y2 Q -> sits x3 y3 (P [+] Q) -> sits x4 y4 (P [+] negative Q) ->
    x2 - x1 <> 0 -> (x2 - x1) * (x2 - x1) * x3 * x4 = (x1 * x2 - 1) * (x1 * x2 - 1).
  Proof.
    intros HP HQ Hsum Hdifference Hx. apply (cancel ((x2 - x1) * (x2 - x1))); [nonzero|].
    transitivity (((x2 - x1) * (x2 - x1) * x3) * ((x2 - x1) * (x2 - x1) * x4)); [ring|].
    rewrite (x_of_sum _ _ _ _ _ _ _ _ HP HQ Hsum).
    rewrite (x_of_sum _ _ _ _ _ _ _ _ HP (sits_negative _ _ _ HQ) Hdifference).
    set (g := _ - 2 * (3 * t)). transitivity (g * g - 4 * (B * y1 * y1) * (B * y2 * y2)); [ring|].
    rewrite (sits_on_curve _ _ _ HP), (sits_on_curve _ _ _ HQ). unfold g. ring.
  Qed.
End Montgomery.
