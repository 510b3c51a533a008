(** Congruences, the model's loops over bits, and folding. *)

From Coq Require Import List ZArith Znumtheory Lia Morphisms Setoid.
From JK Require Import Kernel.
Local Open Scope Z_scope.

(** * Congruences that [rewrite] can use *)

Variant congruent (n a b : Z) : Prop := differ_by q (multiple : a - b = q * n).
Notation "a == b [ n ]" := (congruent n a b) (at level 70, b at next level).

#[export] Instance congruent_equivalence n : Equivalence (congruent n).
Proof.
  split.
  - intros a. exists 0. lia.
  - intros a b [q H]. exists (- q). lia.
  - intros a b c [q H] [q' H']. exists (q + q'). lia.
Qed.

#[export] Instance add_congruent n : Proper (congruent n ==> congruent n ==> congruent n) Z.add.
Proof. intros a b [q H] c d [q' H']. exists (q + q'). lia. Qed.

#[export] Instance sub_congruent n : Proper (congruent n ==> congruent n ==> congruent n) Z.sub.
Proof. intros a b [q H] c d [q' H']. exists (q - q'). lia. Qed.

#[export] Instance mul_congruent n : Proper (congruent n ==> congruent n ==> congruent n) Z.mul.
Proof.
  intros a b [q H] c d [q' H']. exists (q * c + b * q').
  replace (a * c - b * d) with ((a - b) * c + b * (c - d)) by ring. rewrite H, H'. ring.
Qed.

Lemma equal_congruent n a b : a = b -> a == b [n].
Proof. now intros ->. Qed.

Ltac by_ring := apply equal_congruent; ring.

Lemma congruent_0 n a : a == 0 [n] <-> (n | a).
Proof. split; intros [q H]; exists q; lia. Qed.

Lemma congruent_sub n a b : a - b == 0 [n] -> a == b [n].
Proof. intros [q H]. exists q. lia. Qed.

Lemma congruent_divisor p n a b : (p | n) -> a == b [n] -> a == b [p].
Proof. intros [m ->] [q H]. exists (q * m). lia. Qed.

Lemma mod_congruent n a : a mod n == a [n].
Proof. exists (- (a / n)). pose proof (Z_div_mod_eq_full a n). lia. Qed.

Lemma congruent_mod n a b : a == b [n] <-> a mod n = b mod n.
Proof.
  split.
  - intros [q H]. replace a with (b + q * n) by lia. apply Z_mod_plus_full.
  - intros H. now rewrite <- (mod_congruent n a), H, mod_congruent.
Qed.

Lemma congruent_small n a b : 0 <= a < n -> 0 <= b < n -> a == b [n] -> a = b.
Proof. intros Ha Hb H%congruent_mod. now rewrite !Z.mod_small in H. Qed.

Lemma product_0 p a b : prime p -> a * b == 0 [p] -> a == 0 [p] \/ b == 0 [p].
Proof. rewrite !congruent_0. intros Hp. now apply prime_mult. Qed.

Lemma product_not_0 p a b : prime p -> ~ a == 0 [p] -> ~ b == 0 [p] -> ~ a * b == 0 [p].
Proof. intros Hp Ha Hb H%product_0; tauto. Qed.

Lemma small_not_0 n a : 0 < a < n -> ~ a == 0 [n].
Proof. intros Ha H%congruent_small; lia. Qed.

Lemma coprime_not_0 p n a : prime p -> (p | n) -> Z.gcd a n = 1 -> ~ a == 0 [p].
Proof.
  intros Hp%prime_ge_2 Hn Hgcd Ha%congruent_0. apply (small_not_0 p 1); [lia|].
  apply congruent_0. rewrite <- Hgcd. now apply Z.gcd_greatest.
Qed.

(** * Loops *)

Lemma iter_succ {T} (f : T -> T) x k : 0 <= k -> Z.iter (Z.succ k) f x = f (Z.iter k f x).
Proof. intros Hk. now rewrite !iter_nat_of_Z, Zabs2Nat.inj_succ by lia. Qed.

Lemma times_spec count : 0 <= count -> Z.of_nat (times count) = count.
Proof.
  revert count. apply natlike_ind; [reflexivity|].
  intros k Hk IH. unfold times in *. rewrite iter_succ; lia.
Qed.

(** Square and multiply: a loop over the bits of t keeps any invariant of the bits read so far. *)
Lemma fold_bin {T} (holds : Z -> T -> Prop) (step : T -> bool -> T) start t :
  holds 0 start ->
  (forall k state bit, 0 <= k -> holds k state -> holds (k + k + Z.b2z bit) (step state bit)) ->
  0 < t -> holds t (fold_left step (bin t) start).
Proof.
  intros Hstart Hstep Ht. destruct t as [|t|]; try lia. clear Ht.
  enough (H : exists state, holds (Z.pos t) state /\
            forall lower, fold_left step (bits_onto t lower) start = fold_left step lower state).
  { destruct H as (state & H & E). unfold bin. cbn. now rewrite E. }
  induction t as [t (state & H & E)|t (state & H & E)|].
  - exists (step state true). split; [|intros; apply E].
    replace (Z.pos t~1) with (Z.pos t + Z.pos t + 1) by lia. now apply (Hstep _ _ true).
  - exists (step state false). split; [|intros; apply E].
    replace (Z.pos t~0) with (Z.pos t + Z.pos t + 0) by lia. now apply (Hstep _ _ false).
  - exists (step start true). split; [now apply (Hstep 0 _ true)|reflexivity].
Qed.

Lemma below_bit_length t : 0 < t -> t < 2 ^ bit_length t.
Proof.
  intros Ht. unfold bit_length. destruct (Z.eqb_spec t 0); [lia|].
  rewrite Z.abs_eq by lia. now apply Z.log2_spec.
Qed.

(** * Folding *)

Lemma fold_congruent n e t : 0 <= e ->
  Z.land t (Z.shiftl 1 e - 1) - Z.shiftr t e * (n - Z.shiftl 1 e) == t [n].
Proof.
  intros He. change (Z.shiftl 1 e - 1) with (Z.ones e).
  rewrite Z.land_ones, Z.shiftr_div_pow2, Z.shiftl_1_l by assumption.
  exists (- (t / 2 ^ e)). pose proof (Z_div_mod_eq_full t (2 ^ e)). lia.
Qed.

Lemma wide_fold_congruent n e s t : 0 <= e -> 0 <= s ->
  Z.land t (Z.shiftl 1 (e + s) - 1) - Z.shiftl (Z.shiftr t (e + s) * (n - Z.shiftl 1 e)) s == t [n].
Proof.
  intros He Hs. change (Z.shiftl 1 (e + s) - 1) with (Z.ones (e + s)).
  rewrite Z.land_ones, Z.shiftr_div_pow2, Z.shiftl_1_l, Z.shiftl_mul_pow2, Z.pow_add_r by lia.
  exists (- (t / (2 ^ e * 2 ^ s)) * 2 ^ s). pose proof (Z_div_mod_eq_full t (2 ^ e * 2 ^ s)). lia.
Qed.

Lemma fold_exponent n : 0 < n -> 0 <= bit_length (3 * n) - 2.
Proof.
  intros Hn. unfold bit_length. destruct (Z.eqb_spec (3 * n) 0); [lia|].
  pose proof (Z.log2_pos (Z.abs (3 * n))). lia.
Qed.

Theorem modulo_correct n t : 0 < n -> modulo n t = t mod n.
Proof.
  intros Hn. pose proof (fold_exponent n Hn) as He.
  apply congruent_mod. rewrite fold_congruent by assumption.
  apply wide_fold_congruent; [assumption | now apply Z.div_pos].
Qed.

Lemma modulo_congruent p n t : 0 < n -> (p | n) -> modulo n t == t [p].
Proof.
  intros Hn Hp. rewrite modulo_correct by assumption.
  apply (congruent_divisor p n), mod_congruent. assumption.
Qed.
