(** Doubling and the 2-isogeny phi_e, on pairs (X, Z) that stand for x = X/Z.

    phi_e goes from the Montgomery curve with A = 4e^2 - 2, its source, to that with
    A = -e - 1/e, its target. The pairs are of field elements here, and later of polynomials. *)

From mathcomp Require Import all_ssreflect ssralg ring.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

Section Maps.
Variable R : comRingType.
Implicit Types (A e c : R) (P : R * R).

(** Z^4 (x^3 + A x^2 + x) *)
Definition cubic A P := P.2 * (P.1 * (P.1 * P.1 + A * P.1 * P.2 + P.2 * P.2)).
Definition double A P := ((P.1 * P.1 - P.2 * P.2) * (P.1 * P.1 - P.2 * P.2), 4%:R * cubic A P).
Definition phi e P := ((P.1 - P.2) * (P.1 - P.2), - (4%:R * e) * (P.1 * P.2)).
Definition scale c P := (c * P.1, c * P.2).

Definition source e := 4%:R * e * e - 2%:R.
Definition is_target e A := e * A = - (e * e) - 1.

(** phi_e commutes with doubling. *)
Lemma double_phi e A P : is_target e A -> double A (phi e P) = phi e (double (source e) P).
Proof.
rewrite /is_target /double /phi /cubic /source; case: P => X Z /= target.
by congr pair; ring: target.
Qed.

(** Doubling is homogeneous. *)
Lemma doublings_scale A r c P :
  iter r (double A) (scale c P) = scale (c ^+ (4 ^ r)) (iter r (double A) P).
Proof.
elim: r => //= r ->; rewrite expnSr exprM /double /scale /cubic /=.
by move: (c ^+ (4 ^ r)) (iter _ _ _) => b [X Z] /=; congr pair; ring.
Qed.

(** Infinity stays at infinity. *)
Lemma doublings_infinity A r P : P.2 = 0 -> (iter r (double A) P).2 = 0.
Proof. by move=> Z0; elim: r => //= r IH; rewrite /cubic IH mul0r mulr0. Qed.
End Maps.

Section Points.
Variable F : fieldType.
Hypothesis two : 2%:R != 0 :> F.
Implicit Types (A e : F) (P : F * F).

Lemma four_neq0 : 4%:R != 0 :> F.
Proof. by rewrite (natrM _ 2 2) mulf_neq0. Qed.

(** Every pair but (0, 0) is a point. *)
Definition is_point P := P.1 = 0 -> P.2 != 0.

(** phi_e makes no (0, 0). *)
Lemma phi_point e P : e != 0 -> is_point P -> is_point (phi e P).
Proof.
case: P => X Z e0; rewrite /is_point /= => point /eqP; rewrite mulf_eq0 orbb subr_eq0 => /eqP XZ.
have Z0 : Z != 0 by case: (eqVneq Z 0) point => // Z0; rewrite XZ; apply.
by rewrite XZ !mulf_neq0 // oppr_eq0 mulf_neq0 // four_neq0.
Qed.

(** Nor does doubling, on a curve that is not singular. *)
Lemma double_point e P : e != 0 -> e * e != 1 -> is_point P -> is_point (double (source e) P).
Proof.
case: P => X Z e0 e1; rewrite /is_point /= => point /eqP.
rewrite mulf_eq0 orbb subr_eq0 -!expr2 eqf_sqr => XZ.
have Z0 : Z != 0 by apply: contraTneq XZ => Z0; move: point; rewrite Z0 oppr0 orbb eqxx => point;
  apply/eqP => /point.
rewrite mulf_neq0 ?four_neq0 //; case/pred2P: XZ => ->.
- have -> : cubic (source e) (Z, Z) = 4%:R * e * e * Z ^+ 4 by rewrite /cubic /source /=; ring.
  by rewrite !mulf_neq0 ?four_neq0.
- have -> : cubic (source e) (- Z, Z) = 4%:R * (e * e - 1) * Z ^+ 4.
    by rewrite /cubic /source /=; ring.
  by rewrite !mulf_neq0 ?four_neq0 ?subr_eq0.
Qed.

Lemma target_neq0 e A : is_target e A -> e != 0.
Proof.
apply: contraPneq => ->; rewrite /is_target !mul0r oppr0 sub0r => /esym/eqP.
by rewrite oppr_eq0 oner_eq0.
Qed.

(** * A chain of isogenies: the target of each is the source of the next. *)

Variable e : nat -> F.
Hypothesis linked : forall i, is_target (e i) (source (e i.+1)).

(** The first m maps. *)
Definition phis m P := iteri m (fun i => phi (e i)) P.

Local Notation double_on i := (double (source (e i))).

(** What one doubling sends to infinity on curve i, it does on each later curve. *)
Lemma phis_two_torsion i m P : (i <= m)%N ->
  (double_on i (phis i P)).2 = 0 -> (double_on m (phis m P)).2 = 0.
Proof.
move=> /subnK <- torsion; elim: (m - i)%N => // j IH.
rewrite addSn [phis _ _]iteriS (double_phi _ (linked _)).
by rewrite [(phi _ _).2]/= [_%:R * cubic _ _]IH !mulr0.
Qed.

(** If r doublings take phi(P) to 0, then they take P to 1, and one more takes it to 0. *)
Lemma back_one i r P :
  (iter r (double_on i.+1) (phi (e i) P)).1 = 0 -> (iter r.+1 (double_on i) P).1 = 0.
Proof.
have -> : iter r (double_on i.+1) (phi (e i) P) = phi (e i) (iter r (double_on i) P).
  by elim: r => //= r ->; apply: double_phi.
by move=> /= /eqP; rewrite mulf_eq0 orbb subr_eq0 => /eqP ->; rewrite subrr mul0r.
Qed.

(** Step 5: each of the maps after the first may be traded for a doubling. *)
Lemma back_all m r P : (iter r (double_on m.+1) (phis m.+1 P)).1 = 0 ->
  (iter (m + r) (double_on 1%N) (phi (e 0) P)).1 = 0.
Proof. by elim: m r => // m IH r /back_one /IH; rewrite addSnnS. Qed.
End Points.
