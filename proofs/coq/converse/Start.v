(** Step 6 of docs/converse.md: some x has the two symbols. *)

From mathcomp Require Import all_ssreflect ssralg finalg ring zify.
From JK Require Import Field Isogeny.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Start.
Variables (F : finFieldType) (p : nat) (e A : F).
Hypotheses (Fp : prime_field F p) (p_odd : odd p).
Hypotheses (target : is_target e A) (square : chi p (- (4%:R * e)) = 1).

Let charF := field_char Fp.
Let two := two_neq0 charF p_odd.
Let chi_of_square (x : F) := chi_square charF p_odd (fermat Fp p_odd x).

Let at_0 : chi p (- e) = 1.
Proof. by rewrite -[LHS]mul1r -{1}(chi_of_square two) -chiM -natrM mulrN. Qed.

Let signs_differ : (1 == -1 :> F) = false.
Proof. by rewrite -subr_eq0 opprK; apply: negPf two. Qed.

(** Half of the x other than 0 make x - e no square, and half of them 1/x - e. As 1 is its own
    inverse, the two halves cannot be complements. *)
Lemma two_nonsquares : exists x, chi p (x - e) = -1 /\ chi p (x^-1 - e) = -1.
Proof.
pose S := (fun x => x - e) @^-1: [set y : F | chi p y == -1]; pose T := GRing.inv @^-1: S.
have [apart|[x]] := set_0Vmem (S :&: T); last by rewrite !inE => /andP [/eqP ? /eqP ?]; exists x.
have half : (p./2 <= #|S|)%N by rewrite card_preimset ?many_nonsquares //; apply: addIr.
have same : #|T| = #|S| by rewrite card_preimset //; apply: invr_inj.
have: (#|[set (0 : F)%R; 1%R]| <= #|~: (S :|: T)|)%N.
  apply/subset_leq_card/subsetP => x /set2P [] ->.
    by rewrite !inE invr0 sub0r at_0 signs_differ.
  by move/setP/(_ 1): apart; rewrite !inE invr1 andbb => ->.
have := cardsC (S :|: T); have := cardsUI S T.
rewrite apart cards0 cards2 eq_sym oner_neq0 same (field_card Fp).
by move: #|S| #|S :|: T| #|~: _| half => i j l; lia.
Qed.

(** The cubic is (x - e)(1/x - e) times a square. *)
Theorem start : exists x, chi p (cubic A (x, 1)) = 1 /\ chi p (x - e) = -1.
Proof.
have [x [first second]] := two_nonsquares; exists x; split=> //.
have x0 : x != 0 by apply: contra_eq_neq first => ->; rewrite sub0r at_0 signs_differ.
have /(congr1 (chi p)) : - e * cubic A (x, 1) = x * x * ((x - e) * (x^-1 - e)).
  move: target (divff x0); rewrite /is_target /cubic /=; move: x^-1 => y eA inverse.
  by ring: eA inverse.
by rewrite chiM at_0 mul1r => ->; rewrite chiM chi_of_square // chiM first second mulrNN !mul1r.
Qed.
End Start.
