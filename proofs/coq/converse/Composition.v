(** Step 1 of docs/converse.md: isogenies and doublings, composed as polynomials n and d. *)

From mathcomp Require Import all_ssreflect ssralg poly ring zify.
From JK Require Import Isogeny.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Set Default Proof Using "All".
Import GRing.Theory.
Local Open Scope ring_scope.

(** How each map multiplies the differential dx/y. [n1] and [d1] stand for derivatives. *)
Section Differentials.
Variables (R : comRingType) (n d n1 d1 : R).
Let w := n1 * d - n * d1.

(** phi_e has the multiplier -4e. *)
Lemma phi_differential e A f mu : is_target e A -> f * w * w = mu * cubic (source e) (n, d) ->
  let w' := - (4%:R * e) * (n * n - d * d) * w in
  f * w' * w' = - (4%:R * e) * mu * cubic A (phi e (n, d)).
Proof.
rewrite /is_target; move: w => v target ode /=.
transitivity ((4%:R * e * (n * n - d * d)) ^+ 2 * (f * v * v)); first ring.
by rewrite ode /cubic /source /=; ring: target.
Qed.

Definition double_jacobian A :=
  4%:R * (n * n - d * d) *
  ((n * n + d * d) * (n * n + d * d + 2%:R * A * n * d) + 4%:R * (n * d) * (n * d)).

(** A doubling has the multiplier 4. *)
Lemma double_differential A f mu : f * w * w = mu * cubic A (n, d) ->
  let w' := double_jacobian A * w in f * w' * w' = 4%:R * mu * cubic A (double A (n, d)).
Proof.
move: w => v ode /=; transitivity (double_jacobian A ^+ 2 * (f * v * v)); first ring.
by rewrite ode /double_jacobian /double /cubic /=; ring.
Qed.
End Differentials.

Section Degrees.
Variable F : fieldType.
Implicit Types n d : {poly F}.

(** The degree of a product, bounded by those of its factors. *)
Lemma size_mul_le n d i j : (size n <= i.+1 -> size d <= j -> size (n * d)%R <= i + j)%N.
Proof. by have := size_mul_leq n d; move: (size n) (size d) (size (n * d)) => ? ? ?; lia. Qed.

Lemma size_add_le n d i : (size n <= i -> size d <= i -> size (n + d)%R <= i)%N.
Proof. by move=> sn sd; rewrite (leq_trans (size_add _ _)) // geq_max sn. Qed.

Lemma size_sub_le n d i : (size n <= i -> size d <= i -> size (n - d)%R <= i)%N.
Proof. by move=> sn sd; rewrite size_add_le ?size_opp. Qed.

Lemma size_const_le (c : F) n i : (size n <= i -> size (c%:P * n)%R <= i)%N.
Proof. exact: size_mul_le (size_polyC_leq1 c). Qed.
End Degrees.

Section Composition.
Variable F : fieldType.
Hypothesis two : 2%:R != 0 :> F.
Implicit Types (n d : {poly F}) (A e mu : F).

Definition wronskian n d := n^`() * d - n * d^`().

Definition at_point z (P : {poly F} * {poly F}) := (P.1.[z], P.2.[z]).

(** The maps commute with evaluation. *)
Lemma at_phi z e P : at_point z (phi e%:P P) = phi e (at_point z P).
Proof. by rewrite /at_point /phi /= !(hornerM, hornerD, hornerN, hornerMn, hornerC). Qed.

Lemma at_double z A P : at_point z (double A%:P P) = double A (at_point z P).
Proof. by rewrite /at_point /double /cubic /= !(hornerM, hornerD, hornerN, hornerMn, hornerC). Qed.

Lemma source_polyC e : (source e)%:P = source e%:P.
Proof. by rewrite /source polyCB !polyCM !polyCMn. Qed.

(** The cubic x^3 + A x^2 + x, as a polynomial. *)
Definition curve A : {poly F} := 'X * 'X * 'X + A%:P * 'X * 'X + 'X.

(** n/d is [psi], a map from the curve A to the curve A' with the multiplier mu and a degree of
    M or less. It sends 0 to 0 or to infinity. *)
Record computes A A' mu (M : nat) (psi : F -> F * F) n d : Prop := {
  values : forall z, at_point z (n, d) = psi z;
  points : forall z, is_point (psi z);
  differential : curve A * wronskian n d * wronskian n d = mu%:P * cubic A'%:P (n, d);
  nd_neq0 : n * d != 0;
  at_0 : n.[0] * d.[0] = 0;
  size_n : (size n <= M.+1)%N;
  size_d : (size d <= M)%N }.

Definition rational A A' mu M psi := exists n d, computes A A' mu M psi n d.

(** Where a composition starts. *)
Lemma rational_identity A : rational A A 1 1 (fun z => (z, 1)).
Proof.
exists 'X, 1; split=> [z|z _|||||]; rewrite ?size_polyX ?size_poly1 ?oner_neq0 //.
- by rewrite /at_point /= hornerX hornerC.
- rewrite /wronskian /curve /cubic /= derivX derivC polyC1.
  by move: ('X) (A%:P) => t a; ring.
- by rewrite mulr1 polyX_eq0.
- by rewrite hornerX mul0r.
Qed.

(** A pole at 0 shows that n is not the zero polynomial. *)
Lemma pole_at_0 n d : is_point (at_point 0 (n, d)) -> d.[0] = 0 -> d != 0 -> n * d != 0.
Proof.
move=> point pole d0; rewrite mulf_neq0 //; apply/eqP => n0.
by move: point; rewrite /is_point /= n0 horner0 pole eqxx => /(_ erefl).
Qed.

(** So the Wronskian is not 0 either. *)
Lemma cubic_neq0 A A' mu M psi n d : computes A A' mu M psi n d -> cubic A'%:P (n, d) != 0.
Proof.
move=> map; rewrite /cubic /= mulrA [d * n]mulrC mulf_neq0 ?(nd_neq0 map) //.
apply/eqP => /(congr1 (horner^~ 0)); rewrite !(hornerM, hornerD) horner0.
have := points map (z := 0); rewrite -(values map) /is_point /=.
have /eqP := at_0 map; rewrite mulf_eq0 => /pred2P [] -> point /eqP.
- by rewrite !(mulr0, mul0r, add0r) mulf_eq0 orbb; apply/negP/point.
- by rewrite !(mulr0, addr0) mulf_eq0 orbb => /eqP /point /eqP.
Qed.

(** The chain rule, for each of the two maps. *)
Lemma phi_wronskian e n d :
  wronskian (phi e%:P (n, d)).1 (phi e%:P (n, d)).2 =
  - (4%:R * e%:P) * (n * n - d * d) * wronskian n d.
Proof.
rewrite /wronskian /= !(derivM, derivD, derivN, derivMn, derivC).
by move: (n^`()) (d^`()) (e%:P) => n1 d1 c; ring.
Qed.

Lemma double_wronskian A n d :
  wronskian (double A%:P (n, d)).1 (double A%:P (n, d)).2 =
  double_jacobian n d A%:P * wronskian n d.
Proof.
rewrite /wronskian /double_jacobian /= /cubic /= !(derivM, derivD, derivN, derivMn, derivC).
by move: (n^`()) (d^`()) (A%:P) => n1 d1 c; ring.
Qed.

(** A map followed by phi_e. *)
Lemma rational_phi A e A' mu M psi : is_target e A' -> rational A (source e) mu M psi ->
  rational A A' (- (4%:R * e) * mu) (M + M) (fun z => phi e (psi z)).
Proof.
move=> target [n [d map]]; have e0 := target_neq0 two target.
have [sn sd] := (size_n map, size_d map); have sd' := leqW sd.
have multiplier : - (4%:R * e%:P) = (- (4%:R * e))%:P by rewrite polyCN polyCM polyCMn.
pose P := phi e%:P (n, d).
have value z : at_point z P = phi e (psi z) by rewrite at_phi (values map).
have point z : is_point (phi e (psi z)) by apply/(phi_point two e0)/(points map).
have pole : P.2.[0] = 0 by rewrite /= !hornerM (at_0 map) mulr0.
exists P.1, P.2; split=> //.
- rewrite phi_wronskian polyCM -multiplier; apply: phi_differential.
    by rewrite /is_target -!polyCM target polyCB polyCN.
  by rewrite -source_polyC; apply: (differential map).
- apply: pole_at_0 pole _; first by rewrite value.
  by rewrite mulf_neq0 ?(nd_neq0 map) // multiplier polyC_eq0 oppr_eq0 mulf_neq0 ?four_neq0.
- by rewrite pole mulr0.
- by rewrite /= -addnS size_mul_le ?size_sub_le.
- by rewrite /= multiplier size_const_le ?size_mul_le.
Qed.

(** A map followed by a doubling. *)
Lemma rational_double A e mu M psi : e != 0 -> e * e != 1 -> rational A (source e) mu M psi ->
  rational A (source e) (4%:R * mu) (4 * M) (fun z => double (source e) (psi z)).
Proof.
move=> e0 e1 [n [d map]]; have [sn sd] := (size_n map, size_d map); have sd' := leqW sd.
have four : 4%:R = 4%:R%:P :> {poly F} by rewrite polyCMn.
have quadratic (a b : {poly F}) :
    (size a <= M.+1 -> size b <= M.+1 -> size (a * b)%R <= (M + M).+1)%N.
  by rewrite -addnS; apply: size_mul_le.
pose P := double (source e)%:P (n, d).
have value z : at_point z P = double (source e) (psi z) by rewrite at_double (values map).
have point z : is_point (double (source e) (psi z)) by apply/(double_point two e0 e1)/(points map).
have pole : P.2.[0] = 0.
  by rewrite /= /cubic /= 3!hornerM [d.[0] * _]mulrA [d.[0] * _]mulrC (at_0 map) mul0r mulr0.
exists P.1, P.2; split=> //.
- by rewrite double_wronskian polyCM -four; apply: double_differential (differential map).
- apply: pole_at_0 pole _; first by rewrite value.
  by rewrite mulf_neq0 ?(cubic_neq0 map) // four polyC_eq0 four_neq0.
- by rewrite pole mulr0.
- have -> : (4 * M).+1 = (M + M + (M + M).+1)%N by lia.
  by apply: size_mul_le; apply: size_sub_le; apply: quadratic.
- have -> : (4 * M = M + (M + M) + M)%N by lia.
  rewrite /= four size_const_le // /cubic /= mulrC size_mul_le // -addnS size_mul_le //.
  by do 2?apply: size_add_le; apply: quadratic; rewrite ?size_const_le.
Qed.

End Composition.
