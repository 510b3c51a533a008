(** The field of p elements, for a prime p > 3, and the map from Z onto it. *)

From Coq Require Import ZArith Znumtheory Lia Field.
From Coqprime Require GZnZ.
From JK Require Import Basics.
Local Open Scope Z_scope.

Class modulus := { p : Z; p_prime : prime p; p_large : 3 < p }.

Declare Scope F_scope.
Delimit Scope F_scope with F.
Notation Fp := (GZnZ.znz p).
Notation lift := (GZnZ.val p).
Notation "0" := (GZnZ.zero p) : F_scope.
Notation "1" := (GZnZ.one p) : F_scope.
Infix "+" := (GZnZ.add p) : F_scope.
Infix "-" := (GZnZ.sub p) : F_scope.
Infix "*" := (GZnZ.mul p) : F_scope.
Notation "- u" := (GZnZ.opp p u) : F_scope.
Infix "/" := (GZnZ.div p) : F_scope.
Notation "2" := (1 + 1)%F : F_scope.
Notation "3" := (2 + 1)%F : F_scope.
Notation "4" := (2 * 2)%F : F_scope.
Notation "27" := (3 * 3 * 3)%F : F_scope.

Section Embedding.
  Context {prime_field : modulus}.

  Lemma p_positive : 0 < p.
  Proof. pose proof p_large. lia. Qed.

  Definition embed (a : Z) : Fp := GZnZ.mkznz p _ (GZnZ.modz p a).

  Lemma embed_equal a b : embed a = embed b <-> a == b [p].
  Proof. rewrite congruent_mod. split; [apply (GZnZ.znz_inj p)|apply GZnZ.zirr]. Qed.

  Lemma embed_0 a : embed a = 0%F <-> a == 0 [p].
  Proof. apply embed_equal. Qed.

  Lemma embed_lift u : embed (lift u) = u.
  Proof. destruct u. now apply GZnZ.zirr. Qed.

  Lemma embed_add a b : embed (a + b) = (embed a + embed b)%F.
  Proof. apply GZnZ.zirr, Zplus_mod. Qed.

  Lemma embed_sub a b : embed (a - b) = (embed a - embed b)%F.
  Proof. apply GZnZ.zirr, Zminus_mod. Qed.

  Lemma embed_mul a b : embed (a * b) = (embed a * embed b)%F.
  Proof. apply GZnZ.zirr, Zmult_mod. Qed.

  Lemma embed_1 : embed 1 = 1%F.
  Proof. reflexivity. Qed.
End Embedding.

(* Unfolding these would only slow the tactics down. *)
Global Opaque embed GZnZ.zero GZnZ.one GZnZ.add GZnZ.sub GZnZ.mul GZnZ.div GZnZ.opp GZnZ.inv.

Ltac push_embed :=
  change 27 with (3 * 3 * 3); change 16 with (4 * 4); change 4 with (2 * 2);
  change 3 with (2 + 1); change 2 with (1 + 1);
  repeat rewrite ?embed_add, ?embed_sub, ?embed_mul; rewrite ?embed_lift, ?embed_1.

Section Arithmetic.
  Context {prime_field : modulus}.
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).
  Local Open Scope F_scope.

  Lemma mul_not_0 u v : u <> 0 -> v <> 0 -> u * v <> 0.
  Proof.
    intros Hu Hv H. apply Hv. transitivity (u * v / u); [|rewrite H]; now field.
  Qed.

  Lemma cancel c u v : c <> 0 -> c * u = c * v -> u = v.
  Proof. intros Hc H. transitivity (c * u / c); [|rewrite H]; now field. Qed.

  Lemma quotient u c : c <> 0 -> exists v, u = c * v.
  Proof. intros Hc. exists (u / c). now field. Qed.

  Lemma small_constants : 1 <> 0 /\ 2 <> 0 /\ 3 <> 0.
  Proof.
    rewrite <- embed_1, <- !embed_add, !embed_0.
    pose proof p_large. repeat split; apply small_not_0; lia.
  Qed.

  Lemma difference_not_0 u v : u <> v -> u - v <> 0.
  Proof. intros Huv H. apply Huv. transitivity (u - v + v); [|rewrite H]; ring. Qed.

  Definition is_0 (u : Fp) : bool := (lift u =? 0)%Z.

  Lemma is_0_spec u : is_0 u = true <-> u = 0.
  Proof.
    unfold is_0. rewrite Z.eqb_eq. split; [|now intros ->].
    intros H. rewrite <- (embed_lift u), H. now apply embed_0.
  Qed.
End Arithmetic.

Ltac nonzero := repeat apply mul_not_0; solve [assumption|apply small_constants].

(** [field] would evaluate a 2 in a denominator, so it gets a variable in its place. *)
Ltac field_with_2 :=
  generalize (proj1 (proj2 small_constants)); generalize 2%F; intros; field; repeat split; nonzero.
