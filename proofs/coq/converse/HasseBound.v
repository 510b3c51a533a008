(** Hasse's bound, for points that are counted one by one as pairs of integers. *)

From Coq Require Import ZArith.
From Coq Require List Znumtheory.
From JK Require Basics Curve.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From JK Require Import Field Poles.
Import GRing.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma count_pairs (T : Type) (test : T * T -> bool) (xs ys : seq T) :
  List.length (List.filter test (List.list_prod xs ys)) =
  (\sum_(x <- xs) \sum_(y <- ys) test (x, y))%N.
Proof.
  elim: xs => [|x xs IH] /=; first by rewrite big_nil.
  rewrite List.filter_app List.app_length IH big_cons; congr addn; clear IH.
  elim: ys => [|y ys IH] /=; first by rewrite big_nil.
  by rewrite big_cons -IH; case: (test _).
Qed.

Section Counting.
  Context (F : finFieldType) (p : nat) (Fp : prime_field F p) (p_odd : odd p).
  Let charF := field_char Fp.
  Let fixed (x : F) : x ^+ p = x. Proof. exact: fermat. Qed.

  Lemma sum_residues (term : F -> nat) :
    (\sum_(x <- Curve.residues (Z.of_nat p)) term (embed F x) = \sum_x term x)%N.
  Proof.
    rewrite /Curve.residues Nat2Z.id -[List.map _ _]/(map Z.of_nat (iota 0 p)).
    rewrite -(big_map (embed F) xpredT) -map_comp; set elements := map _ _.
    have every x : x \in elements.
      by have [n small ->] := field_onto Fp x; apply/mapP; exists n; rewrite ?mem_iota.
    rewrite big_uniq; first exact: eq_bigl.
    apply: leq_size_uniq (enum_uniq F) (fun x _ => every x) _.
    by rewrite size_map size_iota -cardE (field_card Fp).
  Qed.

  Lemma count_roots (c : F) :
    (\sum_y ((y * y)%R == c))%N = if c == 0 then 1%N else if chi p c == 1 then 2%N else 0%N.
  Proof.
    have -> : (\sum_y ((y * y)%R == c))%N = #|[pred y | y * y == c]|.
      by rewrite -sum1_card [RHS]big_mkcond; apply: eq_bigr => y _; rewrite inE; case: eqP.
    have [->|c0] := eqVneq c 0.
      by apply: (@eq_card1 _ (0 : F)) => y; rewrite !inE mulf_eq0 orbb.
    case: eqP => [/(euler Fp p_odd) [z square]|other].
      rewrite (@eq_card _ _ (pred2 z (- z))) => [|y]; last by rewrite !inE square -!expr2 eqf_sqr.
      move: c0; rewrite square mulf_eq0 orbb card2 -addr_eq0 -mulr2n -mulr_natr => z0.
      by rewrite mulf_neq0 // (two_neq0 charF).
    apply: eq_card0 => y; rewrite !inE; apply/eqP => square; move: c0 other.
    by rewrite -square mulf_eq0 orbb => y0 []; apply: (chi_square charF p_odd (fixed y) y0).
  Qed.

  Lemma pole_order_sign (a b sign x : F) : sign * sign = 1 -> let c := x * x * x + a * x + b in
    pole_order p./2.+1 a b sign x = if c == 0 then 1%N else if chi p c == - sign then 0%N else 2%N.
  Proof.
    move=> signed c; rewrite /pole_order -/c; have [//|/negPf c0] := eqVneq c 0.
    have /negPf sign0 : sign != 0.
      by apply: contra_eq_neq signed => ->; rewrite mul0r eq_sym oner_neq0.
    have -> : c + sign * c ^+ p./2.+1 = sign * c * (chi p c + sign).
      by rewrite exprS mulrDr (mulrAC _ c sign) signed mul1r mulrA addrC.
    by rewrite !mulf_eq0 c0 sign0 addr_eq0.
  Qed.

  Context (a b : Z).
  Let poles sign := (\sum_x pole_order p./2.+1 (embed F a) (embed F b) sign x)%N.
  Let minus_signed : -1 * -1 = 1 :> F. Proof. by rewrite mulrNN mulr1. Qed.
  Let one_other : (1 == -1 :> F) = false.
  Proof. by rewrite -addr_eq0; apply: negbTE (two_neq0 charF p_odd). Qed.

  Lemma points_are_poles : Curve.count_points (Z.of_nat p) a b = (1 + Z.of_nat (poles 1%R))%ZZ.
  Proof.
    rewrite /Curve.count_points count_pairs /poles -sum_residues; congr (Z.add _ (Z.of_nat _)).
    apply: eq_bigr => x _; rewrite pole_order_sign ?mulr1 //; set c := _ + embed F b.
    transitivity (\sum_y ((y * y)%R == c))%N.
      rewrite -sum_residues; apply: eq_bigr => y _; congr nat_of_bool.
      have -> : embed F y * embed F y = embed F (y ^ 2) by rewrite embedX.
      have -> : c = embed F (x ^ 3 + a * x + b) by rewrite !embedD embedM embedX // !exprSr mul1r.
      apply/Z.eqb_spec/eqP => [/Basics.congruent_mod /(embed_equal charF) //|].
      by move/(embed_equal charF)/Basics.congruent_mod.
    rewrite count_roots; have [//|c0] := eqVneq c 0.
    by case: (chi_sign charF p_odd (fixed c) c0) => ->; rewrite eqxx ?one_other // eq_sym one_other.
  Qed.

  (** Each x has two points in all on the curve and its twist. *)
  Lemma twist_poles : (poles 1%R + poles (-1)%R = p * 2)%N.
  Proof.
    rewrite -[in RHS](field_card Fp) -sum_nat_const -big_split; apply: eq_bigr => x _.
    rewrite !pole_order_sign ?mulr1 // opprK; set c := _ + embed F b; have [//|c0] := eqVneq c 0.
    by case: (chi_sign charF p_odd (fixed c) c0) => ->; rewrite eqxx ?one_other // eq_sym one_other.
  Qed.

  Lemma bound : ~ Z.divide (Z.of_nat p) (4 * a ^ 3 + 27 * b ^ 2) ->
    ((Curve.count_points (Z.of_nat p) a b - (Z.of_nat p + 1)) ^ 2 <= 4 * Z.of_nat p)%ZZ.
  Proof.
    move=> smooth; have few sign : sign * sign = 1 ->
        (p <= poles sign -> (poles sign - p) * (poles sign - p) <= 4 * p)%N.
      move=> signed /subnKC /esym; apply: (few_poles charF fixed _ signed).
        by move: p_odd; clear; lia.
      apply/eqP => singular; apply/smooth/Basics.congruent_0/(embed_equal charF).
      rewrite embed0 -singular embedD.
      rewrite (embedM _ 4) (embedM _ 27) !embedX // !exprSr !mul1r.
      by rewrite -!embed_nat.
    move: (few _ (mulr1 1)) (few _ minus_signed) twist_poles; rewrite points_are_poles.
    by move: (poles 1) (poles (-1)) => on off; clear; nia.
  Qed.
End Counting.

Theorem hasse : Curve.Hasse.
Proof.
  move=> p a b /prime_to_nat p_prime large; have [F Fp] := prime_field_exists p_prime.
  rewrite -(Z2Nat.id p); last by move: large; clear; lia.
  by apply: (bound Fp); case: (even_prime p_prime) => //; move: large; clear; lia.
Qed.
