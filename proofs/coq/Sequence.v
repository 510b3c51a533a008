(** The sequence J_k: the checker's formula, its size, the recurrence, small divisors. *)

From Coq Require Import Bool List ZArith Lia Setoid.
From JK Require Import Kernel Basics.
Local Open Scope Z_scope.

(** Statements.v defines these three again; Coq checks there that they are the same. *)
Definition alpha_pow (k : Z) : Z * Z := Z.iter k (fun '(u, v) => (-2 * v, u + v)) (1, 0).
Definition norm '(u, v) : Z := u * u + u * v + 2 * v * v.
Definition J (k : Z) : Z := let (u, v) := alpha_pow k in norm (1 + 2 * u, 2 * v).

Lemma alpha_pow_succ k : 0 <= k ->
  alpha_pow (k + 1) = let (u, v) := alpha_pow k in (-2 * v, u + v).
Proof. exact (iter_succ _ _ k). Qed.

Lemma alpha_pow_add j : 0 <= j -> forall k, 0 <= k ->
  alpha_pow (j + k) = let (u, v) := alpha_pow j in let (u', v') := alpha_pow k in
                      (u * u' - 2 * v * v', u * v' + v * u' + v * v').
Proof.
  intros Hj. apply natlike_ind.
  - rewrite Z.add_0_r. change (alpha_pow 0) with (1, 0). destruct (alpha_pow j). f_equal; ring.
  - intros k Hk IH. unfold Z.succ. rewrite Z.add_assoc, !alpha_pow_succ, IH by lia.
    destruct (alpha_pow j), (alpha_pow k). f_equal; ring.
Qed.

Lemma norm_alpha_pow : forall k, 0 <= k -> norm (alpha_pow k) = 2 ^ k.
Proof.
  apply natlike_ind; [reflexivity|]. intros k Hk IH.
  rewrite Z.pow_succ_r, <- IH by assumption. unfold Z.succ. rewrite alpha_pow_succ by assumption.
  destruct (alpha_pow k). unfold norm. ring.
Qed.

Theorem closed_form k : 0 <= k ->
  J k = let (u, v) := alpha_pow k in 2 ^ (k + 2) + 2 * (2 * u + v) + 1.
Proof.
  intros Hk. rewrite Z.pow_add_r, <- (norm_alpha_pow k) by lia.
  unfold J. destruct (alpha_pow k). unfold norm. ring.
Qed.

Lemma J_large k : 0 <= k -> 2 ^ k <= J k.
Proof.
  intros Hk. rewrite <- norm_alpha_pow by assumption. unfold J.
  destruct (alpha_pow k) as [u v]. unfold norm.
  (* 12 (J - 2^k) = (6u + 3v + 4)^2 + 63 v^2 - 4 *)
  pose proof (Z.square_nonneg (6 * u + 3 * v + 4)). pose proof (Z.square_nonneg v). lia.
Qed.

(** * The checker's loop, under any reduction that keeps the class modulo m *)

Lemma kernel_J_congruent m reduce k : (forall t, reduce t == t [m]) -> 1 <= k ->
  exists t, Kernel.J k reduce = reduce t /\ t == J k [m].
Proof.
  intros Hreduce Hk. unfold Kernel.J, J.
  pose (holds j P := fst P == fst (alpha_pow j) [m] /\ snd P == snd (alpha_pow j) [m]).
  assert (H : holds k (fold_left (J_step reduce) (bin k) (1, 0))).
  { apply fold_bin; [now split| |lia]. unfold holds. intros j [u v] bit Hj [Hu Hv].
    destruct bit; unfold Z.b2z; rewrite ?Z.add_0_r, ?alpha_pow_succ, alpha_pow_add by lia;
      destruct (alpha_pow j); cbn [J_step fst snd] in *;
      rewrite !Hreduce, Hu, Hv; split; by_ring. }
  unfold holds in H. destruct (fold_left _ _ _), (alpha_pow k), H as [Hu Hv].
  eexists. split; [reflexivity|]. cbn [fst snd norm] in *. now rewrite Hu, Hv.
Qed.

Theorem kernel_J k : 1 <= k -> Kernel.J k (fun t => t) = J k.
Proof.
  intros Hk. destruct (kernel_J_congruent 0 (fun t => t) k) as (t & -> & q & H); [easy..|lia].
Qed.

Theorem kernel_J_mod k m : 1 <= k -> Kernel.J k (fun t => t mod m) = J k mod m.
Proof.
  intros Hk. destruct (kernel_J_congruent m _ k (mod_congruent m) Hk) as (t & -> & H).
  now apply congruent_mod.
Qed.

(** * The recurrence and its periods *)

Theorem recurrence k : 0 <= k ->
  J (k + 4) = 4 * J (k + 3) - 7 * J (k + 2) + 8 * J (k + 1) - 4 * J k.
Proof.
  intros Hk. unfold J. rewrite !(alpha_pow_add k) by lia. destruct (alpha_pow k).
  change (alpha_pow 1) with (0, 1). change (alpha_pow 2) with (-2, 1).
  change (alpha_pow 3) with (-2, -1). change (alpha_pow 4) with (2, -3). unfold norm. ring.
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
