(** Legendre's symbol: its rules, and quadratic reciprocity with both supplements. *)

From Coq Require Import Bool ZArith Znumtheory Zpow_facts Lia Setoid.
From JK Require Import Jacobi Basics Gauss.
Local Open Scope Z_scope.

(** The signs in the three laws, for odd m and n. *)
Definition chi_4 (n : Z) : Z := if n mod 4 =? 1 then 1 else -1.
Definition chi_8 (n : Z) : Z := if (n mod 8 =? 1) || (n mod 8 =? 7) then 1 else -1.
Definition exchange (m n : Z) : Z := if m mod 4 =? 1 then 1 else chi_4 n.

Ltac arithmetic := Z.div_mod_to_equations; lia.

(** Decides an equation between such signs, from what is known of the residues. *)
Ltac by_residues :=
  unfold exchange, chi_4, chi_8;
  repeat match goal with |- context [?s =? ?t] => destruct (Z.eqb_spec s t) end;
  cbn [orb]; reflexivity || (exfalso; arithmetic).

Lemma sign_mod t : sign t = if t mod 2 =? 0 then 1 else -1.
Proof. unfold sign. rewrite Zmod_even. now destruct (Z.even t). Qed.

Lemma power_congruent n a b e : a == b [n] -> a ^ e == b ^ e [n].
Proof.
  intros H. destruct (Z.lt_ge_cases e 0) as [|He]; [now rewrite !Z.pow_neg_r|]. revert e He.
  apply natlike_ind; [reflexivity|]. intros e He IH. rewrite !Z.pow_succ_r by assumption.
  now apply mul_congruent.
Qed.

Section Odd_prime.
  Context (p : Z) (p_prime : prime p) (p_odd : 2 < p).

  Lemma half_exists : exists h, p = 2 * Z.of_nat h + 1 /\ (p - 1) / 2 = Z.of_nat h.
  Proof.
    exists (Z.to_nat (p / 2)). enough (p mod 2 <> 0) by arithmetic.
    intros H%Z.mod_divide%(prime_divisors p p_prime); lia.
  Qed.

  Lemma legendre_unique a s : -1 <= s <= 1 -> a ^ ((p - 1) / 2) == s [p] -> legendre a p = s.
  Proof.
    intros Hs H%congruent_mod. unfold legendre. rewrite Zpow_mod_correct, H by lia.
    destruct (Z.eq_dec s (-1)) as [->|].
    - now rewrite <- (Z.mod_unique_pos (-1) p (-1) (p - 1)), Z.eqb_refl by lia.
    - rewrite Z.mod_small by lia. destruct (Z.eqb_spec s (p - 1)); lia.
  Qed.

  Lemma legendre_spec a : a ^ ((p - 1) / 2) == legendre a p [p] /\
    (a == 0 [p] /\ legendre a p = 0 \/ ~ a == 0 [p] /\ (legendre a p = 1 \/ legendre a p = -1)).
  Proof.
    destruct half_exists as (h & Hp & Hh). destruct (Zdivide_dec p a) as [Ha|Ha];
      rewrite <- congruent_0 in Ha.
    - assert (H : a ^ ((p - 1) / 2) == 0 [p]).
      { now rewrite (power_congruent p a 0), Z.pow_0_l by (assumption || lia). }
      rewrite (legendre_unique a 0); [tauto|lia|assumption].
    - pose proof (lemma_of_Gauss p a h p_prime Hp Ha) as H. rewrite <- Hh in H.
      pose proof (sign_cases (sum h (fun i => 2 * a * i / p))).
      rewrite (legendre_unique a (sign (sum h (fun i => 2 * a * i / p)))); [tauto|lia|assumption].
  Qed.

  Lemma legendre_congruent a b : a == b [p] -> legendre a p = legendre b p.
  Proof.
    intros H. destruct (legendre_spec b) as [Hb Hvalues]. apply legendre_unique; [lia|].
    rewrite <- Hb. now apply power_congruent.
  Qed.

  Lemma legendre_mul a b : legendre (a * b) p = legendre a p * legendre b p.
  Proof.
    destruct (legendre_spec a) as [Ha Va], (legendre_spec b) as [Hb Vb].
    apply legendre_unique; [nia|]. rewrite Z.pow_mul_l. now apply mul_congruent.
  Qed.

  Lemma legendre_square a : ~ a == 0 [p] -> legendre a p * legendre a p = 1.
  Proof. intros Ha. destruct (legendre_spec a) as [_ [|[_ [-> | ->]]]]; tauto. Qed.

  Lemma legendre_1 : legendre 1 p = 1.
  Proof. apply legendre_unique; [lia|]. now rewrite Z.pow_1_l by arithmetic. Qed.

  Lemma legendre_minus_1 : legendre (-1) p = chi_4 p.
  Proof.
    destruct half_exists as (h & Hp & Hh). transitivity (sign (Z.of_nat h)).
    - pose proof (sign_cases (Z.of_nat h)). apply legendre_unique; [lia|].
      apply equal_congruent. rewrite Hh. clear. induction h as [|h IH]; [reflexivity|].
      rewrite Nat2Z.inj_succ, Z.pow_succ_r, IH, <- Z.add_1_l, sign_add by lia. reflexivity.
    - rewrite sign_mod. by_residues.
  Qed.

  (** Gauss's lemma for (a + p)/2, which is a/2 modulo p. *)
  Lemma legendre_odd h a : p = 2 * Z.of_nat h + 1 -> a mod 2 = 1 -> ~ a == 0 [p] ->
    legendre a p = legendre 2 p * sign (sum h (fun i => a * i / p)) * sign (sum h (fun i => i)).
  Proof.
    intros Hp Hodd Ha. assert (exists b, 2 * b = a + p) as [b Hb].
    { exists ((a + p) / 2). arithmetic. }
    assert (Hhalf : a == 2 * b [p]) by (exists (-1); lia).
    rewrite (legendre_congruent _ _ Hhalf), legendre_mul, <- Z.mul_assoc, <- sign_add, <- sum_add.
    f_equal. rewrite (sum_equal h _ (fun i => 2 * b * i / p)).
    - pose proof (sign_cases (sum h (fun i => 2 * b * i / p))). apply legendre_unique; [lia|].
      replace ((p - 1) / 2) with (Z.of_nat h) by arithmetic. apply lemma_of_Gauss; try assumption.
      intros Hzero. apply Ha. now rewrite Hhalf, Hzero.
    - intros i _. rewrite <- Z.div_add, Hb by lia. f_equal. ring.
  Qed.

  Lemma legendre_2_by_sum h : p = 2 * Z.of_nat h + 1 -> legendre 2 p = sign (sum h (fun i => i)).
  Proof.
    intros Hp. pose proof (legendre_odd h 1 Hp eq_refl (small_not_0 p 1 ltac:(lia))) as H.
    rewrite legendre_1, (sum_equal h (fun i => 1 * i / p) (fun _ => 0)), sum_constant in H.
    - rewrite Z.mul_0_r in H. change (sign 0) with 1 in H.
      destruct (sign_cases (sum h (fun i => i))) as [E|E]; rewrite E in *; lia.
    - intros i Hi. apply Z.div_small. lia.
  Qed.

  Lemma legendre_2 : legendre 2 p = chi_8 p.
  Proof.
    destruct half_exists as (h & Hp & _). rewrite (legendre_2_by_sum h Hp), sign_mod.
    pose proof (sum_indices h) as Hsum. revert Hp Hsum.
    generalize (sum h (fun i => i)) (Z.of_nat h). intros s t Hp Hsum.
    assert (exists q, t = 4 * q \/ t = 4 * q + 1 \/ t = 4 * q + 2 \/ t = 4 * q + 3) as [q Hq].
    { exists (t / 4). arithmetic. }
    destruct Hq as [-> | [-> | [-> | ->]]]; by_residues.
  Qed.

  Lemma legendre_by_sum h a : p = 2 * Z.of_nat h + 1 -> a mod 2 = 1 -> ~ a == 0 [p] ->
    legendre a p = sign (sum h (fun i => a * i / p)).
  Proof.
    intros Hp Hodd Ha. rewrite (legendre_odd h a), (legendre_2_by_sum h) by assumption.
    destruct (sign_cases (sum h (fun i => i))) as [-> | ->]; ring.
  Qed.
End Odd_prime.

Theorem legendre_reciprocity p q : prime p -> 2 < p -> prime q -> 2 < q ->
  legendre p q = exchange p q * legendre q p.
Proof.
  intros Hp Hp2 Hq Hq2. destruct (Z.eq_dec p q) as [<-|Hdistinct].
  { destruct (legendre_spec p Hp Hp2 p) as [_ [[_ ->]|[[] _]]]; [ring|]. exists 1. ring. }
  destruct (half_exists p Hp Hp2) as (h & Hh & _), (half_exists q Hq Hq2) as (g & Hg & _).
  assert (Hpq : ~ (p | q)) by now intros H%prime_div_prime.
  assert (Hqp : ~ (q | p)) by (intros H%prime_div_prime; congruence).
  rewrite (legendre_by_sum q Hq Hq2 g), (legendre_by_sum p Hp Hp2 h);
    try (assumption || now rewrite congruent_0); [|arithmetic..].
  replace (exchange p q) with (sign (Z.of_nat h * Z.of_nat g)).
  - rewrite <- (lattice_points p q h g), sign_add by auto using prime_rel_prime.
    destruct (sign_cases (sum h (fun i => q * i / p))) as [-> | ->]; ring.
  - transitivity (if Z.of_nat h mod 2 =? 0 then 1 else sign (Z.of_nat g)).
    + unfold sign. rewrite Z.even_mul, Zmod_even. now destruct (Z.even (Z.of_nat h)).
    + rewrite sign_mod. by_residues.
Qed.
