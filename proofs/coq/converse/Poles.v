(** Where Manin's descent starts: t^p has a neighbour whose poles count the points of the curve
    y^2 = f(x), or of its twist. So neither has too many. *)

From mathcomp Require Import all_ssreflect all_algebra ring zify.
From JK Require Import Heights.
Import GRing.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Lemma chord_is_neighbour (R : comRingType) (a b t T s : R) :
  s * s = (t * t * t + a * t + b) * (T * T * T + a * T + b) ->
  addition_form a b t T 1 ((t + T) * (t * T + a) + (b + s) *+ 2) ((T - t) * (T - t)) = 0.
Proof.
  move=> root_s; transitivity
    ((T - t) * (T - t) * (s * s - (t * t * t + a * t + b) * (T * T * T + a * T + b)) *+ 4).
    by rewrite /addition_form /c2 /c1 /c0; ring.
  by rewrite root_s subrr mulr0 mul0rn.
Qed.

Lemma roots_with_multiplicity (F : fieldType) (Z : {poly F}) (m : F -> nat) (s : seq F) :
  Z != 0 -> uniq s -> (forall x, ('X - x%:P) ^+ m x %| Z) -> (\sum_(x <- s) m x < size Z)%N.
Proof.
  elim: s Z m => [|x s IH] Z m Z0; first by rewrite big_nil size_poly_gt0.
  rewrite cons_uniq big_cons => /andP [new distinct] divides.
  have /dvdpP [Y isZ] := divides x.
  have [Y0 power0] : Y != 0 /\ ('X - x%:P) ^+ m x != 0.
    by apply/andP; rewrite -negb_or -mulf_eq0 -isZ.
  pose rest y := if y == x then 0%N else m y.
  rewrite (eq_big_seq rest); last by move=> y; rewrite /rest; case: eqP new => // -> /negP.
  rewrite isZ size_mul // size_exp_XsubC addnS addnC ltn_add2r; apply: IH => // y.
  rewrite /rest; case: eqP => [_|/eqP other]; first by rewrite expr0 dvd1p.
  move: (divides y); rewrite isZ Gauss_dvdpl // coprimep_expl // coprimep_expr //.
  by rewrite coprimep_XsubC root_XsubC eq_sym.
Qed.

Section Poles.
  Context {F : finFieldType} (p half : nat) (a b sign : F).
  Context (charp : p \in [char F]) (fermat : forall x : F, x ^+ p = x).
  Context (halves : (half + half)%N = p.+1) (signed : sign * sign = 1).
  Context (smooth : 4%:R * (a * a * a) + 27%:R * (b * b) != 0).

  Let f := cubic a b.
  Let T : {poly F} := 'X ^+ p.
  Let numerator := ('X + T) * ('X * T + a%:P) + (b%:P + sign%:P * f ^+ half) *+ 2.
  Let denominator := (T - 'X) * (T - 'X).

  (** The number of points above x, on the curve or on its twist as the sign is 1 or -1. *)
  Definition pole_order (x : F) : nat :=
    let c := x * x * x + a * x + b in
    if c == 0 then 1%N else if c + sign * c ^+ half == 0 then 0%N else 2%N.

  Lemma p_large : (2 < p)%N.
  Proof. by move: (prime_gt1 (charf_prime charp)) halves; clear; lia. Qed.

  Lemma two_nonzero : 2%:R != 0 :> F.
  Proof. by rewrite -(dvdn_charf charp) gtnNdvd // p_large. Qed.

  Lemma frobenius_neighbour : addition_form a%:P b%:P 'X T 1 numerator denominator = 0.
  Proof.
    apply: chord_is_neighbour; rewrite mulrACA -polyCM signed mul1r -exprD halves exprS.
    have additive (U V : {poly F}) : (U + V) ^+ p = U ^+ p + V ^+ p.
      rewrite exprDn_char // (pnatE _ (charf_prime charp)) inE /= (charf_prime charp).
      by rewrite -scaler_nat (charf0 charp) scale0r eqxx.
    by congr (_ * _); rewrite /f /cubic !additive !exprMn -!polyC_exp !fermat.
  Qed.

  Lemma size_denominator : size denominator = (p + p).+1.
  Proof.
    have factor : size (T - 'X) = p.+1.
      by rewrite size_addl size_polyXn // size_opp size_polyX ltnS ltnW // p_large.
    by rewrite size_mul -?size_poly_eq0 factor // addnS.
  Qed.

  Lemma size_numerator : size numerator = (p + p).+2.
  Proof.
    have first_factor : size ('X + T) = p.+1.
      by rewrite addrC size_addl size_polyXn // size_polyX ltnS ltnW // p_large.
    have second_factor : size ('X * T + a%:P) = p.+2.
      by rewrite -exprS size_addl size_polyXn // size_polyC; case: (a != 0).
    have product : size (('X + T) * ('X * T + a%:P)) = (p + p).+2.
      by rewrite size_mul -?size_poly_eq0 ?first_factor ?second_factor // !addnS.
    rewrite size_addl product // -scaler_nat mul_polyC ltnS.
    apply: leq_trans (size_scale_leq _ _) _; apply: leq_trans (size_add _ _) _.
    rewrite geq_max (leq_trans (size_polyC_leq1 b)) //.
    apply: leq_trans (size_scale_leq _ _) _; apply: leq_trans (size_exp_leq _ _) _.
    by rewrite size_cubic; move: p_large halves; clear; lia.
  Qed.

  Lemma cubic_at x : f.[x] = x * x * x + a * x + b.
  Proof. by rewrite /f /cubic !hornerD !hornerM hornerX !hornerC. Qed.

  Lemma numerator_at x : numerator.[x] = (f.[x] + sign * f.[x] ^+ half) * 2%:R.
  Proof.
    rewrite /numerator /T; move: (f) (cubic_at x) => g gx.
    rewrite hornerD hornerMn !(hornerD, hornerM) !horner_exp hornerX !hornerC fermat.
    by move: (g.[x] ^+ half) => power; rewrite gx; ring.
  Qed.

  Lemma numerator_simple x : f.[x] = 0 -> numerator^`().[x] != 0.
  Proof.
    move=> zero; have T' : T^`() = 0 by rewrite derivXn -scaler_nat (charf0 charp) scale0r.
    have flat : (f ^+ half)^`().[x] = 0.
      have /negPf large : half.-1 != 0%N by move: p_large halves; clear; lia.
      by rewrite deriv_exp hornerMn hornerM horner_exp zero expr0n large mulr0 mul0rn.
    have -> : numerator^`().[x] = x * x * 3%:R + a.
      have Tx : T.[x] = x by rewrite hornerXn fermat.
      rewrite /numerator; move: (f ^+ half) (T) flat T' Tx => g U flat U' Ux.
      rewrite derivD derivMn !(derivD, derivM) derivX !derivC U' hornerD hornerMn.
      by rewrite !(hornerD, hornerM) hornerX !hornerC flat Ux; ring.
    apply: contra_neq smooth => double; rewrite cubic_at in zero.
    transitivity ((x * x * 3%:R + a) * (x * x * 3%:R + a) * (x * x * 3%:R + 4%:R * a)
                  + (x * x * x + a * x + b) * (b - x * x * x - a * x) * 27%:R); first by ring.
    by rewrite double zero !mul0r addr0.
  Qed.

  Lemma poles_divide X Z x :
    X * denominator = numerator * Z -> ('X - x%:P) ^+ pole_order x %| Z.
  Proof.
    move=> same; have vanishes : root (T - 'X) x.
      by rewrite rootE hornerD hornerN hornerXn hornerX fermat subrr.
    rewrite /pole_order -cubic_at; case: eqP => [zero|_].
      have: (X * denominator)^`().[x] = 0.
        rewrite /denominator; move: (T - 'X) vanishes => U /eqP Ux.
        by rewrite !derivM !(hornerD, hornerM) Ux !(mulr0, mul0r, addr0).
      have /negPf positive : half != 0%N by move: halves; clear; lia.
      rewrite same derivM hornerD !hornerM numerator_at zero expr0n positive mulr0 addr0 !mul0r.
      move/eqP; rewrite addr0 mulf_eq0 (negPf (numerator_simple zero)).
      by rewrite expr1 dvdp_XsubCl.
    case: eqP => [_|/eqP nonzero]; first by rewrite expr0 dvd1p.
    rewrite -(@Gauss_dvdpr _ _ numerator); last first.
      rewrite coprimep_expl // coprimep_sym coprimep_XsubC rootE numerator_at.
      exact: mulf_neq0 nonzero two_nonzero.
    by rewrite -same dvdp_mull // expr2 dvdp_mul // dvdp_XsubCl.
  Qed.

  Lemma high_neighbour : exists X Z, neighbours a b T 1 X Z /\ (\sum_x pole_order x < height X Z)%N.
  Proof.
    have numerator0 : numerator != 0 by rewrite -size_poly_eq0 size_numerator.
    have denominator0 : denominator != 0 by rewrite -size_poly_eq0 size_denominator.
    have [|X [Z [g [lowest g0 isX isZ]]]] := @lowest_terms _ numerator denominator.
      by rewrite numerator0.
    have X0 : X != 0 by apply: contra_neq numerator0 => X0; rewrite isX X0 mul0r.
    have Z0 : Z != 0 by apply: contra_neq denominator0 => Z0; rewrite isZ Z0 mul0r.
    exists X, Z; split.
      split=> //; first exact: coprimep1.
      apply: (mulIf (mulf_neq0 g0 g0)).
      by rewrite -addition_form_scale -isX -isZ frobenius_neighbour mul0r.
    apply: leq_trans (roots_with_multiplicity Z0 (index_enum_uniq _) _) _.
      by move=> x; apply: (@poles_divide X); rewrite isX isZ mulrA mulrAC.
    move: size_numerator size_denominator; rewrite isX isZ !size_mul // /height.
    by move: (size X) (size Z) (size g) => i j m; clear; lia.
  Qed.

  Theorem few_poles excess : (\sum_x pole_order x = p + excess -> excess * excess <= 4 * p)%N.
  Proof.
    have [X [Z [start high]]] := high_neighbour => count; rewrite count in high.
    have := @heights_fall_slowly _ a b two_nonzero T 1 X Z excess excess./2 start.
    have -> : height T 1 = p by rewrite /height size_polyXn size_poly1 (maxn_idPl _).
    move/(_ high); rewrite -{2 5 6}(odd_double_half excess) -mul2n.
    move: excess./2 halves => n; case: (odd excess); clear; last by lia.
    (* The case p = n (n + 1) is out, since p is odd. *)
    have: ~~ odd (n * n.+1) by rewrite oddM /= andbN.
    by lia.
  Qed.
End Poles.
