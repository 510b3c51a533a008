(** From congruences of integers to MathComp's fields, and Euler's criterion there. *)

From Coq Require Import ZArith.
From Coq Require Znumtheory.
From JK Require Basics.
From mathcomp Require Import all_ssreflect ssralg finalg zmodp ssrint poly polydiv ssrZ zify.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All". (* what [lia] uses depends on its version *)
Import GRing.Theory.
Local Open Scope ring_scope.

(** MathComp takes %Z for its own integers. *)
Delimit Scope Z_scope with ZZ.

(** The two libraries' primes are the same. *)
Lemma prime_to_nat p : Znumtheory.prime p -> prime (Z.to_nat p).
Proof.
move=> p_prime; have p_large := Znumtheory.prime_ge_2 p p_prime.
apply/primeP; split=> [|d /dvdnP [q qd]]; first lia.
have divides : Z.divide (Z.of_nat d) p by exists (Z.of_nat q); lia.
by have := Znumtheory.prime_divisors p p_prime _ divides; lia.
Qed.

(** * The integers in any ring *)

Definition embed (R : ringType) (a : Z) : R := (int_of_Z a)%:~R.
Arguments embed : simpl never.

Section Embedding.
Variable R : ringType.
Local Notation embed := (embed R).

Lemma embed0 : embed 0 = 0. Proof. by []. Qed.
Lemma embed1 : embed 1 = 1. Proof. by []. Qed.

Lemma embed_nat n : embed (Z.of_nat n) = n%:R.
Proof. by rewrite /embed -[Z.of_nat n]/(Z_of_int n) Z_of_intK. Qed.

Lemma embedD a b : embed (a + b) = embed a + embed b.
Proof. by rewrite /embed -intrD; congr intmul; lia. Qed.

Lemma embedN a : embed (- a) = - embed a.
Proof. by rewrite /embed -mulrNz; congr intmul; lia. Qed.

Lemma embedB a b : embed (a - b) = embed a - embed b.
Proof. by rewrite -embedN -embedD. Qed.

Lemma embedM a b : embed (a * b) = embed a * embed b.
Proof. by rewrite /embed -intrM; congr intmul; lia. Qed.

Lemma embedX a n : (0 <= n)%ZZ -> embed (a ^ n) = embed a ^+ Z.to_nat n.
Proof.
move=> /Z2Nat.id {1}<-; elim: (Z.to_nat n) => [//|i IH].
by rewrite Nat2Z.inj_succ Z.pow_succ_r ?embedM ?IH ?exprS //; lia.
Qed.
End Embedding.

(** Moves [embed] inwards through sums, products and small numerals. *)
Ltac push_embed :=
  repeat match goal with
  | |- context [embed ?R (Z.add ?a ?b)] => rewrite (embedD R a b)
  | |- context [embed ?R (Z.sub ?a ?b)] => rewrite (embedB R a b)
  | |- context [embed ?R (Z.mul ?a ?b)] => rewrite (embedM R a b)
  | |- context [embed ?R (Z.opp ?a)] => rewrite (embedN R a)
  | |- context [embed ?R Z0] => rewrite (embed0 R)
  | |- context [embed ?R (Zpos xH)] => rewrite (embed1 R)
  | |- context [embed ?R (Zneg ?a)] => rewrite (embedN R (Zpos a) : embed R (Zneg a) = _)
  | |- context [embed ?R (Zpos ?a)] =>
      let n := eval compute in (Pos.to_nat a) in rewrite (embed_nat R n : embed R (Zpos a) = _)
  end.

(** * Any field of characteristic p *)

(** Legendre's symbol, when x is in the field of p elements. *)
Definition chi (R : ringType) (p : nat) (x : R) : R := x ^+ p./2.

Lemma chiM (R : comRingType) p (x y : R) : chi p (x * y) = chi p x * chi p y.
Proof. exact: exprMn. Qed.

Section Characteristic.
Variables (F : fieldType) (p : nat).
Hypothesis charF : p \in [char F].
Local Notation embed := (embed F).

(** Congruence modulo p is equality in F. *)
Lemma embed_equal a b : Basics.congruent (Z.of_nat p) a b <-> embed a = embed b.
Proof.
split=> [[q multiple]|/eqP].
  by apply/eqP; rewrite -subr_eq0 -embedB multiple embedM embed_nat (charf0 charF) mulr0.
wlog ba : a b / (b <= a)%ZZ => [ordered|].
  case: (Z.le_ge_cases b a) => /ordered //; rewrite eq_sym => ab /ab [q multiple].
  by exists (- q)%ZZ; lia.
rewrite -subr_eq0 -embedB -(Z2Nat.id (a - b)); last lia.
by rewrite embed_nat -(dvdn_charf charF) => /dvdnP [q multiple]; exists (Z.of_nat q); lia.
Qed.

(** Fermat's little theorem. *)
Lemma embed_fixed a : embed a ^+ p = embed a.
Proof. exact: (Frobenius_aut_int charF). Qed.

Lemma chi0 : chi p (0 : F) = 0.
Proof. by rewrite /chi expr0n; have := prime_gt1 (charf_prime charF); case: (p) => [|[|]]. Qed.

Lemma chi_neq0 (x : F) : chi p x != 0 -> x != 0.
Proof. by apply: contra => /eqP ->; rewrite chi0. Qed.

Hypothesis p_odd : odd p.

Lemma two_neq0 : 2%:R != 0 :> F.
Proof.
by rewrite -(dvdn_charf charF) dvdn_prime2 ?(charf_prime charF) //; case: eqP p_odd => // ->.
Qed.

(** Over Z, the symbol is written as a power. *)
Lemma embed_chi a : embed (a ^ ((Z.of_nat p - 1) / 2)) = chi p (embed a).
Proof. by rewrite embedX; [congr (_ ^+ _)|]; Z.div_mod_to_equations; lia. Qed.

Lemma frobenius_chi (x : F) : x ^+ p = x * chi p (x * x).
Proof. by rewrite chiM -exprD -exprS; congr (_ ^+ _); lia. Qed.

(** In the field of p elements, a square other than 0 has the symbol 1. *)
Lemma chi_square (x : F) : x ^+ p = x -> x != 0 -> chi p (x * x) = 1.
Proof. by move=> fixed x0; apply: (mulfI x0); rewrite -frobenius_chi mulr1. Qed.

Lemma chi_sign (x : F) : x ^+ p = x -> x != 0 -> chi p x = 1 \/ chi p x = -1.
Proof. by move=> fixed x0; apply/pred2P; rewrite -sqrf_eq1 expr2 -chiM chi_square. Qed.
End Characteristic.

(** * The field of p elements *)

Record prime_field (F : finFieldType) (p : nat) : Prop := {
  field_char : p \in [char F];
  field_card : #|F| = p;
  field_onto : forall x : F, exists2 n, (n < p)%N & x = embed F (Z.of_nat n) }.

(** To work modulo a prime, take this F and forget how it was made. *)
Lemma prime_field_exists p : prime p -> exists F, prime_field F p.
Proof.
move=> p_prime; unshelve eexists; first exact: [the finFieldType of 'F_p : Type].
split; [exact: char_Fp | exact: card_Fp | move=> x].
by exists (nat_of_ord x); [rewrite -[p in (_ < p)%N]Fp_cast | rewrite embed_nat natr_Zp].
Qed.

Section Euler.
Variables (F : finFieldType) (p : nat).
Hypotheses (Fp : prime_field F p) (p_odd : odd p).
Let charF := field_char Fp.

(** Every element is an integer, and so is fixed by Frobenius. *)
Lemma fermat (x : F) : x ^+ p = x.
Proof. by have [n _ ->] := field_onto Fp x; apply: embed_fixed. Qed.

(** A polynomial has no more roots than its degree. *)
Lemma few_roots (f : {poly F}) (S : {set F}) :
  f != 0 -> (forall x, x \in S -> root f x) -> (#|S| < size f)%N.
Proof.
move=> f0 roots; rewrite cardE; apply: max_poly_roots f0 _ (enum_uniq _).
by apply/allP => x; rewrite mem_enum; apply: roots.
Qed.

Let size_binomial n (c : F) : (0 < n)%N -> size ('X^n - c%:P) = n.+1.
Proof. by move=> n0; rewrite size_addl size_polyXn // size_opp size_polyC; case: (_ != _). Qed.

Let half_gt0 : (0 < p./2)%N.
Proof. by have := prime_gt1 (charf_prime charF); lia. Qed.

(** Half of the elements other than 0, or more, have the symbol -1. *)
Lemma many_nonsquares : (p./2 <= #|[set x : F | chi p x == (-1)%R]|)%N.
Proof.
set S := [set x | _]; have := cardsC S; rewrite (cardsD1 0 (~: S)) (field_card Fp).
suff: (#|~: S :\ 0%R| < size ('X^(p./2) - 1%:P : {poly F})%R)%N.
  by rewrite size_binomial //; move: (_ \in _) #|S| #|_ :\ _| => b i j; lia.
apply: few_roots => [|x]; first by rewrite -size_poly_gt0 size_binomial.
rewrite !inE rootE hornerD hornerN hornerXn hornerC subr_eq0 -/(chi p x) => /andP [x0].
by case: (chi_sign charF p_odd (fermat x) x0) => ->; rewrite eqxx.
Qed.

(** Euler's criterion. The other direction is [chi_square]. *)
Theorem euler (x : F) : chi p x = 1 -> exists y, x = y * y.
Proof.
move=> chi_x; case: (pickP (fun y => x == y * y)) => [y /eqP|no_root]; first by exists y.
have [q factors] : exists q, 'X^(2 * p./2) - 1%:P = ('X^2 - x%:P) * q.
  by rewrite -chi_x polyC_exp exprM subrXX; eexists.
have size_product : size (('X^2 - x%:P) * q) = (2 * p./2).+1.
  by rewrite -factors size_binomial //; lia.
have q0 : q != 0 by apply: contra_eq_neq size_product => ->; rewrite mulr0 size_poly0.
suff: (#|[set~ (0%R : F)]| < size q)%N.
  move: size_product; rewrite size_mul // -?size_poly_gt0 size_binomial // cardsC1 (field_card Fp).
  by move: (size q) => i; lia.
apply: few_roots q0 _ => y; rewrite !inE => y0.
have: root (('X^2 - x%:P) * q) y.
  rewrite -factors rootE hornerD hornerN hornerXn hornerC subr_eq0 exprM.
  exact/eqP/(chi_square charF p_odd (fermat y)).
by rewrite rootM rootE hornerD hornerN hornerXn hornerC subr_eq0 eq_sym no_root.
Qed.
End Euler.
