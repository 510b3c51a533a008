(** Montgomery's x-only doubling modulo a prime, as polynomials. No curve appears yet. *)

From Coq Require Import ZArith Znumtheory Lia Setoid.
From JK Require Import Basics.
Local Open Scope Z_scope.

Definition next_x (x z : Z) : Z := 4 * ((x * x - z * z) * (x * x - z * z)).
Definition next_z (A x z : Z) : Z := 16 * (z * (x * (x * x + A * x * z + z * z))).

(** Modulo p, doubling (x : z) first gives z = 0 after r steps. *)
Fixpoint has_order (p A : Z) (r : nat) (x z : Z) : Prop :=
  match r with
  | O => z == 0 [p]
  | S r => ~ z == 0 [p] /\ has_order p A r (next_x x z) (next_z A x z)
  end.

Section Modulo_p.
  Context (p A : Z) (p_prime : prime p).

  Lemma has_order_scale r : forall c x z x' z',
    ~ c == 0 [p] -> x' == c * x [p] -> z' == c * z [p] ->
    has_order p A r x z -> has_order p A r x' z'.
  Proof.
    induction r as [|r IH]; intros c x z x' z' Hc Hx Hz; cbn [has_order].
    - intros H. rewrite Hz, H. by_ring.
    - intros [Hz0 H]. split; [rewrite Hz; now apply product_not_0|].
      revert H. apply (IH (c * c * c * c)); [now repeat apply product_not_0|..];
        unfold next_x, next_z; rewrite Hx, Hz; by_ring.
  Qed.

  Lemma has_order_congruent r x z x' z' :
    x' == x [p] -> z' == z [p] -> has_order p A r x z -> has_order p A r x' z'.
  Proof.
    intros Hx Hz. apply (has_order_scale r 1); rewrite ?Z.mul_1_l; try assumption.
    apply small_not_0. pose proof (prime_ge_2 p p_prime). lia.
  Qed.

  (** Once z is 0 it stays 0. So the checker need look only at the last two values. *)
  Lemma has_order_back r x z :
    has_order p A (S r) (next_x x z) (next_z A x z) -> has_order p A (S (S r)) x z.
  Proof.
    intros H. split; [|exact H]. intros Hz. apply (proj1 H). unfold next_z. rewrite Hz. by_ring.
  Qed.

  (** On a nonsingular curve, doubling never makes (0 : 0). *)
  Lemma next_is_point x z : 2 < p -> ~ A * A - 4 == 0 [p] ->
    next_x x z == 0 [p] -> next_z A x z == 0 [p] -> x == 0 [p] /\ z == 0 [p].
  Proof.
    intros Hp Hsmooth Hx Hz.
    assert (H2 : ~ 2 == 0 [p]) by (apply small_not_0; lia).
    assert (H4 : ~ 4 == 0 [p]) by now apply (product_not_0 p 2 2).
    assert (H16 : ~ 16 == 0 [p]) by now apply (product_not_0 p 4 4).
    pose proof (fun a b => product_0 p a b p_prime) as split_0.
    assert (Hsquares : x * x == z * z [p]).
    { apply congruent_sub. apply (split_0 4) in Hx as [|Hx%split_0]; tauto. }
    assert (Hboth : x == 0 [p] <-> z == 0 [p]).
    { split; intros H; [symmetry in Hsquares|]; rewrite H in Hsquares;
        apply split_0 in Hsquares; tauto. }
    apply (split_0 16) in Hz as [|[|[|Hz]%split_0]%split_0]; [tauto..|].
    assert (H : (A * A - 4) * (x * x * (z * z)) == 0 [p]).
    { transitivity ((x * x + A * x * z + z * z) * (A * x * z - x * x - z * z)
                    + (x * x - z * z) * (x * x - z * z)); [by_ring|].
      rewrite Hz, Hsquares. by_ring. }
    apply split_0 in H as [|[H%split_0|H%split_0]%split_0]; tauto.
  Qed.
End Modulo_p.

(** Modulo 3 there is no short Weierstrass form, and no need for one: no order exceeds 4. *)
Lemma order_modulo_3 A r x : has_order 3 A r x 1 -> (r <= 2)%nat.
Proof.
  destruct r as [|[|[|r]]]; try lia. intros (_ & H1 & H2 & _). exfalso.
  assert (Hx : x == 0 [3] \/ x == 1 [3] \/ x == 2 [3]).
  { rewrite !congruent_mod. pose proof (Z.mod_pos_bound x 3). cbn. lia. }
  destruct Hx as [Hx|Hx].
  - apply H1. unfold next_z. rewrite Hx. by_ring.
  - assert (H : next_x x 1 == 0 [3]).
    { unfold next_x. destruct Hx as [-> | ->]; now apply congruent_mod. }
    apply H2. unfold next_z at 1. rewrite H. by_ring.
Qed.
