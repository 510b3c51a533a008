(** Jacobi's symbol: its rules, and quadratic reciprocity with both supplements. *)

From Coq Require Import Bool ZArith Znumtheory Lia Setoid.
From JK Require Import Jacobi Basics Legendre.
From JK Require Prime.
Local Open Scope Z_scope.

(** * The definition is a product over the primes, in any order *)

Lemma first_divisor_spec n steps : forall d, 2 <= d ->
  let p := first_divisor steps d n in
  (p | n) /\ (d <= p \/ p = n) /\
  forall e, d <= e < d + Z.of_nat steps -> (e | n) -> p <= e.
Proof.
  induction steps as [|steps IH]; intros d Hd; cbn [first_divisor].
  - split; [reflexivity|]. split; [lia|]. intros e He. lia.
  - destruct (Z.eqb_spec (n mod d) 0) as [H|H]; rewrite Z.mod_divide in H by lia.
    + split; [assumption|]. split; [lia|]. intros e He _. lia.
    + destruct (IH (d + 1)) as (Hdivides & Hrange & Hleast); [lia|].
      repeat split; [assumption|lia|]. intros e He Hen. apply Hleast; [|assumption].
      destruct (Z.eq_dec e d) as [->|]; [tauto|lia].
Qed.

Lemma least_prime_spec n : 1 < n -> exists m, prime (least_prime n) /\ n = least_prime n * m.
Proof.
  intros Hn. destruct (first_divisor_spec n (Z.to_nat (Z.sqrt n)) 2) as (Hp & Hrange & Hleast);
    [lia|]. fold (least_prime n) in *. set (p := least_prime n) in *.
  pose proof Hp as [m Hm]. exists m. split; [|lia].
  destruct (Prime.small_prime_factor p) as (l & Hl & Hlp & [<-|Hsmall]); [lia|assumption|].
  apply prime_ge_2 in Hl. apply Z.divide_pos_le in Hp as Hle; [|lia].
  assert (l <= Z.sqrt n) by (apply Z.sqrt_le_square; lia).
  enough (p <= l) by nia. apply Hleast; [lia|now transitivity p].
Qed.

Lemma over_primes_enough a steps : forall more n, 0 < n ->
  Z.log2 n <= Z.of_nat steps -> Z.log2 n <= Z.of_nat more ->
  over_primes steps a n = over_primes more a n.
Proof.
  induction steps as [|steps IH]; intros [|more] n Hn Hsteps Hmore; cbn [over_primes];
    destruct (Z.eqb_spec n 1); try reflexivity; pose proof (Z.log2_pos n); try lia.
  destruct (least_prime_spec n) as (m & Hp%prime_ge_2 & Hm); [lia|].
  rewrite <- (Z.div_unique_exact n _ m) by lia. assert (0 < m) by nia.
  pose proof (Z.log2_double m). pose proof (Z.log2_le_mono (2 * m) n ltac:(nia)).
  f_equal. apply IH; lia.
Qed.

Lemma jacobi_step a n : 1 < n ->
  exists p m, prime p /\ n = p * m /\ 0 < m < n /\ jacobi a n = legendre a p * jacobi a m.
Proof.
  intros Hn. destruct (least_prime_spec n Hn) as (m & Hp & Hm). exists (least_prime n), m.
  pose proof (prime_ge_2 _ Hp). assert (0 < m < n) by nia. do 3 (split; [assumption|]).
  pose proof (Z.log2_le_mono m n). unfold jacobi.
  rewrite (over_primes_enough a _ (S (Z.to_nat (Z.log2 n))) n) by lia. cbn [over_primes].
  destruct (Z.eqb_spec n 1); [lia|]. rewrite <- (Z.div_unique_exact n _ m) by lia.
  f_equal. apply over_primes_enough; lia.
Qed.

Theorem jacobi_product a : forall n, 1 <= n -> forall p, prime p ->
  jacobi a (p * n) = legendre a p * jacobi a n.
Proof.
  refine (Zlt_lower_bound_ind _ 1 _). intros n IH Hn p Hp. pose proof (prime_ge_2 p Hp).
  destruct (jacobi_step a (p * n)) as (l & m & Hl & Hlm & Hm & ->); [nia|].
  pose proof (prime_ge_2 l Hl).
  destruct (prime_mult l Hl p n) as [->%prime_div_prime|[c Hc]]; try assumption.
  - exists m. lia.
  - now replace m with n by nia.
  - replace m with (p * c) by nia. replace n with (l * c) by lia.
    rewrite !(IH c) by (assumption || nia). ring.
Qed.

Lemma jacobi_prime a p : prime p -> jacobi a p = legendre a p.
Proof. intros Hp. rewrite <- (Z.mul_1_r p) at 1. now rewrite jacobi_product, Z.mul_1_r. Qed.

Theorem jacobi_euler a p : prime p -> 2 < p -> jacobi a p == a ^ ((p - 1) / 2) [p].
Proof. intros Hp Hodd. rewrite jacobi_prime by assumption. symmetry. now apply legendre_spec. Qed.

(** * Rules, by induction on the primes of the denominator *)

Definition denominator (n : Z) : Prop := 0 < n /\ n mod 2 = 1.

Lemma denominator_induction (holds : Z -> Prop) : holds 1 ->
  (forall p n, prime p -> 2 < p -> denominator p -> denominator n -> holds n ->
     (forall a, jacobi a (p * n) = legendre a p * jacobi a n) -> holds (p * n)) ->
  forall n, denominator n -> holds n.
Proof.
  intros Hone Hstep n [Hn Hodd]. assert (H : 1 <= n) by lia. clear Hn. revert n H Hodd.
  refine (Zlt_lower_bound_ind _ 1 _). intros n IH Hn Hodd.
  destruct (Z.eq_dec n 1) as [->|]; [assumption|].
  destruct (jacobi_step 0 n) as (p & m & Hp & -> & Hm & _); [lia|]. pose proof (prime_ge_2 p Hp).
  assert (p mod 2 = 1 /\ m mod 2 = 1) as [Hp2 Hm2].
  { revert Hodd. rewrite !Zmod_odd, Z.odd_mul. now destruct (Z.odd p), (Z.odd m). }
  apply Hstep; [assumption|arithmetic|split; lia..|apply IH; lia|].
  intros a. apply jacobi_product; [lia|assumption].
Qed.

Lemma jacobi_mul a b : forall n, denominator n -> jacobi (a * b) n = jacobi a n * jacobi b n.
Proof.
  apply denominator_induction; [reflexivity|]. intros p n Hp Hodd _ _ IH E.
  rewrite !E, IH, legendre_mul by assumption. ring.
Qed.

Lemma jacobi_congruent a b n : denominator n -> a == b [n] -> jacobi a n = jacobi b n.
Proof.
  revert n. refine (denominator_induction _ _ _); [reflexivity|]. intros p n Hp Hodd _ _ IH E H.
  rewrite !E, IH, (legendre_congruent p Hp Hodd a b); [reflexivity|..];
    apply (congruent_divisor _ (p * n)); auto using Z.divide_factor_l, Z.divide_factor_r.
Qed.

Lemma jacobi_square a n : denominator n -> rel_prime n a -> jacobi a n * jacobi a n = 1.
Proof.
  revert n. refine (denominator_induction _ _ _); [reflexivity|]. intros p n Hp Hodd _ _ IH E H.
  rewrite E, Z.mul_shuffle1, IH, legendre_square; [reflexivity|assumption..| |].
  - apply (coprime_not_0 p (p * n)); [assumption|apply Z.divide_factor_l|].
    now apply Zgcd_1_rel_prime, rel_prime_sym.
  - apply (rel_prime_div _ _ _ H), Z.divide_factor_r.
Qed.

Lemma chi_4_mul m n : m mod 2 = 1 -> n mod 2 = 1 -> chi_4 (m * n) = chi_4 m * chi_4 n.
Proof.
  intros Hm Hn. unfold chi_4. rewrite Z.mul_mod by easy.
  assert (m mod 4 = 1 \/ m mod 4 = 3) as [-> | ->] by arithmetic;
    now assert (n mod 4 = 1 \/ n mod 4 = 3) as [-> | ->] by arithmetic.
Qed.

Lemma chi_8_mul m n : m mod 2 = 1 -> n mod 2 = 1 -> chi_8 (m * n) = chi_8 m * chi_8 n.
Proof.
  assert (odd : forall t, t mod 2 = 1 -> t mod 8 = 1 \/ t mod 8 = 3 \/ t mod 8 = 5 \/ t mod 8 = 7).
  { intros. arithmetic. }
  intros Hm%odd Hn%odd. unfold chi_8. rewrite Z.mul_mod by easy.
  now destruct Hm as [-> | [-> | [-> | ->]]], Hn as [-> | [-> | [-> | ->]]].
Qed.

Theorem jacobi_minus_1 : forall n, denominator n -> jacobi (-1) n = chi_4 n.
Proof.
  apply denominator_induction; [reflexivity|]. intros p n Hp Hodd [] [] IH E.
  now rewrite E, IH, legendre_minus_1, chi_4_mul.
Qed.

Theorem jacobi_2 : forall n, denominator n -> jacobi 2 n = chi_8 n.
Proof.
  apply denominator_induction; [reflexivity|]. intros p n Hp Hodd [] [] IH E.
  now rewrite E, IH, legendre_2, chi_8_mul.
Qed.

Lemma jacobi_1 n : denominator n -> jacobi 1 n = 1.
Proof.
  intros Hn. rewrite (jacobi_mul 1 1 n Hn : jacobi 1 n = _).
  apply jacobi_square; auto using rel_prime_sym, rel_prime_1.
Qed.

(** If a symbol is reciprocal with each prime, it is so with every denominator. *)
Lemma reciprocity_extends m : denominator m ->
  (forall p, prime p -> 2 < p -> denominator p -> jacobi m p = exchange m p * jacobi p m) ->
  forall n, denominator n -> jacobi m n = exchange m n * jacobi n m.
Proof.
  intros Hm Hprimes. apply denominator_induction.
  - rewrite (jacobi_1 m Hm). unfold exchange. now destruct (_ =? _).
  - intros p n Hp Hodd Dp [_ Hn] IH E.
    rewrite E, IH, <- jacobi_prime, Hprimes, jacobi_mul by assumption. destruct Dp.
    unfold exchange. rewrite chi_4_mul by assumption. destruct (_ =? _); ring.
Qed.

Theorem reciprocity m n : denominator m -> denominator n -> jacobi m n = exchange m n * jacobi n m.
Proof.
  intros Hm. apply (reciprocity_extends m Hm). intros p Hp Hodd Dp.
  rewrite (reciprocity_extends p Dp) with (n := m); [| |assumption].
  - rewrite Z.mul_assoc. replace (exchange m p * exchange p m) with 1 by by_residues. ring.
  - intros q Hq Hq2 _. rewrite !jacobi_prime by assumption. now apply legendre_reciprocity.
Qed.

(** * Two consequences *)

Lemma abs_denominator w : w mod 2 = 1 -> denominator (Z.abs w).
Proof. split; arithmetic. Qed.

(** Reciprocity for an odd w of either sign. *)
Lemma signed_reciprocity w n : w mod 2 = 1 -> 0 < n -> n mod 4 = 3 ->
  jacobi w n = chi_4 w * jacobi n (Z.abs w).
Proof.
  intros Hw Hn H3. assert (Dn : denominator n) by (split; arithmetic).
  pose proof (reciprocity _ n (abs_denominator w Hw) Dn) as H.
  destruct (Z.abs_spec w) as [[_ E]|[_ E]]; rewrite E in *.
  - rewrite H. f_equal. by_residues.
  - replace w with (-1 * - w) at 1 by ring.
    rewrite jacobi_mul, jacobi_minus_1, H, Z.mul_assoc by assumption. f_equal. by_residues.
Qed.

(** (a / n) depends only on n modulo 4a. *)
Lemma jacobi_period a m n : a <> 0 -> denominator m -> denominator n ->
  m == n [4 * a] -> jacobi a m = jacobi a n.
Proof.
  intros Ha Hm Hn.
  assert (positive : forall a, 1 <= a -> m == n [4 * a] -> jacobi a m = jacobi a n).
  { clear a Ha. refine (Zlt_lower_bound_ind _ 1 _). intros a IH Ha [q Hq].
    assert (exists b, a = 2 * b \/ denominator a) as [b [->|Da]].
    { exists (a / 2). unfold denominator. arithmetic. }
    - rewrite !jacobi_mul, !jacobi_2, (IH b); try assumption; [|lia|exists (2 * q); lia].
      f_equal. unfold chi_8. now replace (m mod 8) with (n mod 8) by arithmetic.
    - rewrite (reciprocity a m), (reciprocity a n), (jacobi_congruent m n); try assumption.
      + unfold exchange, chi_4. now replace (m mod 4) with (n mod 4) by arithmetic.
      + exists (4 * q). lia. }
  intros H. destruct (Z.lt_ge_cases a 1); [|now apply positive]. destruct H as [q Hq].
  replace a with (-1 * - a) by ring.
  rewrite !jacobi_mul, !jacobi_minus_1, (positive (- a)); try assumption; [|lia|exists (- q); lia].
  unfold chi_4. now replace (m mod 4) with (n mod 4) by arithmetic.
Qed.
