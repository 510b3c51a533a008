(** The descent in Manin's proof of Hasse's bound, with no group law.

    A rational function of t is a pair (X, Z) of coprime polynomials, and its height is the larger
    of their degrees. Two functions are neighbours if they could be the x of points P and P + Q or
    P - Q on y^2 = x^3 + ax + b, where Q has x = t. Each function has two neighbours, and their
    heights add up to at most twice its own plus 2. As no height is negative, heights cannot fall
    too fast from one function to its neighbour. *)

From mathcomp Require Import all_ssreflect all_algebra ring zify.
Import GRing.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Identities.
  Context {R : comRingType}.
  Implicit Types a b t X Z : R.

  (** The neighbours of X/Z are the roots of c2 Y^2 - c1 Y + c0. *)
  Definition c2 t X Z := (t * Z - X) * (t * Z - X).
  Definition c1 a b t X Z := ((t * Z + X) * (t * X + a * Z) + b * Z * Z *+ 2) *+ 2.
  Definition c0 a b t X Z := (t * X - a * Z) * (t * X - a * Z) - b * Z * (t * Z + X) *+ 4.

  Definition addition_form a b t X Z X' Z' :=
    c2 t X Z * X' * X' - c1 a b t X Z * X' * Z' + c0 a b t X Z * Z' * Z'.

  Lemma addition_form_sym a b t X Z X' Z' :
    addition_form a b t X Z X' Z' = addition_form a b t X' Z' X Z.
  Proof. by rewrite /addition_form /c2 /c1 /c0; ring. Qed.

  Lemma addition_form_scale a b t X Z X' Z' g :
    addition_form a b t X Z (X' * g) (Z' * g) = addition_form a b t X Z X' Z' * (g * g).
  Proof. by rewrite /addition_form; ring. Qed.

  Lemma c1_at_t a b t Z : c1 a b t (t * Z) Z = (t * t * t + a * t + b) * Z * Z * 4%:R.
  Proof. by rewrite /c1; ring. Qed.

  (** Gauss's lemma for a quadratic: a root in lowest terms splits it over the ring itself. *)
  Lemma split_quadratic (q2 q1 q0 X Z u v : R) :
    u * X + v * Z = 1 -> q2 * X * X - q1 * X * Z + q0 * Z * Z = 0 ->
    exists X' Z', [/\ q2 = Z * Z', q1 = X * Z' + Z * X' & q0 = X * X'].
  Proof.
    move=> one zero.
    have enough (q q' w : R) :
      q * (u * X + v * Z) * (u * X + v * Z) =
      q' + w * (q2 * X * X - q1 * X * Z + q0 * Z * Z) -> q = q'.
      by rewrite one zero !mulr1 mulr0 addr0.
    exists (v * v * (q1 * Z - q2 * X) + q0 * u * (v * Z + v * Z + u * X)).
    exists (u * u * (q1 * X - q0 * Z) + q2 * v * (u * X + u * X + v * Z)).
    split; [apply: (enough _ _ (u * u))|apply: (enough _ _ (- (u + u) * v))
           |apply: (enough _ _ (v * v))]; ring.
  Qed.
End Identities.

Section Heights.
  Context {F : fieldType}.
  Implicit Types X Z : {poly F}.

  Definition height X Z := (maxn (size X) (size Z)).-1.

  Lemma lowest_terms X Z : (X != 0) || (Z != 0) ->
    exists X0 Z0 g, [/\ coprimep X0 Z0, g != 0, X = X0 * g & Z = Z0 * g].
  Proof.
    move=> nonzero; exists (X %/ gcdp X Z), (Z %/ gcdp X Z), (gcdp X Z).
    by rewrite coprimep_div_gcd // gcdp_eq0 negb_and !divpK ?dvdp_gcdl ?dvdp_gcdr.
  Qed.

  Lemma coprime_nonzero X Z : coprimep X Z -> (X != 0) || (Z != 0).
  Proof.
    by have [->|//] := eqVneq X 0; have [->|//] := eqVneq Z 0; rewrite /coprimep gcd0p size_poly0.
  Qed.

  Lemma height_scale X Z g : g != 0 -> (height X Z <= height (X * g) (Z * g))%N.
  Proof.
    move=> g0; have grows (Y : {poly F}) : (size Y <= size (Y * g)%R)%N.
      by have [->|Y0] := eqVneq Y 0; rewrite ?size_poly0 // dvdp_leq ?mulf_neq0 ?dvdp_mulr.
    move: (grows X) (grows Z); rewrite /height.
    by move: (size X) (size Z) (size (X * g)) (size (Z * g)) => i j i' j'; lia.
  Qed.

  (** Gauss's lemma at infinity: the heights of two linear factors add. *)
  Lemma heights_add X Z X' Z' n : (X != 0) || (Z != 0) -> (X' != 0) || (Z' != 0) ->
    (size (Z * Z')%R <= n.+1)%N -> (size (X * Z' + Z * X')%R <= n.+1)%N ->
    (size (X * X')%R <= n.+1)%N -> (height X Z + height X' Z' <= n)%N.
  Proof.
    wlog lower : X Z X' Z' / (size X <= size Z)%N => [ordered|].
      have /orP [/ordered|/(ordered Z X Z' X') swapped] := leq_total (size X) (size Z); first exact.
      rewrite orbC (orbC (X' != 0)) addrC /height maxnC (maxnC (size X')) => *.
      exact: swapped.
    rewrite /height (maxn_idPr lower) -!size_poly_gt0 => nonzero nonzero'.
    have Z0 : (0 < size Z)%N by case/orP: nonzero => // /leq_trans; apply.
    have product (Y : {poly F}) : (0 < size Y)%N -> size (Z * Y) = (size Z + size Y).-1.
      by move=> Y0; rewrite size_mul // -size_poly_gt0.
    have [lower'|higher'] := leqP (size X') (size Z').
      have Z0' : (0 < size Z')%N by case/orP: nonzero' => // /leq_trans; apply.
      by rewrite product // => + _ _; move: (size Z) (size Z') Z0 Z0' => i j; clear; lia.
    have X0' : (0 < size X')%N by apply: leq_ltn_trans higher'.
    rewrite addrC size_addl (product _ X0') => [_ + _|].
      by move: (size Z) (size X') Z0 X0' => i j; clear; lia.
    apply: leq_ltn_trans (size_mul_leq _ _) _.
    by move: (size X) (size Z) (size X') (size Z') Z0 lower higher' => i j i' j'; clear; lia.
  Qed.

  Context (a b : F) (two : 2%:R != 0 :> F).

  Definition neighbours X Z X' Z' :=
    [/\ coprimep X Z, coprimep X' Z' & addition_form a%:P b%:P 'X X Z X' Z' = 0].

  Lemma coefficients_small X Z : let n := (2 * height X Z + 2).+1 in
    [/\ size (c2 'X X Z) <= n, size (c1 a%:P b%:P 'X X Z) <= n
      & size (c0 a%:P b%:P 'X X Z) <= n]%N.
  Proof.
    have [hX hZ] : (size X <= (height X Z).+1 /\ size Z <= (height X Z).+1)%N.
      by rewrite /height; move: (size X) (size Z) => i j; lia.
    move: (height X Z) hX hZ => h hX hZ n.
    have add (U V : {poly F}) m : (size U <= m -> size V <= m -> size (U + V)%R <= m)%N.
      by move=> hU hV; apply: leq_trans (size_add _ _) _; rewrite geq_max hU.
    have sub (U V : {poly F}) m : (size U <= m -> size V <= m -> size (U - V)%R <= m)%N.
      by move=> hU hV; rewrite add ?size_opp.
    have times (U : {poly F}) i m : (size U <= m -> size (U *+ i)%R <= m)%N.
      by move=> hU; rewrite -scaler_nat; apply: leq_trans (size_scale_leq _ _) hU.
    have mul (U V : {poly F}) : (size U <= h.+2 -> size V <= h.+2 -> size (U * V)%R <= n)%N.
      by move: (size_mul_leq U V); rewrite /n; move: (size U) (size V) (size (U * V)) => i j m; lia.
    have linear (U V : {poly F}) : (size U <= 2 -> size V <= h.+1 -> size (U * V)%R <= h.+2)%N.
      by move: (size_mul_leq U V); move: (size U) (size V) (size (U * V)) => i j m; lia.
    have t_small : (size ('X : {poly F}) <= 2)%N by rewrite size_polyX.
    have constant (c : F) : (size c%:P <= 2)%N by rewrite size_polyC; case: (c != 0).
    have tX := linear _ _ t_small hX; have tZ := linear _ _ t_small hZ.
    have aZ := linear _ _ (constant a) hZ; have bZ := linear _ _ (constant b) hZ.
    have {}hX := leqW hX; have {}hZ := leqW hZ; split.
    - exact: mul (sub _ _ _ tZ hX) (sub _ _ _ tZ hX).
    - apply/times/add; last exact/times/(mul _ _ bZ hZ).
      exact: mul (add _ _ _ tZ hX) (add _ _ _ tX aZ).
    - apply: (sub); first exact: mul (sub _ _ _ tX aZ) (sub _ _ _ tX aZ).
      exact/times/(mul _ _ bZ (add _ _ _ tZ hX)).
  Qed.

  Definition cubic : {poly F} := 'X * 'X * 'X + a%:P * 'X + b%:P.

  Lemma size_cubic : size cubic = 4%N.
  Proof.
    have -> : cubic = ('X ^+ 2 + a%:P) * 'X + b%:P by rewrite /cubic expr2 mulrDl.
    by rewrite size_MXaddC -size_poly_eq0 size_addl size_polyXn // size_polyC; case: (a != 0).
  Qed.

  Lemma form_nonzero X Z : coprimep X Z -> c2 'X X Z = 0 -> c1 a%:P b%:P 'X X Z != 0.
  Proof.
    move=> /coprime_nonzero nonzero /eqP; rewrite /c2 mulf_eq0 orbb subr_eq0 => /eqP tZ.
    have Z0 : Z != 0 by move: nonzero; rewrite -tZ mulf_eq0 negb_or => /orP [/andP []|].
    rewrite -tZ c1_at_t -/cubic; do 3?apply: mulf_neq0 => //.
      by rewrite -size_poly_eq0 size_cubic.
    by rewrite -polyC1 -polyCMn polyC_eq0 (natrM _ 2 2) mulf_neq0.
  Qed.

  Lemma other_neighbour X Z X1 Z1 : neighbours X Z X1 Z1 ->
    exists X2 Z2, neighbours X2 Z2 X Z /\ (height X1 Z1 + height X2 Z2 <= 2 * height X Z + 2)%N.
  Proof.
    case=> lowest lowest1 zero; have /Bezout_eq1_coprimepP [[u v] one] := lowest1.
    have [X' [Z' [is2 is1 is0]]] := split_quadratic one zero.
    have nonzero : (X' != 0) || (Z' != 0).
      rewrite -negb_and; apply/negP => /andP [/eqP X0 /eqP Z0].
      move: (form_nonzero lowest); rewrite is2 is1 X0 Z0 !mulr0 addr0 eqxx.
      by move/(_ erefl).
    have [X2 [Z2 [g [lowest2 g0 isX isZ]]]] := lowest_terms nonzero.
    exists X2, Z2; split.
      split=> //; apply: (mulIf (mulf_neq0 g0 g0)).
      rewrite addition_form_sym -addition_form_scale -isX -isZ /addition_form is2 is1 is0 mul0r.
      by ring.
    have [] := coefficients_small X Z; rewrite is2 is1 is0 => small2 small1 small0.
    apply: leq_trans (heights_add (coprime_nonzero lowest1) nonzero small2 small1 small0).
    by rewrite leq_add2l isX isZ height_scale.
  Qed.

  (** If the height falls by more than [fall] to h, then n steps later it is at most
      h + n^2 - n fall, which therefore is not negative. *)
  Theorem heights_fall_slowly X Z X1 Z1 fall n :
    neighbours X Z X1 Z1 -> (height X Z + fall < height X1 Z1)%N ->
    (n * fall <= height X Z + n * n)%N.
  Proof.
    move=> start falls.
    suff [X' [Z' [X2 [Z2 [_ + _]]]]] : exists X' Z' X2 Z2, [/\ neighbours X' Z' X2 Z2,
        height X' Z' + n * fall <= height X Z + n * n
      & height X' Z' + fall < height X2 Z2 + 2 * n]%N.
      exact/leq_trans/leq_addl.
    elim: n => [|n [X' [Z' [X2 [Z2 [/other_neighbour [X3 [Z3 [next sum]]] low slope]]]]]].
      by exists X, Z, X1, Z1; rewrite !mul0n muln0 !addn0.
    exists X3, Z3, X', Z'; move: sum low slope.
    move: (height X Z) (height X' Z') (height X2 Z2) (height X3 Z3) => h h' h2 h3 sum low slope.
    by split=> //; lia.
  Qed.
End Heights.
