(** Gauss's lemma, and Eisenstein's count of the lattice points in a rectangle. *)

From Coq Require Import List Permutation ZArith Znumtheory Lia Setoid.
From JK Require Import Basics.
Local Open Scope Z_scope.

(** (-1)^t *)
Definition sign (t : Z) : Z := if Z.even t then 1 else -1.

Lemma sign_add s t : sign (s + t) = sign s * sign t.
Proof. unfold sign. rewrite Z.even_add. now destruct (Z.even s), (Z.even t). Qed.

Lemma sign_cases t : sign t = 1 \/ sign t = -1.
Proof. unfold sign. destruct (Z.even t); auto. Qed.

(** * Sums of f(1), ..., f(h) *)

Fixpoint sum (h : nat) (f : Z -> Z) : Z :=
  match h with O => 0 | S below => f (Z.of_nat h) + sum below f end.

Lemma sum_equal h f g : (forall i, 1 <= i <= Z.of_nat h -> f i = g i) -> sum h f = sum h g.
Proof.
  induction h as [|h IH]; intros H; cbn [sum]; [easy|].
  rewrite H, IH; try lia. intros. apply H. lia.
Qed.

Lemma sum_add h f g : sum h (fun i => f i + g i) = sum h f + sum h g.
Proof. induction h; cbn [sum]; lia. Qed.

Lemma sum_constant h c : sum h (fun _ => c) = Z.of_nat h * c.
Proof. induction h; cbn [sum]; lia. Qed.

Lemma sum_indices h : 2 * sum h (fun i => i) = Z.of_nat h * (Z.of_nat h + 1).
Proof. induction h; cbn [sum]; lia. Qed.

Lemma sum_exchange h g (f : Z -> Z -> Z) :
  sum h (fun i => sum g (f i)) = sum g (fun j => sum h (fun i => f i j)).
Proof. induction h as [|h IH]; cbn [sum]; [rewrite sum_constant|rewrite sum_add]; lia. Qed.

Lemma count_multiples h p t : 0 < p -> 0 <= t ->
  sum h (fun j => Z.b2z (p * j <=? t)) = Z.min (t / p) (Z.of_nat h).
Proof.
  intros Hp Ht. pose proof (Z.div_pos t p Ht Hp). induction h as [|h IH]; cbn [sum]; [lia|].
  destruct (Z.leb_spec (p * Z.of_nat (S h)) t) as [Hle|Hlt]; cbn [Z.b2z].
  - apply Z.div_le_lower_bound in Hle; lia.
  - apply Z.div_lt_upper_bound in Hlt; lia.
Qed.

(** Each point of the rectangle is on one side of its diagonal. *)
Lemma lattice_points p q h g :
  p = 2 * Z.of_nat h + 1 -> q = 2 * Z.of_nat g + 1 -> rel_prime p q ->
  sum h (fun i => q * i / p) + sum g (fun j => p * j / q) = Z.of_nat h * Z.of_nat g.
Proof.
  intros Hp Hq Hcoprime.
  assert (side : forall p q h g, p = 2 * Z.of_nat h + 1 -> q = 2 * Z.of_nat g + 1 ->
    sum h (fun i => q * i / p) = sum h (fun i => sum g (fun j => Z.b2z (p * j <=? q * i)))).
  { clear. intros p q h g Hp Hq. apply sum_equal. intros i Hi. rewrite count_multiples by nia.
    enough (q * i / p < Z.of_nat g + 1) by lia. apply Z.div_lt_upper_bound; nia. }
  rewrite (side p q h g), (side q p g h), (sum_exchange g h), <- sum_add, <- sum_constant by easy.
  apply sum_equal. intros i Hi. rewrite <- sum_add, <- (Z.mul_1_r (Z.of_nat g)), <- sum_constant.
  apply sum_equal. intros j Hj. assert (p * j <> q * i).
  { intros E. enough (p <= i) by lia. apply Z.divide_pos_le, (Gauss p q); [lia| |easy].
    exists j. lia. }
  destruct (Z.leb_spec (p * j) (q * i)), (Z.leb_spec (q * i) (p * j)); cbn [Z.b2z]; lia.
Qed.

(** * Gauss's lemma *)

Fixpoint indices (h : nat) : list Z :=
  match h with O => nil | S below => Z.of_nat h :: indices below end.

Lemma in_indices h i : In i (indices h) <-> 1 <= i <= Z.of_nat h.
Proof. induction h as [|h IH]; cbn [indices In]; [|rewrite IH]; lia. Qed.

Definition product : list Z -> Z := fold_right Z.mul 1.

Lemma product_permuted l l' : Permutation l l' -> product l = product l'.
Proof. unfold product. induction 1; cbn [fold_right]; try congruence. ring. Qed.

Lemma cancel_factor p c a b : prime p -> ~ c == 0 [p] -> c * a == c * b [p] -> a == b [p].
Proof.
  intros Hp Hc H. apply congruent_sub. destruct (product_0 p c (a - b) Hp); [|tauto..].
  rewrite Z.mul_sub_distr_l, H. by_ring.
Qed.

Section Lemma_of_Gauss.
  Context (p a : Z) (h : nat) (p_prime : prime p) (p_odd : p = 2 * Z.of_nat h + 1).
  Context (a_unit : ~ a == 0 [p]).

  (** The absolute value of the residue of a i that is nearest to 0. *)
  Let size i := if (a * i) mod p <=? Z.of_nat h then (a * i) mod p else p - (a * i) mod p.

  Lemma size_spec i : a * i == sign (2 * a * i / p) * size i [p].
  Proof.
    pose proof (Z.mod_pos_bound (a * i) p). pose proof (Z_div_mod_eq_full (a * i) p).
    unfold size, sign. set (q := a * i / p) in *. set (t := (a * i) mod p) in *.
    destruct (Z.leb_spec t (Z.of_nat h)).
    - rewrite <- (Z.div_unique_pos _ _ (0 + 2 * q) (2 * t)), Z.even_add_mul_2 by lia.
      exists q. cbn [Z.even]. lia.
    - rewrite <- (Z.div_unique_pos _ _ (1 + 2 * q) (2 * t - p)), Z.even_add_mul_2 by lia.
      exists (q + 1). cbn [Z.even]. lia.
  Qed.

  Lemma size_range i : In i (indices h) -> In (size i) (indices h).
  Proof.
    rewrite !in_indices. intros Hi. pose proof (Z.mod_pos_bound (a * i) p).
    assert (Hunit : ~ a * i == 0 [p]) by (apply product_not_0, small_not_0; easy || lia).
    rewrite congruent_mod, Zmod_0_l in Hunit.
    unfold size. destruct (Z.leb_spec ((a * i) mod p) (Z.of_nat h)); lia.
  Qed.

  Lemma size_injective i j : 0 < j < i -> i <= Z.of_nat h -> size j <> size i.
  Proof.
    intros Hj Hi E. pose proof (size_spec i) as Ei. pose proof (size_spec j) as Ej.
    apply (product_not_0 p (a * (i - j)) (a * (i + j)) p_prime);
      try (apply product_not_0, small_not_0; easy || lia).
    rewrite Z.mul_sub_distr_l, Z.mul_add_distr_l, Ei, Ej, E.
    destruct (sign_cases (2 * a * i / p)) as [-> | ->], (sign_cases (2 * a * j / p)) as [-> | ->];
      by_ring.
  Qed.

  Lemma sizes_so_far g : (g <= h)%nat ->
    NoDup (map size (indices g)) /\ ~ product (indices g) == 0 [p] /\
    product (indices g) * a ^ Z.of_nat g ==
      product (map size (indices g)) * sign (sum g (fun i => 2 * a * i / p)) [p].
  Proof.
    induction g as [|g IH]; intros Hg.
    - split; [constructor|]. split; [|reflexivity]. apply prime_ge_2 in p_prime.
      apply (small_not_0 p 1). lia.
    - destruct IH as (Hdistinct & Hunit & IH); [lia|].
      unfold product in *. cbn [indices map sum fold_right]. split; [|split].
      + constructor; [|assumption]. intros (j & E & Hj%in_indices)%in_map_iff.
        revert E. apply size_injective; lia.
      + apply product_not_0; [assumption|apply small_not_0; lia|assumption].
      + replace (a ^ Z.of_nat (S g)) with (a * a ^ Z.of_nat g)
          by (rewrite <- Z.pow_succ_r, Nat2Z.inj_succ by lia; reflexivity).
        transitivity (a * Z.of_nat (S g) * (fold_right Z.mul 1 (indices g) * a ^ Z.of_nat g));
          [by_ring|].
        rewrite IH, size_spec, sign_add. by_ring.
  Qed.

  Theorem lemma_of_Gauss : a ^ Z.of_nat h == sign (sum h (fun i => 2 * a * i / p)) [p].
  Proof.
    destruct (sizes_so_far h (le_n h)) as (Hdistinct & Hunit & H).
    rewrite (product_permuted (map size (indices h)) (indices h)) in H.
    - now apply cancel_factor in H.
    - apply NoDup_Permutation_bis; [assumption|clear; induction (indices h); cbn; lia|].
      intros t (i & <- & Hi)%in_map_iff. now apply size_range.
  Qed.
End Lemma_of_Gauss.
