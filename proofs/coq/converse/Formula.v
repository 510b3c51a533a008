(** Steps 3 and 4 of docs/converse.md: n/d in terms of t and T = t^p, and where it vanishes. *)

From mathcomp Require Import all_ssreflect ssralg poly ring.
From JK Require Import Field Isogeny Composition Frobenius.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

(** Frobenius is additive. *)
Lemma frobeniusD (S : comRingType) p (x y : S) : p \in [char S] -> (x + y) ^+ p = x ^+ p + y ^+ p.
Proof. by move=> charS; apply: (Frobenius_autD_comm charS (mulrC x y)). Qed.

Definition bracket (S : comRingType) (A t T : S) := (t * T + 1) * (t + T) + (A + A) * (t * T).

(** Without w, the two equations are a quadratic in n/d. With g, a square root of f(t) f(T), it
    splits; the second root is written with its conjugate in the denominator. *)
Lemma two_roots (S : idomainType) (A t T n d w g : S) :
  let f x := x * x * x + A * x * x + x in
  f t * w * w = cubic A (n, d) ->
  sum_numerator A t n d (f t * w) = T * ((n - t * d) * (n - t * d)) ->
  n - t * d != 0 -> g * g = f t * f T ->
  let b := bracket A t T + (g + g) in
  n * (T - t) ^+ 2 = d * b \/ n * b = d * (t * T - 1) ^+ 2.
Proof.
move=> f ode sum E0 root b.
pose Q := (n * (T - t)) ^+ 2 - 2%:R * bracket A t T * n * d + (d * (t * T - 1)) ^+ 2.
have quadratic : Q = 0.
  apply: (mulfI (mulf_neq0 E0 E0)); rewrite mulr0.
  transitivity ((T * ((n - t * d) * (n - t * d)) - sum_numerator A t n d 0) ^+ 2
                - 4%:R * f t * cubic A (n, d)).
    by rewrite /Q /bracket /sum_numerator /cubic /f /=; ring.
  by rewrite -sum -ode /sum_numerator; move: (f t) => ft; ring.
have /eqP : (n * (T - t) ^+ 2 - d * b) * (n * b - d * (t * T - 1) ^+ 2) = 0.
  transitivity (b * Q - 4%:R * n * d * (g * g - f t * f T)).
    by rewrite /b /Q /bracket /f; ring.
  by rewrite quadratic root subrr !mulr0 subrr.
by rewrite mulf_eq0 !subr_eq0 => /pred2P.
Qed.

Section Formula.
Variables (F : fieldType) (p : nat) (A : F) (M : nat) (psi : F -> F * F) (n d : {poly F}).
Hypotheses (charF : p \in [char F]) (p_odd : odd p) (map : computes A A 1 M psi n d).
Hypotheses (A_fixed : A ^+ p = A) (square_at_1 : chi p (A + 2%:R) = 1).
Hypotheses (pole_0 : (psi 0).2 = 0) (pole_1 : (psi 1).2 = 0).
Hypothesis frobenius :
  sum_numerator A%:P 'X n d (curve A * wronskian n d) = 'X^p * ((n - 'X * d) * (n - 'X * d)).

Let two := two_neq0 charF p_odd.
Let g := curve A ^+ p./2.+1.
Let b := bracket A%:P 'X 'X^p + (g + g).

(** The bracket at a point z with z^(p+1) = 1. *)
Lemma bracket_at z : z * z ^+ p = 1 -> let h := z + z ^+ p + A in b.[z] = 2%:R * h * (1 + chi p h).
Proof.
move=> norm h; have gz : g.[z] = h * chi p h.
  rewrite horner_exp; have -> : (curve A).[z] = z * z * h.
    rewrite /curve /h !(hornerD, hornerM, hornerX, hornerC).
    by move: (z ^+ p) norm => y norm; ring: norm.
  rewrite exprMn [h ^+ _]exprS exprS -/(chi p (z * z)) -[z * z * _]mulrA -frobenius_chi //.
  by rewrite norm mul1r.
rewrite /b /bracket; move: (g) gz => g0 gz.
rewrite !(hornerD, hornerM, hornerXn, hornerX, hornerC) gz norm /h.
by move: (z ^+ p) => y; move: (chi p _) => s; ring.
Qed.

(** At a pole, d vanishes and n does not. *)
Lemma pole_values z : (psi z).2 = 0 -> n.[z] != 0 /\ d.[z] = 0.
Proof.
have := points map (z := z); rewrite -(values map) /is_point /= => point pole.
by split=> //; apply/eqP => /point /eqP.
Qed.

(** Step 3. The other root of the quadratic has no pole at 1. *)
Theorem formula : n * ('X^p - 'X) ^+ 2 = d * b.
Proof.
have charP : p \in [char {poly F}].
  by rewrite inE (charf_prime charF) /= -polyC1 -polyCMn (charf0 charF).
case: (two_roots (g := g) (unit_differential charF two map) frobenius) => //.
- have [n0 d0] := pole_values pole_0; apply: contra_neq n0 => /(congr1 (horner^~ 0)).
  by rewrite hornerD hornerN hornerM d0 mulr0 subr0 horner0.
- rewrite -exprD addSn addnS addnn -[p./2.*2.+1]/(true + _)%N -p_odd odd_double_half exprS.
  by rewrite {2}/curve !(frobeniusD _ _ charP) !exprMn -polyC_exp A_fixed.
have [n1 d1] := pole_values pole_1.
move=> /(congr1 (horner^~ 1)) /eqP; rewrite 2!hornerM d1 mul0r -/b bracket_at ?expr1n ?mulr1 //.
rewrite [_ + A]addrC square_at_1 !mulf_eq0 (negPf n1) (negPf two) orbF /=.
by rewrite (negPf (chi_neq0 charF _)) // square_at_1 oner_neq0.
Qed.

(** Step 4. *)
Theorem vanishing z : z * z ^+ p = 1 -> z ^+ p != z -> chi p (z + z ^+ p + A) = -1 -> (psi z).1 = 0.
Proof.
move=> norm outside nonsquare; have /eqP := congr1 (horner^~ z) formula.
rewrite hornerM [(d * _).[z]]hornerM bracket_at // nonsquare subrr !mulr0.
rewrite horner_exp hornerD hornerN hornerXn hornerX.
by rewrite mulf_eq0 expf_eq0 subr_eq0 (negPf outside) orbF -(values map) => /eqP.
Qed.
End Formula.

(** Without a root in the field of p elements, z^2 - 2sz + 1 has the roots z and z^p. *)
Lemma conjugate_roots (K : closedFieldType) p (s : K) : p \in [char K] -> odd p ->
  s ^+ p = s -> chi p (s * s - 1) = -1 ->
  exists z, [/\ z * z ^+ p = 1, z ^+ p != z & z + z ^+ p = s + s].
Proof.
move=> charK p_odd fixed nonsquare.
have [r] := @GRing.solve_monicpoly K 2%N (nth 0 [:: s * s - 1]) isT.
rewrite !big_ord_recl big_ord0 /= mul0r !addr0 mulr1 expr2 => square.
have r0 : r * r != 0 by apply: (chi_neq0 charK); rewrite square nonsquare oppr_eq0 oner_neq0.
exists (s + r); rewrite frobeniusD // fixed (frobenius_chi charK p_odd r) square nonsquare.
split; [by ring: square | | by ring].
rewrite eq_sym -subr_eq0 (_ : _ - _ = 2%:R * r); last ring.
by rewrite mulf_neq0 ?(two_neq0 charK) //; apply: contra_neq r0 => ->; rewrite mul0r.
Qed.
