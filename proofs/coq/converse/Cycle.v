(** The theorem on a cycle of 2-isogenies, in an algebraically closed field of characteristic p. *)

From mathcomp Require Import all_ssreflect ssralg poly ring.
From JK Require Import Field Isogeny Composition Frobenius Formula.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Cycle.
Variables (K : closedFieldType) (p : nat) (e : nat -> K) (m c : nat).
Hypotheses (charK : p \in [char K]) (p_odd : odd p).
Hypothesis linked : forall i, is_target (e i) (source (e i.+1)).
Hypothesis smooth : forall i, e i * e i != 1.
Hypothesis fixed : forall i, e i ^+ p = e i.

(** There are m + 1 maps, and then c + 1 doublings. *)
Hypothesis closed : e m.+1 = e 0.
Hypothesis multiplier : 4%:R ^+ c.+1 * \prod_(i < m.+1) - (4%:R * e i) = 1.
Hypothesis small : (2 * (4 ^ c.+1 * 2 ^ m.+1) < 3 * p)%N.

Let two := two_neq0 charK p_odd.
Let e_neq0 i : e i != 0 := target_neq0 two (linked i).
Local Notation A := (source (e 0)).
Let psi z := iter c.+1 (double (source (e m.+1))) (phis e m.+1 (z, 1)).

(** The whole cycle maps the curve A to itself, with the multiplier 1. *)
Lemma psi_rational : rational A A 1 (4 ^ c.+1 * 2 ^ m.+1) psi.
Proof.
have maps j :
    rational A (source (e j)) (\prod_(i < j) - (4%:R * e i)) (2 ^ j) (fun z => phis e j (z, 1)).
  elim: j => [|j IH]; first by rewrite big_ord0; apply: rational_identity.
  by rewrite big_ord_recr /= mulrC expnS mul2n -addnn; apply: rational_phi.
rewrite -multiplier -{2}closed /psi; elim: c.+1 => [|j IH].
  by rewrite mul1r mul1n; apply: maps.
by rewrite exprS expnS -mulrA -mulnA; apply: rational_double.
Qed.

(** A point that some of the maps take to order 2 is a pole. *)
Lemma psi_pole i z : (i <= m.+1)%N -> cubic (source (e i)) (phis e i (z, 1)) = 0 -> (psi z).2 = 0.
Proof.
move=> im torsion; rewrite /psi iterSr; apply/doublings_infinity/(phis_two_torsion two linked im).
by rewrite /= torsion mulr0.
Qed.

Let poles := [:: 0; 1; e m; (e m)^-1].

Lemma poles_uniq : uniq poles.
Proof.
have e1 : e m != 1 by apply: contra_neq (smooth m) => ->; rewrite mulr1.
rewrite /= !inE !negb_or ![0 == _]eq_sym oner_neq0 ![1 == _]eq_sym invr_eq0 invr_eq1 e_neq0 e1 /=.
by rewrite andbT; apply: contra_neq (smooth m) => {2}->; rewrite divff.
Qed.

(** 0, e_m and 1/e_m have order 2, and the first map takes 1 to 0. *)
Lemma are_poles z : z \in poles -> (psi z).2 = 0 /\ z ^+ p = z.
Proof.
have := linked m; rewrite closed /is_target => target; have inverse := divff (e_neq0 m).
rewrite !inE => /or4P [] /eqP ->; split; rewrite ?exprVn ?fixed ?expr1n //.
- by apply: (@psi_pole 0); rewrite // /cubic /= mul0r mulr0.
- by rewrite (frobenius_chi charK) // mul0r.
- by apply: (@psi_pole 1); rewrite // /cubic /= subrr !mul0r mulr0.
- by apply: (@psi_pole 0); rewrite // /cubic /= [A * _]mulrC target; ring.
- apply: (@psi_pole 0); rewrite // /cubic /= -[A](mulKf (e_neq0 m)) target.
  by move: (e m)^-1 inverse => u inverse; ring: inverse.
Qed.

Hypothesis square : chi p (- (4%:R * e 0)) = 1.

(** m + c + 1 doublings take x to 0, on the target of the first map. *)
Theorem cycle_to_0 x : x ^+ p = x ->
  chi p (cubic (source (e 1)) (x, 1)) = 1 -> chi p (x - e 0) = -1 ->
  (iter (m + c.+1) (double (source (e 1))) (x, 1)).1 = 0.
Proof.
move=> x_fixed on_curve no_half; have [n [d map]] := psi_rational.
have fixedD (a b : K) : a ^+ p = a -> b ^+ p = b -> (a + b) ^+ p = a + b.
  by rewrite frobeniusD // => -> ->.
have fixedN (a : K) : a ^+ p = a -> (- a) ^+ p = - a.
  by rewrite exprNn -signr_odd p_odd mulN1r => ->.
have fixedM (a b : K) : a ^+ p = a -> b ^+ p = b -> (a * b) ^+ p = a * b.
  by rewrite exprMn => -> ->.
have fixed_nat i : i%:R ^+ p = i%:R :> K := Frobenius_aut_nat charK i.
have two_e : chi p (2%:R * e 0 * (2%:R * e 0)) = 1 by rewrite chi_square ?mulf_neq0 ?fixedM.
pose s := 1 - 2%:R * e 0 * x.
have [||z [norm outside trace]] := @conjugate_roots K p s charK p_odd.
- by rewrite fixedD ?expr1n ?fixedN ?fixedM.
- have /(congr1 (chi p)) :
      (s * s - 1) * (x - e 0) = 2%:R * e 0 * (2%:R * e 0) * cubic (source (e 1)) (x, 1).
    have := linked 0; rewrite /is_target /cubic /s /=.
    by move: (source _) => B target; ring: target.
  by rewrite chiM [RHS]chiM no_half on_curve two_e mulr1 mulrN1 => /(canRL (@opprK _)).
have: (psi z).1 = 0.
  apply: (vanishing charK p_odd map) norm outside _.
  - by rewrite fixedD ?fixedN ?fixedM.
  - by rewrite -[RHS]two_e /source; congr chi; ring.
  - by apply: (proj1 (are_poles _)); rewrite !inE eqxx.
  - by apply: (proj1 (are_poles _)); rewrite !inE eqxx orbT.
  - apply: (frobenius charK two map _ small poles_uniq erefl are_poles).
    exact: odd_prime_gt2 (charf_prime charK).
  - rewrite trace (_ : _ + _ = - (4%:R * e 0) * (x - e 0)); last by rewrite /s /source; ring.
    by rewrite chiM square no_half mul1r.
move=> /(back_all two linked); have -> : phi (e 0) (z, 1) = scale (- (4%:R * e 0) * z) (x, 1).
  congr pair => /=; last ring.
  transitivity (z * (z + z ^+ p) - 2%:R * z); last by rewrite trace /s; ring.
  by move: (z ^+ p) norm => y norm; ring: norm.
have z0 : z != 0 by apply: contra_eq_neq norm => ->; rewrite mul0r eq_sym oner_neq0.
rewrite doublings_scale /= => /eqP; rewrite mulf_eq0 expf_eq0 mulf_eq0 oppr_eq0 mulf_eq0.
by rewrite (negPf z0) (negPf (e_neq0 0)) (negPf (four_neq0 two)) andbF => /eqP.
Qed.
End Cycle.
