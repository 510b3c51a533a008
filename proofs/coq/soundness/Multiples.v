(** Integer multiples in an abelian group. *)

From Coq Require Import ZArith Znumtheory Zpow_facts Lia.
From JK Require Import Basics.
Local Open Scope Z_scope.

Class abelian := {
  G : Set; zero : G; plus : G -> G -> G; negative : G -> G;
  equal : forall P Q : G, {P = Q} + {P <> Q};
  plus_assoc : forall P Q R, plus P (plus Q R) = plus (plus P Q) R;
  plus_comm : forall P Q, plus P Q = plus Q P;
  plus_zero : forall P, plus P zero = P;
  plus_negative : forall P, plus P (negative P) = zero }.

Infix "[+]" := plus (at level 50, left associativity).

(** [Z.iter] of a negative count does nothing, so one of the two terms is zero. *)
Definition multiple {group : abelian} (c : Z) (P : G) : G :=
  Z.iter c (plus P) zero [+] Z.iter (- c) (plus (negative P)) zero.

Infix "[*]" := multiple (at level 41, right associativity).

Section Multiples.
  Context {group : abelian}.

  Lemma zero_plus P : zero [+] P = P.
  Proof. now rewrite plus_comm, plus_zero. Qed.

  Lemma plus_cancel P Q R : P [+] Q = P [+] R -> Q = R.
  Proof.
    intros H%(f_equal (plus (negative P))).
    now rewrite !plus_assoc, (plus_comm _ P), plus_negative, !zero_plus in H.
  Qed.

  Lemma plus_shuffle P Q R S : P [+] Q [+] (R [+] S) = P [+] R [+] (Q [+] S).
  Proof. now rewrite !plus_assoc, <- (plus_assoc P Q), (plus_comm Q), plus_assoc. Qed.

  Lemma multiple_iter c P : 0 <= c -> c [*] P = Z.iter c (plus P) zero.
  Proof. intros Hc. destruct c; [apply plus_zero..|lia]. Qed.

  Lemma multiple_0 P : 0 [*] P = zero.
  Proof. apply plus_zero. Qed.

  Lemma multiple_succ c P : Z.succ c [*] P = P [+] c [*] P.
  Proof.
    destruct (Z.le_gt_cases 0 c); [now rewrite !multiple_iter, iter_succ by lia|].
    assert (Hnone : forall j, j <= 0 -> Z.iter j (plus P) zero = zero) by now intros [].
    unfold multiple. replace (- c) with (Z.succ (- Z.succ c)) by lia.
    rewrite !Hnone, !zero_plus, iter_succ by lia. now rewrite plus_assoc, plus_negative, zero_plus.
  Qed.

  (** Two functions that start at the same value and take the same steps. *)
  Lemma same_steps (f g : Z -> G) R : f 0 = g 0 ->
    (forall c, f (Z.succ c) = R [+] f c) -> (forall c, g (Z.succ c) = R [+] g c) ->
    forall c, f c = g c.
  Proof.
    intros H0 Hf Hg. apply Z.peano_ind; [assumption|congruence|].
    intros c H. apply (plus_cancel R). now rewrite <- Hf, <- Hg, Z.succ_pred.
  Qed.

  Lemma multiple_1 P : 1 [*] P = P.
  Proof. now rewrite (multiple_succ 0), multiple_0, plus_zero. Qed.

  Lemma multiple_add a b P : (a + b) [*] P = a [*] P [+] b [*] P.
  Proof.
    revert a. apply (same_steps _ _ P); [now rewrite multiple_0, zero_plus|..];
      intros a; now rewrite ?Z.add_succ_l, multiple_succ, ?plus_assoc.
  Qed.

  Lemma multiple_mul a b P : (a * b) [*] P = a [*] b [*] P.
  Proof.
    revert a. apply (same_steps _ _ (b [*] P));
      [now rewrite !multiple_0| |intros; apply multiple_succ].
    intros a. now rewrite Z.mul_succ_l, multiple_add, plus_comm.
  Qed.

  Lemma multiple_plus c P Q : c [*] (P [+] Q) = c [*] P [+] c [*] Q.
  Proof.
    revert c. apply (same_steps _ _ (P [+] Q)); [now rewrite !multiple_0, plus_zero|..];
      intros c; rewrite !multiple_succ; [reflexivity|apply plus_shuffle].
  Qed.

  Lemma multiple_zero c : c [*] zero = zero.
  Proof. rewrite <- (multiple_0 zero) at 1. now rewrite <- multiple_mul, Z.mul_0_r, multiple_0. Qed.

  Lemma multiple_negative c P : (- c) [*] P = negative (c [*] P).
  Proof.
    apply (plus_cancel (c [*] P)).
    now rewrite plus_negative, <- multiple_add, Z.add_opp_diag_r, multiple_0.
  Qed.

  Lemma odd_cancel o s P : 0 <= s -> (2 * o + 1) [*] P = zero -> 2 ^ s [*] P = zero -> P = zero.
  Proof.
    intros Hs Hodd Htwo. destruct (rel_prime_bezout (2 * o + 1) (2 ^ s)) as [u v H].
    { apply rel_prime_Zpower_r, bezout_rel_prime; [assumption|]. exists 1 (- o). ring. }
    rewrite <- (multiple_1 P), <- H, multiple_add, !multiple_mul, Hodd, Htwo.
    now rewrite !multiple_zero, plus_zero.
  Qed.

  (** Combinations of three elements are compared by their coefficients. *)
  Definition span (P Q R : G) (a b c : Z) : G := a [*] P [+] b [*] Q [+] c [*] R.

  Lemma span_plus P Q R a b c a' b' c' :
    span P Q R a b c [+] span P Q R a' b' c' = span P Q R (a + a') (b + b') (c + c').
  Proof. unfold span. now rewrite !multiple_add, plus_shuffle, (plus_shuffle (a [*] P)). Qed.

  Lemma span_multiple P Q R e a b c : e [*] span P Q R a b c = span P Q R (e * a) (e * b) (e * c).
  Proof. unfold span. now rewrite !multiple_plus, !multiple_mul. Qed.

  Lemma by_span (holds : G -> G -> G -> Prop) P Q R :
    holds (span P Q R 1 0 0) (span P Q R 0 1 0) (span P Q R 0 0 1) -> holds P Q R.
  Proof. unfold span. now rewrite !multiple_0, !multiple_1, !plus_zero, !zero_plus. Qed.
End Multiples.

Ltac linear P Q R :=
  pattern P, Q, R; apply by_span; repeat rewrite ?span_multiple, ?span_plus; f_equal; ring.
