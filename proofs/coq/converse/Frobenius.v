(** Step 2 of docs/converse.md: a map n/d of a curve to itself, with the multiplier 1 and a small
    degree, differs from the identity by Frobenius. That is R = t^p E^2, for the R and E below. *)

From mathcomp Require Import all_ssreflect ssralg poly polydiv ring zify.
From JK Require Import Isogeny Composition.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Multiplicity.
Variables (F : fieldType) (p : nat).
Hypothesis charF : p \in [char F].

(** If (H/D)' = 0, a root of H that is none of D has multiplicity at least p. *)
Lemma deep_root (H D : {poly F}) z :
  H^`() * D = H * D^`() -> root H z -> ~~ root D z -> ('X - z%:P) ^+ p %| H.
Proof.
move=> flat Hz Dz; have [->|H0] := eqVneq H 0; first exact: dvdp0.
have [m [h]] := multiplicity_XsubC H z; rewrite H0 /= => hz Hh.
case: m Hh => [|m] Hh; first by move: Hz; rewrite Hh expr0 mulr1 (negPf hz).
suff: (p <= m.+1)%N by move=> pm; rewrite Hh dvdp_mull // dvdp_exp2l.
apply: dvdn_leq => //; rewrite (dvdn_charf charF).
have: (h^`() * ('X - z%:P) + h * m.+1%:R) * D = h * ('X - z%:P) * D^`().
  apply: (@mulfI _ (('X - z%:P) ^+ m)); first by rewrite expf_neq0 // polyXsubC_eq0.
  move: flat; rewrite Hh derivM deriv_exp derivXsubC /= exprS -[_ *+ m.+1]mulr_natr.
  move: (('X - z%:P) ^+ m) (m.+1%:R : {poly F}) => u c.
  move: ('X - z%:P) (h^`()) (D^`()) => v h1 D1 flat.
  by transitivity ((h1 * (v * u) + h * (1 * u * c)) * D); [ring | rewrite flat; ring].
move/(congr1 (horner^~ z)); rewrite !(hornerM, hornerD, hornerN, hornerX, hornerC, hornerMn) subrr.
rewrite !(mulr0, mul0r) add0r => /eqP; rewrite !mulf_eq0.
by rewrite -!rootE (negPf hz) (negPf Dz) orbF.
Qed.

(** Roots of multiplicity p each use up p of the degree. *)
Lemma deep_roots (H : {poly F}) (roots : seq F) : uniq roots ->
  (forall z, z \in roots -> ('X - z%:P) ^+ p %| H) -> (size H <= size roots * p)%N -> H = 0.
Proof.
move=> distinct deep; apply: contraTeq => H0; rewrite -ltnNge.
pose Q := (\prod_(z <- roots) ('X - z%:P)) ^+ p.
have <- : (size Q).-1 = (size roots * p)%N by rewrite size_exp size_prod_XsubC.
rewrite prednK; last by rewrite size_poly_gt0 expf_neq0 // monic_neq0 // monic_prod_XsubC.
apply: dvdp_leq H0 _; rewrite {}/Q.
elim: roots distinct deep => [|z s IH] /=; first by rewrite big_nil expr1n dvd1p.
case/andP => zs distinct deep; rewrite big_cons exprMn Gauss_dvdp ?deep ?mem_head ?IH //.
  by move=> x xs; apply: deep; rewrite inE xs orbT.
by rewrite coprimep_expl // coprimep_expr // coprimep_sym coprimep_XsubC root_prod_XsubC.
Qed.
End Multiplicity.

(** R/E^2 is the x of the difference of (t, y) and its image; their differentials cancel. *)
Definition sum_numerator (S : comRingType) (A t n d fw : S) :=
  (t * n + d) * (t * d + n) + (A + A) * (t * d * n) + (fw + fw).

Section Frobenius.
Variables (F : fieldType) (p : nat) (A : F) (M : nat) (psi : F -> F * F) (n d : {poly F}).
Hypotheses (charF : p \in [char F]) (two : 2%:R != 0 :> F) (map : computes A A 1 M psi n d).

Local Notation w := (wronskian n d).
Local Notation R := (sum_numerator A%:P 'X n d (curve A * w)).
Local Notation E := (n - 'X * d).

Lemma unit_differential : curve A * w * w = cubic A%:P (n, d).
Proof. by rewrite (differential map) mul1r. Qed.

(** The derivative of R/E^2 is 0. *)
Lemma flat : R^`() * E = R * (E^`() + E^`()).
Proof.
have w0 : w != 0.
  by apply: contra_neq (cubic_neq0 two map) => w0; rewrite -unit_differential w0 mulr0.
apply: (mulfI w0); apply/eqP; rewrite -subr_eq0; apply/eqP.
pose G := curve A * w * w - cubic A%:P (n, d).
transitivity (E * G^`() - 4%:R * (n^`() - 'X * d^`()) * G); last first.
  by rewrite /G unit_differential subrr deriv0 !mulr0 subrr.
rewrite /G /sum_numerator /wronskian /curve /cubic /= !(derivD, derivN, derivM, derivX, derivC).
move: (n^`()^`()) (d^`()^`()) => n2 d2; move: (n^`()) (d^`()) (A%:P) ('X) => n1 d1 a t.
ring.
Qed.

Local Notation H := (R - 'X^p * (E * E)).

(** A pole of n/d in the field of p elements is a root of H, of multiplicity p or more. *)
Lemma deep_pole z : (psi z).2 = 0 -> z ^+ p = z -> ('X - z%:P) ^+ p %| H.
Proof.
have := points map (z := z); rewrite -(values map) /is_point /= => point pole fixed.
apply: (deep_root charF (D := E * E)).
- rewrite derivB [('X^p * _)^`()]derivM derivXn -[_ *+ p]scaler_nat (charf0 charF) scale0r.
  rewrite mul0r add0r derivM; move: flat; move: (R^`()) (E^`()) ('X^p) => R1 E1 T.
  move: (R) (E) => R0 E0 derivative.
  by transitivity (R1 * E0 * E0 - T * (E1 * E0 + E0 * E1) * (E0 * E0)); [|rewrite derivative]; ring.
- have /eqP : (curve A * w).[z] == 0.
    have /eqP := congr1 (horner^~ z) unit_differential; rewrite /cubic [X in _ == X]hornerM pole.
    by rewrite mul0r !hornerM !mulf_eq0 -orbA orbb.
  move: (curve A * w) => fw fw0; apply/eqP; rewrite /sum_numerator.
  rewrite !(hornerD, hornerN, hornerM, hornerXn, hornerX, hornerC) pole fixed fw0.
  by move: (n.[z]) => a; ring.
- rewrite rootM orbb rootE hornerD hornerN hornerM pole mulr0 subr0.
  by apply/eqP => /point /eqP.
Qed.

(** H has degree p + 2M at most. *)
Lemma size_H : (2 < p)%N -> (size H <= p + (M + M).+1)%N.
Proof.
move=> p_large; have [sn sd] := (size_n map, size_d map).
have sX : (size ('X : {poly F}) <= 2)%N by rewrite size_polyX.
have sXd : (size ('X * d)%R <= M.+1)%N by apply: (size_mul_le sX sd).
have sXn : (size ('X * n)%R <= M.+2)%N by apply: (size_mul_le sX sn).
have sE : (size E <= M.+1)%N by apply: size_sub_le.
have size_deriv (q : {poly F}) i : (size q <= i.+1 -> size q^`() <= i)%N.
  by move=> sq; apply: leq_trans (size_poly _ _) _; rewrite -subn1 leq_subLR.
have sw : (size w <= M + M)%N.
  apply: size_sub_le => //; apply: size_mul_le => //; first exact/leqW/size_deriv.
  exact/size_deriv/leqW.
have sf : (size (curve A) <= 4)%N.
  do 2?apply: size_add_le; last exact: leq_trans sX _.
  - exact: (size_mul_le (size_mul_le sX sX) sX).
  - exact/leqW/(size_mul_le (size_const_le A sX) sX).
apply: size_sub_le => //; last by rewrite size_mul_le ?size_polyXn // -addnS size_mul_le.
apply: (@leq_trans (3 + (M + M))); last lia.
do 2?apply: size_add_le => //; try exact: size_mul_le.
- apply: (@leq_trans (M.+1 + M.+1)); last lia.
  by apply: size_mul_le => //; apply: size_add_le => //; do 2?apply: leqW.
- apply: (@leq_trans (M + M.+1)); last lia.
  by rewrite -polyCD size_const_le // size_mul_le.
Qed.

(** Four poles would use up more than the degree of H. *)
Theorem frobenius (poles : seq F) :
  (2 < p)%N -> (2 * M < 3 * p)%N -> uniq poles -> size poles = 4%N ->
  (forall z, z \in poles -> (psi z).2 = 0 /\ z ^+ p = z) -> R = 'X^p * (E * E).
Proof.
move=> p_large small distinct four are_poles; apply/eqP; rewrite -subr_eq0; apply/eqP.
apply: (deep_roots charF distinct) => [z /are_poles []|]; first exact: deep_pole.
by apply: leq_trans (size_H p_large) _; rewrite four; lia.
Qed.
End Frobenius.
