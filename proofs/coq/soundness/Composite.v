(** Factors and witnesses. *)

From Coq Require Import Bool List ZArith Znumtheory Lia Setoid.
From Coqprime Require Euler Zp.
From JK Require Import Kernel Basics Sequence.
Local Open Scope Z_scope.

Lemma proper_factor n factor : 1 < factor < n -> n mod factor = 0 -> ~ prime n.
Proof.
  intros Hproper H%Z.mod_divide Hprime; [|lia]. apply (prime_divisors n Hprime) in H. lia.
Qed.

Theorem factor_sound n factor : check_factor n factor = true -> ~ prime n.
Proof.
  unfold check_factor. rewrite !andb_true_iff, !Z.ltb_lt, Z.eqb_eq.
  intros H. now apply (proper_factor n factor).
Qed.

Theorem factor_of_sound s k factor :
  check_factor_of (SEQUENCES s) k factor = true -> ~ prime (term s k).
Proof.
  intros [[Hfactor%Z.ltb_lt Hk%Z.leb_le]%andb_prop H]%andb_prop.
  rewrite kernel_term, kernel_term_mod in H by assumption.
  destruct (Z.leb_spec (bit_length factor) k) as [Hbits|]; [|now apply factor_sound in H].
  apply (proper_factor _ factor); [|now apply Z.eqb_eq].
  pose proof (below_bit_length factor). pose proof (term_large s k).
  apply (Z.pow_le_mono_r 2) in Hbits; lia.
Qed.

Theorem raised_in_pieces n base power first rest :
  raised n base power (first ++ rest) = raised n base (raised n base power first) rest.
Proof. apply fold_left_app. Qed.

Lemma odd_part t : 0 < t ->
  let s := bit_scan1 t in 0 <= s /\ 0 < Z.shiftr t s /\ Z.shiftr t s * 2 ^ s = t.
Proof.
  intros Ht s. enough (0 <= s /\ (2 ^ s | t)) as [Hs [d Hd]].
  { clearbody s. rewrite Z.shiftr_div_pow2, Hd, Z.div_mul by lia. nia. }
  destruct t as [|t|]; try lia. clear Ht. subst s. unfold bit_scan1, Z.to_pos.
  induction t as [t _|t [Hs [d Hd]]|]; cbn [trailing_zeros]; (split; [lia|]);
    try apply Z.divide_1_l.
  exists d. rewrite Z.pow_add_r; lia.
Qed.

Lemma power_spec n base d : 1 < n -> 0 < d -> raised n base 1 (bin d) = base ^ d mod n.
Proof.
  intros Hn. apply (fold_bin (fun j power => power = base ^ j mod n)).
  - now rewrite Z.mod_1_l.
  - intros j _ bit Hj ->. unfold power_step. rewrite modulo_correct by lia. apply congruent_mod.
    rewrite mod_congruent, !Z.pow_add_r by (destruct bit; cbn; lia).
    destruct bit; unfold Z.b2z; by_ring.
Qed.

(** Modulo a prime, squaring cannot reach 1 without passing 1 or -1. *)
Lemma never_one n base : prime n -> forall steps d, 0 <= d -> base ^ d mod n <> 1 ->
  never_minus_one (modulo n) n steps (base ^ d mod n) = true ->
  base ^ (d * 2 ^ Z.of_nat steps) mod n <> 1.
Proof.
  intros Hprime. pose proof (prime_ge_2 n Hprime) as Hn.
  induction steps as [|steps IH]; intros d Hd Hone; [now rewrite Z.mul_1_r|].
  intros [Hminus%negb_true_iff%Z.eqb_neq Hrest]%andb_prop.
  pose proof (Z.mod_pos_bound (base ^ d) n ltac:(lia)) as Hrange.
  assert (Hsquare : base ^ (d * 2) mod n = (base ^ d mod n * (base ^ d mod n)) mod n).
  { rewrite Z.pow_mul_r, Z.pow_2_r by lia. apply Zmult_mod. }
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, Z.mul_assoc by lia.
  apply IH; [lia|..]; rewrite Hsquare; [|now rewrite <- (modulo_correct n (_ * _)) by lia].
  clear IH Hrest Hsquare. generalize dependent (base ^ d mod n). intros y Hone Hminus Hrange Hy.
  assert (H : (y - 1) * (y + 1) == 0 [n]).
  { transitivity (y * y - 1); [by_ring|]. rewrite <- (mod_congruent n (y * y)), Hy. reflexivity. }
  apply product_0 in H as [H%congruent_sub%congruent_small|H%congruent_small]; easy || lia.
Qed.

Theorem witness_sound n base : check_witness n base = true -> ~ prime n.
Proof.
  unfold check_witness, check_witness_from, check_base. destruct (_ && _) eqn:Hbase; [|easy].
  revert Hbase. cbn [skipn]. rewrite !andb_true_iff, !Z.ltb_lt, negb_true_iff, Z.eqb_neq.
  intros (_ & Hbase) H Hprime. destruct (odd_part (n - 1)) as (Hs & Hd & Hsplit); [lia|].
  rewrite power_spec in H by lia. destruct H as [Hone H].
  apply never_one in H; try easy; [|lia]. apply H.
  (* Fermat *)
  rewrite times_spec, Hsplit, <- Euler.prime_phi_n_minus_1 by assumption.
  apply Zp.phi_power_is_1, rel_prime_le_prime; easy || lia.
Qed.

Theorem resumed_witness n base s bits done : check_base n base = Some (s, bits) ->
  check_witness_from n base done (raised n base 1 (firstn done bits)) = check_witness n base.
Proof.
  unfold check_witness, check_witness_from. intros ->.
  now rewrite <- raised_in_pieces, firstn_skipn.
Qed.
