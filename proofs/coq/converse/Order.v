(** The theorem on a cycle of 2-isogenies, and the existence of its x, stated over Z. *)

From Coq Require Import ZArith.
From Coq Require Znumtheory.
From JK Require Import Basics Doubling.

Section Statement.
Local Open Scope Z_scope.
Context (p : Z).

(** Modulo p, the curve A is the target of phi_e, and is not singular. *)
Definition leads_to (e A : Z) : Prop := e * A == - (e * e) - 1 [p] /\ ~ e * e == 1 [p].

(** x is on the curve A, not on its twist, and is the image under phi_e of no such point. *)
Definition has_symbols (A e x : Z) : Prop :=
  (x * (x * x + A * x + 1)) ^ ((p - 1) / 2) == 1 [p] /\ (x - e) ^ ((p - 1) / 2) == -1 [p].

(** The multiplier of the first m maps. *)
Fixpoint multiplier (e : nat -> Z) (m : nat) : Z :=
  match m with O => 1 | S i => multiplier e i * - (4 * e i) end.

(** m maps, each onto the source of the next, and then c doublings. *)
Record cycle_of (e : nat -> Z) (m c : nat) : Prop := {
  some_of_each : (0 < m /\ 0 < c)%nat;
  each_leads_on : forall i, leads_to (e i) (4 * e (S i) * e (S i) - 2);
  comes_back : e m = e O;
  multiplier_is_1 : 4 ^ Z.of_nat c * multiplier e m == 1 [p];
  degree_is_small : 2 * (4 ^ Z.of_nat c * 2 ^ Z.of_nat m) < 3 * p }.
End Statement.

From mathcomp Require Import all_ssreflect ssralg countalg finalg poly closed_field ring zify.
From JK Require Import Field Isogeny Cycle Start.
Import GRing.Theory.
Local Open Scope ring_scope.

(** An odd prime of Z, as MathComp wants it. *)
Lemma odd_prime_to_nat p : Znumtheory.prime p -> (2 < p)%ZZ ->
  exists n, [/\ p = Z.of_nat n, prime n & odd n].
Proof.
move=> /prime_to_nat n_prime large; exists (Z.to_nat p); split=> //; first lia.
by case: (even_prime n_prime) => //; lia.
Qed.

Section Translation.
Context {F : fieldType} {p : nat} (charF : p \in [char F]) (p_odd : odd p).
Local Notation P := (Z.of_nat p).
Local Notation embed := (embed F).
Let equal := embed_equal charF.

(** The hypotheses over Z, read in a field of characteristic p. *)
Lemma embed_target {e A} :
  leads_to P e A -> is_target (embed e) (embed A) /\ embed e * embed e != 1.
Proof. by case=> /equal + /equal /eqP; push_embed. Qed.

Lemma embed_symbols A e x : has_symbols P A e x <->
  chi p (cubic (embed A) (embed x, 1)) = 1 /\ chi p (embed x - embed e) = -1.
Proof.
rewrite /has_symbols !equal !(embed_chi charF p_odd) /cubic /=; push_embed.
by rewrite !mulr1 mul1r.
Qed.

Lemma embed_square {e A root} : leads_to P e A -> congruent P (root * root) (- (4 * e)) ->
  chi p (- (4%:R * embed e)) = 1.
Proof.
have two := two_neq0 charF p_odd.
case/embed_target => /(target_neq0 two) e0 _ /equal; push_embed => square.
have: embed root * embed root != 0 by rewrite square oppr_eq0 mulf_neq0 ?four_neq0.
by rewrite -square mulf_eq0 orbb; apply/(chi_square charF p_odd)/embed_fixed.
Qed.

(** If r doublings take a point to 0, its order is 2^(r+1). *)
Lemma order_of_0 {A e} r : embed A = source e -> e != 0 -> e * e != 1 ->
  forall x z, is_point (embed x, embed z) ->
  (iter r (double (source e)) (embed x, embed z)).1 = 0 -> has_order P A r.+1 x z.
Proof.
have two := two_neq0 charF p_odd.
move=> curve e0 e1; elim: r => [|r IH] x z point reaches.
  split; first by move/equal/eqP; apply/negP/point.
  by apply/equal; rewrite /next_z; push_embed; rewrite [embed x]reaches mul0r !mulr0.
have next : (embed (next_x x z), embed (next_z A x z)) =
            scale 4%:R (double (source e) (embed x, embed z)).
  rewrite /next_x /next_z; push_embed.
  by rewrite curve /scale /double /cubic /=; congr pair; ring.
apply/has_order_back/IH; rewrite next; last by rewrite doublings_scale -iterSr /scale reaches mulr0.
move: (double _ _) (double_point two e0 e1 point) => Q Q_point /= /eqP.
by rewrite mulf_eq0 (negPf (four_neq0 two)) => /eqP /Q_point; apply/mulf_neq0/four_neq0.
Qed.
End Translation.

(** If -4e is a square for the first e, then an x with the two symbols, on the target of the first
    map, has order 2^(m+c). *)
Theorem cycle_order (p : Z) e m c (root A x : Z) : Znumtheory.prime p -> (2 < p)%ZZ ->
  cycle_of p e m c -> congruent p (root * root) (- (4 * e O)) ->
  congruent p A (4 * e 1%N * e 1%N - 2) -> has_symbols p A (e O) x -> has_order p A (m + c) x 1.
Proof.
move=> /odd_prime_to_nat /[apply] -[n [-> n_prime n_odd]].
have [K charK] : exists K : closedFieldType, n \in [char K].
  have [F /field_char charF] := prime_field_exists n_prime.
  by have [K [into _]] := countable_algebraic_closure F; exists K; apply: (rmorph_char into).
have equal := embed_equal charK; have two := two_neq0 charK n_odd.
case: m c => [|m] [|c] [some]; try (exfalso; move: some; clear; lia).
move=> leads back /equal one small /(embed_square charK n_odd (leads O)) square /equal curve.
have {}curve : embed K A = source (embed K (e 1%N)) by rewrite curve; push_embed.
have linked i : is_target (embed K (e i)) (source (embed K (e i.+1))).
  by have [+ _] := embed_target charK (leads i); push_embed.
have smooth i := proj2 (embed_target charK (leads i)).
case/(embed_symbols charK n_odd); rewrite curve => on_curve no_half.
apply: (order_of_0 charK n_odd _ curve (target_neq0 two (linked _)) (smooth _)) => [_|].
  exact: oner_neq0.
apply: (cycle_to_0 charK n_odd linked smooth) => // [i||||]; rewrite ?back ?embed_fixed //.
- rewrite -[RHS]one embedM embedX ?Nat2Z.id; last exact: Nat2Z.is_nonneg.
  push_embed; congr (_ * _); elim: m.+1 => [|i IH]; first by rewrite big_ord0.
  by cbn [multiplier]; push_embed; rewrite -IH big_ord_recr.
- by move: small; clear; lia.
Qed.

(** And there is such an x. *)
Theorem start_exists (p e root A : Z) : Znumtheory.prime p -> (2 < p)%ZZ ->
  leads_to p e A -> congruent p (root * root) (- (4 * e)) ->
  exists x, (0 <= x < p)%ZZ /\ has_symbols p A e x.
Proof.
move=> /odd_prime_to_nat /[apply] -[n [-> n_prime n_odd]] leads.
have [F Fp] := prime_field_exists n_prime; have charF := field_char Fp.
move=> /(embed_square charF n_odd leads) /(start Fp n_odd (proj1 (embed_target charF leads))).
case=> x; have [i small ->] := field_onto Fp x => /(embed_symbols charF n_odd) symbols.
by exists (Z.of_nat i); split=> //; lia.
Qed.
