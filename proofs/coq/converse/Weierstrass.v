(** Doubling x on E_a : y^2 = x^3 - 35 a^2 x - 98 a^3. Modulo a prime, every Montgomery form of E_a
    gives a point the order that it has on E_a. So either square root of -7 serves. *)

From Coq Require Import ZArith Znumtheory Lia Setoid.
From JK Require Import Basics Doubling Norms Gauss.
Local Open Scope Z_scope.

Definition cubic (a X Z : Z) := X * X * X - 35 * a * a * X * Z * Z - 98 * a * a * a * Z * Z * Z.

Definition next_X (a X Z : Z) :=
  X * X * X * X + 70 * a * a * X * X * Z * Z + 784 * a * a * a * X * Z * Z * Z +
  1225 * a * a * a * a * Z * Z * Z * Z.
Definition next_Z (a X Z : Z) := 4 * Z * cubic a X Z.

(** Modulo p, doubling (X : Z) on E_a first gives Z = 0 after r steps. *)
Fixpoint order_on_E (p a : Z) (r : nat) (X Z : Z) : Prop :=
  match r with
  | O => Z == 0 [p]
  | S r => ~ Z == 0 [p] /\ order_on_E p a r (next_X a X Z) (next_Z a X Z)
  end.

(** Modulo p, x -> B (x - gamma) takes E_a to the Montgomery curve of A. *)
Record montgomery_form (p a A B gamma : Z) : Prop := {
  form_A : A == 3 * gamma * B [p];
  form_B : B * B * (3 * gamma * gamma - 35 * a * a) == 1 [p];
  form_gamma : cubic a gamma 1 == 0 [p] }.

Lemma has_order_rescaled p A r c x z x' z' : prime p -> ~ c == 0 [p] ->
  x' == c * x [p] -> z' == c * z [p] -> has_order p A r x' z' <-> has_order p A r x z.
Proof.
  intros Hp Hc Hx Hz. split; [|now apply (has_order_scale p A Hp r c)].
  rewrite congruent_0 in Hc. destruct (rel_prime_bezout _ _ (prime_rel_prime p Hp c Hc)) as [s t H].
  assert (Hone : t * c == 1 [p]) by (exists (- s); lia). pose proof (prime_ge_2 p Hp).
  apply (has_order_scale p A Hp r t).
  - intros Ht. apply (small_not_0 p 1); [lia|]. now rewrite <- Hone, Ht.
  - rewrite Hx, Z.mul_assoc, Hone. by_ring.
  - rewrite Hz, Z.mul_assoc, Hone. by_ring.
Qed.

Section Form.
  Context (p a A B gamma : Z) (p_prime : prime p) (p_odd : 2 < p).
  Context (form : montgomery_form p a A B gamma).

  Lemma form_cubic X Z : let x := B * (X - gamma * Z) in
    x * (x * x + A * x * Z + Z * Z) == B * B * B * cubic a X Z [p].
  Proof.
    destruct form as [HA HB Hgamma]. intros x. rewrite HA.
    transitivity (B * B * B * (cubic a X Z - cubic a gamma 1 * Z * Z * Z)).
    - apply (by_multiple HB (- x * Z * Z)). unfold x, cubic. ring.
    - rewrite Hgamma. by_ring.
  Qed.

  Lemma form_next_x X Z : next_x (B * (X - gamma * Z)) Z ==
    4 * B * B * B * (B * (next_X a X Z - gamma * next_Z a X Z)) [p].
  Proof.
    destruct form as [_ HB Hgamma]. unfold next_x. set (x := B * (X - gamma * Z)).
    assert (H : x * x - Z * Z == x * x - B * B * (3 * gamma * gamma - 35 * a * a) * Z * Z [p]).
    { rewrite HB. by_ring. }
    rewrite H. apply (by_multiple Hgamma (4 * B * B * B * B * (8 * X + 4 * gamma * Z) * Z * Z * Z)).
    unfold x, next_X, next_Z, cubic. ring.
  Qed.

  Lemma form_B_unit : ~ B == 0 [p].
  Proof.
    intros H. apply (small_not_0 p 1); [lia|]. rewrite <- (form_B _ _ _ _ _ form), H. by_ring.
  Qed.

  Theorem same_order r X Z :
    has_order p A r (B * (X - gamma * Z)) Z <-> order_on_E p a r X Z.
  Proof.
    revert X Z. induction r as [|r IH]; intros X Z; cbn [has_order order_on_E]; [reflexivity|].
    rewrite <- IH. apply and_iff_compat_l.
    apply (has_order_rescaled p A r (2 * 2 * B * B * B) _ _ _ _ p_prime).
    - repeat apply product_not_0; auto using form_B_unit; apply small_not_0; lia.
    - apply form_next_x.
    - unfold next_z, next_Z. rewrite (form_cubic X Z). by_ring.
  Qed.
End Form.

(** The paper's form, for any square root d of -7. *)
Section Paper.
  Context (p a d A B gamma : Z) (p_prime : prime p) (good : ~ 14 * a == 0 [p]).
  Context (root : d * d == -7 [p]) (A_value : 8 * A == -15 - 3 * d [p]).
  Context (B_value : 56 * a * B == 7 + 3 * d [p]) (gamma_value : 2 * gamma == (-7 + d) * a [p]).

  Lemma small_units : ~ 2 == 0 [p] /\ ~ 7 == 0 [p] /\ ~ a == 0 [p].
  Proof.
    change 14 with (2 * 7) in good. repeat split; intros H; apply good; rewrite H; by_ring.
  Qed.

  Ltac multiply_by c :=
    destruct small_units as (? & ? & ?);
    apply (cancel_factor p c _ _ p_prime); [now repeat apply product_not_0|].

  Lemma paper_form : montgomery_form p a A B gamma.
  Proof.
    split.
    - multiply_by (2 * 2 * 2 * 2 * 7 * a).
      transitivity (14 * a * (8 * A)); [by_ring|].
      transitivity (3 * (2 * gamma) * (56 * a * B)); [|by_ring].
      rewrite A_value, gamma_value, B_value. apply (by_multiple root (-9 * a)). ring.
    - multiply_by (2 * 2 * 2 * 2 * 7 * a * (2 * 2 * 2 * 2 * 7 * a)).
      transitivity (56 * a * B * (56 * a * B) * (3 * (2 * gamma) * (2 * gamma) - 140 * a * a));
        [by_ring|].
      rewrite gamma_value, B_value.
      apply (by_multiple root (a * a * (27 * d * d - 252 * d - 1743))). ring.
    - multiply_by (2 * 2 * 2). transitivity (cubic a (2 * gamma) 2); unfold cubic; [by_ring|].
      rewrite gamma_value. apply (by_multiple root (a * a * a * (d - 21))). ring.
  Qed.

  (** 64 (A^2 - 4) = 90 d - 94, whose norm is 2^16. *)
  Lemma paper_smooth : ~ A * A - 4 == 0 [p].
  Proof.
    intros Hsingular. destruct small_units as [Htwo _].
    assert (H4 : ~ 4 == 0 [p]) by now apply (product_not_0 p 2 2).
    assert (H16 : ~ 16 == 0 [p]) by now apply (product_not_0 p 4 4).
    apply (product_not_0 p (16 * 16) (16 * 16) p_prime); [now apply product_not_0..|].
    transitivity ((256 - 8 * A * (8 * A)) * (90 * d + 94)).
    - rewrite A_value. apply (by_multiple root (810 * d + 8946)). ring.
    - apply (by_multiple Hsingular (-64 * (90 * d + 94))). ring.
  Qed.
End Paper.
