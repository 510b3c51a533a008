(** E_a modulo a prime l that does not divide 14a: doubling never makes (0 : 0), and an order of
    2^r needs 2^r <= 2l + 1. Here -7 need not be a square modulo l. *)

From Coq Require Import ZArith Znumtheory Lia Setoid.
From JK Require Import Basics Doubling Curve Norms Weierstrass.
From JK Require Residues.
Local Open Scope Z_scope.

Section Reduction.
  Context (l a : Z) (l_prime : prime l) (good : ~ 14 * a == 0 [l]).

  Let split_0 s t := product_0 l s t l_prime.

  Ltac unit_modulo_l :=
    destruct (small_units l a good) as (? & ? & ?); now repeat apply product_not_0.

  (** Only infinity and the roots of the cubic double to infinity. *)
  Lemma next_Z_0 X Z : next_Z a X Z == 0 [l] -> Z == 0 [l] \/ cubic a X Z == 0 [l].
  Proof.
    intros [[H|]%split_0|]%split_0; [|tauto..].
    exfalso. revert H. change 4 with (2 * 2). unit_modulo_l.
  Qed.

  (** The resultant of the two doubling polynomials is a unit. *)
  Lemma doubling_on_E_is_point X Z :
    next_X a X Z == 0 [l] -> next_Z a X Z == 0 [l] -> X == 0 [l] /\ Z == 0 [l].
  Proof.
    intros HX HZ. enough (H : Z == 0 [l]).
    { split; [|assumption]. assert (H4 : X * X * (X * X) == 0 [l]).
      { rewrite <- HX. unfold next_X. rewrite H. by_ring. }
      apply split_0 in H4 as [H2|H2]; apply split_0 in H2; tauto. }
    apply next_Z_0 in HZ as [|Hcubic]; [assumption|].
    pose (W := a * Z). pose (slope := 3 * X * X - 35 * W * W).
    assert (Hslope : slope == 0 [l]).
    { assert (H : slope * slope == 0 [l]); [|apply split_0 in H; tauto].
      rewrite <- HX. apply (by_multiple Hcubic (8 * X)). unfold slope, W, next_X, cubic. ring. }
    destruct (Zdivide_dec l Z) as [|HZ]; [now apply congruent_0|]. rewrite <- congruent_0 in HZ.
    assert (H : ~ 2 * 2 * 2 * 2 * 2 * 2 * 2 * 7 * 7 * W * W * W * W == 0 [l]) by unit_modulo_l.
    contradict H.
    transitivity (350 * W * W * slope + (15 * X - 63 * W) * (3 * cubic a X Z - X * slope));
      [unfold slope, W, cubic|rewrite Hslope, Hcubic]; by_ring.
  Qed.

  (** At a root of the cubic, this product is the discriminant. *)
  Lemma discriminant_not_0 gamma : cubic a gamma 1 == 0 [l] ->
    let slope := 3 * gamma * gamma - 35 * a * a in
    ~ slope * slope * (3 * gamma * gamma - 140 * a * a) == 0 [l].
  Proof.
    intros Hroot slope Hzero. pose (u := 2 * 7 * a * a).
    assert (H : ~ 2 * 2 * 2 * 2 * 2 * u * u * u == 0 [l]) by unit_modulo_l. apply H.
    rewrite <- Hzero. apply (by_multiple Hroot (-27 * (cubic a gamma 1 + 196 * a * a * a))).
    unfold u, slope, cubic. ring.
  Qed.

  (** A point of order 4 gives a Montgomery form: gamma is its double, and 1/B is x - gamma. *)
  Lemma form_of_order_4 X Z : order_on_E l a 2 X Z ->
    exists A B gamma, montgomery_form l a A B gamma /\ ~ A * A - 4 == 0 [l].
  Proof.
    intros (HZ & HZ' & [|Hcubic]%next_Z_0); [easy|].
    destruct (inverse_exists l _ l_prime HZ') as [u Hu]. pose (gamma := u * next_X a X Z).
    assert (Hroot : cubic a gamma 1 == 0 [l]).
    { transitivity (cubic a gamma (u * next_Z a X Z)); [unfold cubic; now rewrite Hu|].
      apply (by_multiple Hcubic (u * u * u)). unfold gamma, cubic. ring. }
    pose proof (discriminant_not_0 gamma Hroot) as Hsmooth. cbv zeta in Hsmooth.
    set (slope := 3 * gamma * gamma - 35 * a * a) in *. pose (t := X - gamma * Z).
    assert (Hsquare : t * t == slope * Z * Z [l]).
    { apply congruent_sub.
      assert (H : (t * t - slope * Z * Z) * (t * t - slope * Z * Z) == 0 [l]);
        [|apply split_0 in H; tauto].
      transitivity (next_X a X Z - gamma * next_Z a X Z).
      - apply (by_multiple Hroot ((8 * X + 4 * gamma * Z) * Z * Z * Z)).
        clearbody gamma. unfold t, slope, next_X, next_Z, cubic. ring.
      - apply (by_multiple Hu (- next_X a X Z)). unfold gamma. ring. }
    destruct (inverse_exists l t l_prime) as [v Hv].
    { intros Ht. rewrite Ht in Hsquare. symmetry in Hsquare. revert Hsquare.
      repeat apply product_not_0; try assumption. intros H. apply Hsmooth. now rewrite H. }
    assert (HB : v * Z * (v * Z) * slope == 1 [l]).
    { transitivity (v * t * (v * t)); [|now rewrite Hv].
      apply (by_multiple Hsquare (- v * v)). ring. }
    exists (3 * gamma * (v * Z)), (v * Z), gamma. split; [now split|].
    intros Hsingular. apply Hsmooth.
    transitivity (- slope * slope * slope * (3 * gamma * (v * Z) * (3 * gamma * (v * Z)) - 4));
      [|rewrite Hsingular; by_ring].
    apply (by_multiple HB (9 * gamma * gamma * slope * slope)). unfold slope. ring.
  Qed.

  (** In that form, Curve.v counts the points. *)
  Theorem order_on_E_bound r X : 3 < l ->
    order_on_E l a (S (S r)) X 1 -> 2 ^ Z.of_nat (S (S r)) <= 2 * l + 1.
  Proof.
    intros Hl Horder.
    assert (exists X' Z', order_on_E l a 2 X' Z') as (X' & Z' & H4).
    { revert X Horder. generalize 1. induction r as [|r IH]; intros Z X H; [eauto|].
      exact (IH _ _ (proj2 H)). }
    destruct (form_of_order_4 _ _ H4) as (A & B & gamma & Hform & Hsmooth).
    apply (same_order l a A B gamma l_prime ltac:(lia) Hform) in Horder.
    apply (@curve_of_chain (Residues.Build_modulus l l_prime Hl) A r _ Hsmooth Horder).
  Qed.
End Reduction.
