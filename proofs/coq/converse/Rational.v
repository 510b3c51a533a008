(** Theorem 4.1 and Remark 4.2, about rational points. *)

From Coq Require Import Bool ZArith Znumtheory Lia Setoid.
From JK Require Import Kernel Algorithm Points Basics Prime Sequence Norms Accepted.
From JK Require Import Weierstrass Twists Generator Jacobian Reduction.
Local Open Scope Z_scope.

Lemma prime_not_1 l : prime l -> ~ 1 == 0 [l].
Proof. intros Hl%prime_ge_2. apply small_not_0. lia. Qed.

(** Two numbers are coprime, or share a prime. *)
Lemma common_prime s N : 0 < N -> Z.gcd s N = 1 \/ exists l, prime l /\ (l | N) /\ s == 0 [l].
Proof.
  intros HN. pose proof (Z.gcd_nonneg s N). pose proof (Z.gcd_eq_0_r s N).
  destruct (Z.eq_dec (Z.gcd s N) 1); [now left|right].
  destruct (small_prime_factor (Z.gcd s N)) as (l & Hl & Hdivides & _); [lia|].
  apply Z.gcd_divide_iff in Hdivides. exists l. rewrite congruent_0. tauto.
Qed.

Lemma cube_0 l t : prime l -> t * t * t == 0 [l] <-> t == 0 [l].
Proof.
  intros Hl. split; [|now intros ->]. intros [[|]%product_0|]%product_0; assumption.
Qed.

Lemma square_0 l t : prime l -> t * t == 0 [l] <-> t == 0 [l].
Proof. intros Hl. split; [|now intros ->]. intros [|]%product_0; assumption. Qed.

(** * The chain of doublings, modulo an N that is coprime to 14a *)

Section Chain.
  Context (N a : Z) (N_positive : 0 < N) (coprime : rel_prime N (14 * a)).
  Notation twice := (twice (QArith_base.inject_Z a)).

  Lemma good_prime l : prime l -> (l | N) -> ~ 14 * a == 0 [l].
  Proof. intros Hl HN. now apply (coprime_not_0 l N), Zgcd_1_rel_prime, rel_prime_sym. Qed.

  (** P is (m/D^2, n/D^3), it is on E_a, and no prime of N divides both m and D. *)
  Record reduced (P : point) (m n D : Z) : Prop := {
    as_fractions : represents P m n D;
    on_E : n * n = cubic a m (D * D);
    in_lowest_terms : forall l, prime l -> (l | N) -> m == 0 [l] -> ~ D == 0 [l] }.

  (** (m : D^2) follows the chain of x alone. *)
  Lemma reduced_twice P m n D : reduced P m n D ->
    2 * n * D * (2 * n * D) = next_Z a m (D * D) /\
    exists n', reduced (twice P) (next_X a m (D * D)) n' (2 * n * D).
  Proof.
    intros [HP%(represents_twice a) Hcurve Hlowest].
    assert (HZ : 2 * n * D * (2 * n * D) = next_Z a m (D * D)).
    { unfold next_Z. rewrite <- Hcurve. ring. }
    assert (HX : next_m a m (n * n) (D * D) = next_X a m (D * D)).
    { rewrite Hcurve. unfold next_m, tangent, next_X, cubic. ring. }
    split; [assumption|]. rewrite HX in HP. eexists. split; [exact HP|..].
    - rewrite HZ, Hcurve. generalize (D * D). intros Z.
      unfold next_n, next_m, tangent, next_X, next_Z, cubic. ring.
    - intros l Hl HN Hm HD. rewrite <- square_0, HZ in HD by assumption.
      destruct (doubling_on_E_is_point l a Hl (good_prime l Hl HN) _ _ Hm HD) as [H H'].
      now apply (Hlowest l), square_0.
  Qed.

  (** No prime of N divides both n and D. *)
  Lemma n_and_D P m n D l : reduced P m n D -> prime l -> (l | N) -> n == 0 [l] -> ~ D == 0 [l].
  Proof.
    intros [_ Hcurve Hlowest] Hl HN Hn HD. apply (Hlowest l); try assumption.
    apply cube_0; [assumption|]. transitivity (n * n); [|now rewrite Hn].
    rewrite Hcurve. unfold cubic. rewrite HD. by_ring.
  Qed.

  (** Modulo N and its divisors, z vanishes when D^3 does. *)
  Lemma zero_mod_cube P m n D d : reduced P m n D -> (d | N) -> zero_mod d P <-> D * D * D == 0 [d].
  Proof.
    intros HP Hd. rewrite congruent_0. unfold zero_mod. pose proof (as_fractions _ _ _ _ HP) as H.
    destruct P as [|x y]; [now rewrite H|]. apply z_of_spec in H as (g & Hg & Hn).
    rewrite Hg. split; [apply Z.divide_mul_r|]. intros H. apply (Gauss _ g); [assumption|].
    apply (rel_prime_div N); [|assumption]. apply rel_prime_sym, Zgcd_1_rel_prime.
    destruct (common_prime g N N_positive) as [|(l & Hl & HN & Hzero)]; [assumption|].
    destruct (n_and_D _ _ _ _ l HP Hl HN).
    - destruct Hn as [j ->]. rewrite Hzero. by_ring.
    - apply cube_0; [assumption|]. now rewrite Hg, Hzero.
  Qed.

  Lemma zero_mod_prime P m n D l :
    reduced P m n D -> prime l -> (l | N) -> zero_mod l P <-> D * D == 0 [l].
  Proof. intros HP Hl HN. now rewrite (zero_mod_cube P m n D), cube_0, square_0. Qed.

  Lemma iter_shift r P : Nat.iter (S r) twice P = Nat.iter r twice (twice P).
  Proof. induction r as [|r IH]; [reflexivity|]. cbn in *. now rewrite IH. Qed.

  (** Modulo a prime of N, the order of the point is that of its x. *)
  Lemma order_of_point l r : prime l -> (l | N) -> forall P m n D, reduced P m n D ->
    order_on_E l a (S r) m (D * D) <->
    zero_mod l (Nat.iter (S r) twice P) /\ ~ zero_mod l (Nat.iter r twice P).
  Proof.
    intros Hl HN. induction r as [|r IH]; intros P m n D HP;
      destruct (reduced_twice _ _ _ _ HP) as (HZ & n' & HQ).
    - cbn [order_on_E Nat.iter nat_rect].
      rewrite (zero_mod_prime _ _ _ _ l HP), (zero_mod_prime _ _ _ _ l HQ), HZ by assumption. tauto.
    - rewrite (iter_shift (S r)), (iter_shift r P), <- (IH _ _ _ _ HQ), HZ.
      split; [now intros [_ H]|]. intros H. split; [|exact H].
      intros HD. apply (proj1 H). unfold next_Z at 1. rewrite HD at 1. by_ring.
  Qed.

  (** If 2P is zero mod N and P is not, the same holds modulo some prime of N. *)
  Lemma some_prime_drops r : forall P m n D, reduced P m n D ->
    let Q := Nat.iter r twice P in zero_mod N (twice Q) -> ~ zero_mod N Q ->
    exists l, prime l /\ (l | N) /\ ~ zero_mod l Q.
  Proof.
    induction r as [|r IH]; intros P m n D HP; destruct (reduced_twice _ _ _ _ HP) as (_ & n' & HQ);
      [|rewrite iter_shift; exact (IH _ _ _ _ HQ)].
    cbn [Nat.iter nat_rect].
    rewrite (zero_mod_cube _ _ _ _ N HP), (zero_mod_cube _ _ _ _ N HQ), !congruent_0 by reflexivity.
    intros Hzero Hnonzero.
    destruct (common_prime (2 * n * (2 * n) * (2 * n)) N N_positive) as [H|(l & Hl & HN & H)].
    - contradict Hnonzero. rewrite Z.gcd_comm in H. refine (Z.gauss _ _ _ _ H).
      destruct Hzero as [j Hj]. exists j. rewrite <- Hj. ring.
    - exists l. do 2 (split; [assumption|]).
      rewrite (zero_mod_prime _ _ _ _ l HP), square_0 by assumption.
      apply (n_and_D _ _ _ _ l HP Hl HN). rewrite cube_0 in H by assumption.
      apply (product_0 _ _ _ Hl) in H.
      pose proof (small_units l a (good_prime l Hl HN)). tauto.
  Qed.
End Chain.

(** * J_k *)

(** So a factor of 2^k or more leaves a cofactor below 7. *)
Lemma J_below k : 2 <= k -> J k < 7 * 2 ^ k.
Proof.
  intros Hk. pose proof (Z.pow_le_mono_r 2 2 k) as Hlarge.
  pose proof (norm_alpha_power 2 k) as Hnorm.
  rewrite J_closed_form, Z.pow_add_r by lia. destruct (alpha_power 2 k) as [u v].
  pose proof (Z.square_nonneg v). pose proof (Z.square_nonneg (2 * u + v - 2)).
  cbn [Norm] in Hnorm. generalize dependent (2 ^ k). lia.
Qed.

Section Theorem_4_1.
  Context (k : Z) (k_large : 1 < k) (not_0_mod_8 : k mod 8 <> 0) (not_6_mod_24 : k mod 24 <> 6).
  Notation a := (fst (table_1 k)).
  Notation x_0 := (fst (snd (table_1 k))).
  Notation y_0 := (snd (snd (table_1 k))).

  Let is_admissible : admissible k = true.
  Proof. unfold admissible, among. cbn [List.existsb]. now rewrite !(proj2 (Z.eqb_neq _ _)). Qed.

  Let coprime : rel_prime (J k) (14 * a).
  Proof. now apply J_coprime. Qed.

  Let J_large : 1 < J k.
  Proof. pose proof (J_size k). pose proof (Z.pow_pos_nonneg 2 k). lia. Qed.

  Let J_positive : 0 < J k.
  Proof. lia. Qed.

  (** J_k has no factor 2, 3 or 5. *)
  Lemma small_divisor d : (d | J k) -> 0 < d < 7 -> d = 1.
  Proof.
    intros Hd Hsmall. destruct (divisibility k ltac:(lia)) as (H3 & H5 & _).
    destruct (J_size k ltac:(lia)) as [Hodd _]. destruct Hd as [j Hj].
    assert (d = 1 \/ d = 3 \/ d = 5 \/ d = 2 \/ d = 4 \/ d = 6) as [|[->|[->|H]]] by lia.
    - assumption.
    - destruct not_0_mod_8. apply H3. now exists j.
    - destruct not_6_mod_24. apply H5. now exists j.
    - clear - H Hj Hodd. Z.div_mod_to_equations. destruct H as [->|[->| ->]]; lia.
  Qed.

  (** Each P_a is on its curve, and is integral. *)
  Lemma P_a_reduced : reduced (J k) a (doubled_P_a k 0) x_0 y_0 1.
  Proof.
    split; [| |intros l Hl _ _; now apply prime_not_1];
      unfold doubled_P_a, table_1; now repeat destruct (among _ _ _).
  Qed.

  Lemma doubled_P_a_iter i : 0 <= i ->
    doubled_P_a k i = Nat.iter (Z.to_nat i) (twice (QArith_base.inject_Z a)) (doubled_P_a k 0).
  Proof.
    intros Hi. unfold doubled_P_a. generalize (table_1 k). intros [a' [x y]].
    now rewrite (iter_nat_of_Z i), Zabs2Nat.abs_nat_nonneg.
  Qed.

  (** The chain of x, read as a statement on the two rational points. *)
  Lemma order_of_P_a_modulo l : prime l -> (l | J k) ->
    order_on_E l a (Z.to_nat (k + 1)) x_0 1 <->
    zero_mod l (doubled_P_a k (k + 1)) /\ ~ zero_mod l (doubled_P_a k k).
  Proof.
    intros Hl HJ. rewrite (doubled_P_a_iter k), (doubled_P_a_iter (k + 1)) by lia.
    replace (Z.to_nat (k + 1)) with (S (Z.to_nat k)) by lia.
    exact (order_of_point _ _ J_positive coprime l _ Hl HJ _ _ _ _ P_a_reduced).
  Qed.

  (** Modulo some prime l of J_k the order is 2^(k+1), which leaves no room for another factor. *)
  Theorem remark_4_2 :
    zero_mod (J k) (doubled_P_a k (k + 1)) /\ ~ zero_mod (J k) (doubled_P_a k k) <-> prime (J k).
  Proof.
    split.
    2: { intros Hp. apply order_of_P_a_modulo; [assumption|reflexivity|now apply order_of_P_a]. }
    intros [Hzero Hnonzero].
    destruct (some_prime_drops _ _ J_positive coprime (Z.to_nat k) _ _ _ _ P_a_reduced)
      as (l & Hl & HJ & Hdrop); rewrite <- ?doubled_P_a_iter in * by lia; [|assumption|].
    { rewrite doubled_P_a_iter, Z.add_1_r, Z2Nat.inj_succ in Hzero by lia.
      now rewrite doubled_P_a_iter by lia. }
    assert (Horder : order_on_E l a (Z.to_nat (k + 1)) x_0 1).
    { apply order_of_P_a_modulo; try assumption.
      split; [exact (Z.divide_trans _ _ _ HJ Hzero)|easy]. }
    pose proof (prime_ge_2 l Hl). pose proof (small_divisor l HJ).
    replace (Z.to_nat (k + 1)) with (S (S (Z.to_nat (k - 1)))) in Horder by lia.
    apply (order_on_E_bound l a Hl (good_prime _ _ coprime l Hl HJ)) in Horder; [|lia].
    replace (Z.of_nat _) with (k + 1) in Horder by lia. rewrite Z.pow_add_r in Horder by lia.
    pose proof (J_below k ltac:(lia)). destruct HJ as [cofactor HJ].
    rewrite HJ, (small_divisor cofactor), Z.mul_1_l; [assumption|exists l; lia|].
    clear - HJ Horder J_positive H H1. generalize dependent (2 ^ k). nia.
  Qed.

  (** Modulo a prime, nonzero is strongly nonzero. *)
  Theorem theorem_4_1 :
    zero_mod (J k) (doubled_P_a k (k + 1)) /\ strongly_nonzero_mod (J k) (doubled_P_a k k) <->
    prime (J k).
  Proof.
    split.
    - intros [Hzero Hstrong]. apply remark_4_2. split; [assumption|]. intros H.
      apply (small_not_0 (J k) 1); [lia|]. apply congruent_0. rewrite <- Hstrong.
      now apply Z.gcd_greatest.
    - intros Hp. destruct (proj2 remark_4_2 Hp) as [Hzero Hnonzero]. split; [assumption|].
      apply prime_gcd; [assumption|]. now rewrite congruent_0.
  Qed.
End Theorem_4_1.
