(** J_k and F_k: the checker's formula, and their size. The recurrence and divisors of J_k. *)

From Coq Require Import Bool List ZArith Lia Setoid.
From JK Require Import Kernel Basics.
From JK Require Terms.
Local Open Scope Z_scope.

Include Terms.
Definition term (s : sequence) : Z -> Z := match s with sequence_J => J | sequence_F => F end.

Section Norms.
  Context (q c : Z).

  Lemma alpha_power_succ k : 0 <= k ->
    alpha_power q (k + 1) = let (u, v) := alpha_power q k in (- q * v, u + v).
  Proof. exact (iter_succ _ _ k). Qed.

  Lemma alpha_power_add j : 0 <= j -> forall k, 0 <= k ->
    alpha_power q (j + k) = let (u, v) := alpha_power q j in let (u', v') := alpha_power q k in
                            (u * u' - q * v * v', u * v' + v * u' + v * v').
  Proof.
    intros Hj. apply natlike_ind.
    - rewrite Z.add_0_r. change (alpha_power q 0) with (1, 0).
      destruct (alpha_power q j). f_equal; ring.
    - intros k Hk IH. unfold Z.succ. rewrite Z.add_assoc, !alpha_power_succ, IH by lia.
      destruct (alpha_power q j), (alpha_power q k). f_equal; ring.
  Qed.

  Lemma norm_alpha_power : forall k, 0 <= k -> Norm q (alpha_power q k) = q ^ k.
  Proof.
    apply natlike_ind; [change (alpha_power q 0) with (1, 0); unfold Norm; ring|].
    intros k Hk IH. rewrite Z.pow_succ_r, <- IH by assumption.
    unfold Z.succ. rewrite alpha_power_succ by assumption.
    destruct (alpha_power q k). unfold Norm. ring.
  Qed.

  (** The checker's loop, under any reduction that keeps the class modulo m. *)
  Lemma kernel_congruent m reduce k : (forall t, reduce t == t [m]) -> 1 <= k ->
    exists t, norm q c k reduce = reduce t /\ t == norm_of q c k [m].
  Proof.
    intros Hreduce Hk. unfold norm, norm_of.
    pose (holds j P := fst P == fst (alpha_power q j) [m] /\ snd P == snd (alpha_power q j) [m]).
    assert (H : holds k (fold_left (norm_step q reduce) (bin k) (1, 0))).
    { apply fold_bin; [now split| |lia]. unfold holds. intros j [u v] bit Hj [Hu Hv].
      destruct bit; unfold Z.b2z; rewrite ?Z.add_0_r, ?alpha_power_succ, alpha_power_add by lia;
        destruct (alpha_power q j); cbn [norm_step fst snd] in *;
        rewrite !Hreduce, Hu, Hv; split; by_ring. }
    unfold holds in H. destruct (fold_left _ _ _), (alpha_power q k), H as [Hu Hv].
    eexists. split; [reflexivity|]. cbn [fst snd Norm] in *. now rewrite Hu, Hv.
  Qed.
End Norms.

Lemma term_congruent s m reduce k : (forall t, reduce t == t [m]) -> 1 <= k ->
  exists t, SEQUENCES s k reduce = reduce t /\ t == term s k [m].
Proof. destruct s; apply kernel_congruent. Qed.

Theorem kernel_term s k : 1 <= k -> SEQUENCES s k (fun t => t) = term s k.
Proof.
  intros Hk. destruct (term_congruent s 0 (fun t => t) k) as (t & -> & q & H); [easy..|lia].
Qed.

Theorem kernel_term_mod s k m : 1 <= k -> SEQUENCES s k (fun t => t mod m) = term s k mod m.
Proof.
  intros Hk. destruct (term_congruent s m _ k (mod_congruent m) Hk) as (t & -> & H).
  now apply congruent_mod.
Qed.

Lemma term_large s k : 0 <= k -> 2 ^ k <= term s k.
Proof.
  intros Hk. destruct s; [|transitivity (4 ^ k); [apply Z.pow_le_mono_l; lia|]];
    rewrite <- norm_alpha_power by assumption; unfold term, J, F, norm_of;
    destruct (alpha_power _ k) as [u v]; unfold Norm; pose proof (Z.square_nonneg v).
  - (* 12 (J - 2^k) = (6u + 3v + 4)^2 + 63 v^2 - 4 *)
    pose proof (Z.square_nonneg (6 * u + 3 * v + 4)). lia.
  - (* 60 (F - 4^k) = (30u + 15v - 8)^2 + 3375 v^2 - 4 *)
    pose proof (Z.square_nonneg (30 * u + 15 * v - 8)). lia.
Qed.

Theorem J_closed_form k : 0 <= k ->
  J k = let (u, v) := alpha_power 2 k in 2 ^ (k + 2) + 2 * (2 * u + v) + 1.
Proof.
  intros Hk. rewrite Z.pow_add_r, <- (norm_alpha_power 2 k) by lia.
  unfold J, norm_of. destruct (alpha_power 2 k). unfold Norm. ring.
Qed.

Theorem F_closed_form k : 0 <= k ->
  F k = let (u, v) := alpha_power 4 k in 4 ^ (k + 2) - 4 * (2 * u + v) + 1.
Proof.
  intros Hk. rewrite Z.pow_add_r, <- (norm_alpha_power 4 k) by lia.
  unfold F, norm_of. destruct (alpha_power 4 k). unfold Norm. ring.
Qed.

(** * The recurrence of J_k and its periods *)

Theorem recurrence k : 0 <= k ->
  J (k + 4) = 4 * J (k + 3) - 7 * J (k + 2) + 8 * J (k + 1) - 4 * J k.
Proof.
  intros Hk. unfold J, norm_of. rewrite !(alpha_power_add 2 k) by lia. destruct (alpha_power 2 k).
  change (alpha_power 2 1) with (0, 1). change (alpha_power 2 2) with (-2, 1).
  change (alpha_power 2 3) with (-2, -1). change (alpha_power 2 4) with (2, -3). unfold Norm. ring.
Qed.

Definition all_from (first count : Z) (test : Z -> bool) : bool :=
  forallb (fun i => test (first + Z.of_nat i)) (seq 0 (Z.to_nat count)).

Lemma all_from_spec first count test :
  all_from first count test = true -> forall k, first <= k < first + count -> test k = true.
Proof.
  unfold all_from. rewrite forallb_forall. intros H k Hk.
  replace k with (first + Z.of_nat (Z.to_nat (k - first))) by lia. apply H, in_seq. lia.
Qed.

(** Four equal terms in a row make a period. *)
Lemma periodic m period first : 0 <= first -> 0 < period ->
  all_from first 4 (fun k => J (k + period) mod m =? J k mod m) = true ->
  forall k, first <= k -> J (k + period) == J k [m].
Proof.
  intros Hfirst Hperiod Hfour. apply Zlt_lower_bound_ind. intros k IH Hk.
  destruct (Z.lt_ge_cases k (first + 4)).
  - apply congruent_mod, Z.eqb_eq, (all_from_spec _ _ _ Hfour). lia.
  - assert (exists j, k = j + 4) as [j ->] by (exists (k - 4); lia).
    rewrite Z.add_shuffle0, !recurrence, !(Z.add_shuffle0 j period), !IH by lia. reflexivity.
Qed.

(** What holds of k mod period and J_k mod m through one period holds for ever. *)
Lemma by_period m period first (test : Z -> Z -> bool) :
  (0 <=? first) && (0 <? period) &&
  all_from first 4 (fun k => J (k + period) mod m =? J k mod m) &&
  all_from first period (fun k => test (k mod period) (J k mod m)) = true ->
  forall k, first <= k -> test (k mod period) (J k mod m) = true.
Proof.
  rewrite !andb_true_iff, Z.leb_le, Z.ltb_lt. intros [[[Hfirst Hperiod] Hfour] Hall].
  apply Zlt_lower_bound_ind. intros k IH Hk. destruct (Z.lt_ge_cases k (first + period)).
  - apply (all_from_spec _ _ _ Hall). lia.
  - rewrite <- (IH (k - period)) by lia. f_equal; apply congruent_mod.
    + exists 1. lia.
    + rewrite <- (periodic m period first Hfirst Hperiod Hfour (k - period)) by lia.
      now rewrite Z.sub_add.
Qed.

Lemma divisible_exactly_when m period residue k : m <> 0 ->
  Bool.eqb (J k mod m =? 0) (k mod period =? residue) = true ->
  (m | J k) <-> k mod period = residue.
Proof. intros Hm H%eqb_prop. now rewrite <- Z.mod_divide, <- !Z.eqb_eq, H. Qed.

Ltac divisor m period residue :=
  apply divisible_exactly_when; [discriminate|];
  apply (by_period m period 0 (fun i j => Bool.eqb (j =? 0) (i =? residue)));
  [now vm_compute|assumption].

Theorem divisibility k : 0 <= k ->
  ((3 | J k) <-> k mod 8 = 0) /\
  ((5 | J k) <-> k mod 24 = 6) /\
  J k mod 7 = (if k mod 3 =? 0 then 2 else 4) /\
  (1 < k -> J k mod 8 = if k mod 2 =? 0 then 3 else 7) /\
  ((17 | J k) <-> k mod 144 = 54) /\
  ~ (37 | J k).
Proof.
  intros Hk. repeat apply (@conj _ (_ /\ _)); [| | | |split].
  - divisor 3 8 0.
  - divisor 5 24 6.
  - apply Z.eqb_eq, (by_period 7 3 0 (fun i j => j =? if i =? 0 then 2 else 4)); easy.
  - intros. apply Z.eqb_eq, (by_period 8 2 2 (fun i j => j =? if i =? 0 then 3 else 7)); [easy|lia].
  - divisor 17 144 54.
  - rewrite <- Z.mod_divide, <- Z.eqb_neq, <- negb_true_iff by discriminate.
    apply (by_period 37 36 0 (fun _ j => negb (j =? 0))); [now vm_compute|assumption].
Qed.
