(** The model's `combine` is cP + M modulo every prime factor above 3. *)

From Coq Require Import List ZArith Znumtheory Lia Field Setoid.
From Coqprime Require GZnZ.
From JK Require Import Kernel Argument Basics Doubling Residues Curve.
From JK Require Import Multiples Montgomery Projective.
Local Open Scope Z_scope.

Lemma euclid_spec n t steps : forall a b u v,
  0 <= b < a -> a * b < 2 ^ Z.of_nat steps -> u * t == a [n] -> v * t == b [n] ->
  euclid steps a b u v * t == Z.gcd a b [n].
Proof.
  induction steps as [|steps IH]; intros a b u v Hb Hsmall Hu Hv; cbn [euclid].
  - replace b with 0 by nia. now rewrite Z.gcd_0_r, Z.abs_eq by lia.
  - destruct (Z.eqb_spec b 0) as [->|]; [now rewrite Z.gcd_0_r, Z.abs_eq by lia|].
    pose proof (Z.mod_pos_bound a b ltac:(lia)) as Hrest. pose proof (Z_div_mod_eq_full a b) as Ha.
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in Hsmall by lia.
    rewrite (Z.gcd_comm a), <- (Z.gcd_mod a), Z.gcd_comm by assumption.
    apply IH; [assumption| |assumption|].
    + assert (0 < a / b) by (apply Z.div_str_pos; lia). assert (2 * (a mod b) <= a) by nia. nia.
    + transitivity (u * t - a / b * (v * t)); [by_ring|].
      rewrite Hu, Hv. apply equal_congruent. lia.
Qed.

Lemma inverse_spec t n w : 0 < n -> inverse t n = Some w -> t * w == 1 [n].
Proof.
  unfold inverse, invert. intros Hn. destruct (Z.eqb_spec (Z.gcd t n) 1) as [H|]; [|easy].
  intros [= <-]. pose proof (Z.mod_pos_bound t n Hn). pose proof (below_bit_length (n * n)).
  rewrite mod_congruent, Z.mul_comm, euclid_spec.
  - now rewrite Z.gcd_comm, Z.gcd_mod, Z.gcd_comm, H by lia.
  - assumption.
  - rewrite times_spec; [nia|]. pose proof (Z.log2_nonneg (Z.abs (n * n))).
    unfold bit_length. destruct (_ =? _); lia.
  - exists (-1). ring.
  - rewrite mod_congruent. by_ring.
Qed.

Section Ladder.
  Context {prime_field : modulus} {twist : curve}.
  Context (n : Z) (n_positive : 0 < n) (p_divides : (p | n)).
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).

  Lemma embed_mod a : embed (a mod n) = embed a.
  Proof. apply embed_equal, (congruent_divisor p n _ _ p_divides), mod_congruent. Qed.

  Lemma embed_modulo a : embed (modulo n a) = embed a.
  Proof. now rewrite modulo_correct, embed_mod. Qed.

  Ltac push := unfold square; change 16 with (4 * 4); change 4 with (2 * 2); change 2 with (1 + 1);
    repeat rewrite ?embed_mod, ?embed_modulo, ?embed_add, ?embed_sub, ?embed_mul; rewrite ?embed_1.

  Definition stands (P : Affine) : G -> Prop := sits (embed (fst P)) (embed (snd P)).
  Definition holds (P : Z * Z) : G -> Prop := over (embed (fst P)) (embed (snd P)).

  Lemma holds_double XZ P : holds XZ P -> holds (double (modulo n) A XZ) (P [+] P).
  Proof.
    destruct XZ as [X Z]. intros H%over_double. cbn [fst snd] in H.
    refine (eq_ind _ (fun R => R) H _ _). unfold holds, double, next_x, next_z. cbn [fst snd].
    f_equal; push; ring.
  Qed.

  Lemma holds_doublings x P : holds (x, 1) P -> forall count, 0 <= count ->
    holds (doublings n A x count) (2 ^ count [*] P).
  Proof.
    intros H. apply natlike_ind; [now rewrite multiple_1|]. intros count Hcount IH.
    unfold doublings. rewrite iter_succ, Z.pow_succ_r, <- Z.add_diag, multiple_add by assumption.
    now apply holds_double.
  Qed.

  Lemma ladder_spec x y P c : stands (x, y) P -> embed x <> 0%F -> 0 < c ->
    let ladder := fold_left (ladder_step (modulo n) A x) (bin c) ((1, 0), (x, 1)) in
    holds (fst ladder) (c [*] P) /\ holds (snd ladder) ((c + 1) [*] P).
  Proof.
    intros HP Hx.
    apply (fold_bin (fun j R => holds (fst R) (j [*] P) /\ holds (snd R) ((j + 1) [*] P))).
    { rewrite multiple_0, multiple_1. split; [|exact (sits_over _ _ _ HP)].
      apply over_infinity; [reflexivity|exact (proj1 small_constants)|now apply embed_0]. }
    assert (Hsum : forall i j X Z U W, i - j = 1 \/ i - j = -1 ->
      holds (X, Z) (i [*] P) -> holds (U, W) (j [*] P) ->
      holds (fst (ladder_step (modulo n) A x ((U, W), (X, Z)) true)) ((i + j) [*] P)).
    { intros i j X Z U W Hij Hi Hj.
      assert (exists v, sits (embed x) v (i [*] P [+] negative (j [*] P))) as [v HD].
      { rewrite <- multiple_negative, <- multiple_add, Z.add_opp_r.
        destruct Hij as [-> | ->]; rewrite ?(multiple_negative 1), multiple_1;
          eexists; [|apply sits_negative]; exact HP. }
      refine (eq_ind _ (fun R => R) (over_sum _ _ _ _ _ _ _ _ Hi Hj HD Hx) _ _).
      rewrite multiple_add. unfold holds, ladder_step. cbn [fst snd]. f_equal; push; ring. }
    intros j [[X Z] [U W]] [|] _ [Hlow Hhigh]; unfold Z.b2z; split.
    - replace (j + j + 1) with (j + 1 + j) by ring. apply Hsum; [lia|assumption..].
    - replace (j + j + 1 + 1) with (j + 1 + (j + 1)) by ring. rewrite multiple_add.
      exact (holds_double _ _ Hhigh).
    - rewrite Z.add_0_r, multiple_add. exact (holds_double _ _ Hlow).
    - replace (j + j + 0 + 1) with (j + (j + 1)) by ring.
      now apply (Hsum j (j + 1) X Z U W); [lia|..].
  Qed.

  Lemma inverse_embedded a w :
    inverse a n = Some w -> embed a <> 0%F /\ embed w = (1 / embed a)%F.
  Proof.
    intros H%inverse_spec; [|assumption].
    apply (congruent_divisor p n _ _ p_divides), embed_equal in H. rewrite embed_mul, embed_1 in H.
    assert (Ha : embed a <> 0%F).
    { intros Ha. apply (proj1 small_constants). rewrite <- H, Ha. ring. }
    split; [assumption|]. rewrite <- H. now field.
  Qed.

  Theorem combine_spec b c xy uv sum P M : embed b = B -> 0 < c -> stands xy P -> stands uv M ->
    combine n A b c xy uv = Some sum -> stands sum (c [*] P [+] M).
  Proof.
    intros Hb Hc HP HM. destruct xy as [x y], uv as [u v]. unfold combine.
    pose proof (ladder_spec x y P c HP) as Hladder. destruct (fold_left _ _ _) as [[X Z] [U W]].
    destruct (inverse _ n) as [w|] eqn:Hw; [|easy].
    set (x1 := _ * X mod n * w mod n). set (x2 := _ * U mod n * w mod n).
    set (y1 := _ * W mod n * w mod n). destruct (inverse (u - x1) n) as [i|] eqn:Hi; [|easy].
    apply inverse_embedded in Hw, Hi. revert Hw. push. rewrite Hb. intros [Hunit Hw].
    assert (embed y <> 0 /\ embed Z <> 0 /\ embed W <> 0)%F as (Hy & HZ & HW).
    { repeat split; intros H; apply Hunit; rewrite H; ring. }
    pose proof B_not_0 as HB. destruct Hladder as [Hlow Hhigh]; [|assumption|].
    { intros H. apply (mul_not_0 (B * embed y) (embed y))%F; [nonzero..|].
      apply sits_on_curve in HP. cbn [fst snd] in HP. rewrite HP, H. ring. }
    destruct Hlow as [|a1 b1 H1 _ HX], Hhigh as [|a2 b2 H2 _ HU]; try easy. cbn [fst snd] in *.
    assert (Hx1 : embed x1 = a1).
    { unfold x1. push. rewrite Hb, Hw, HX. field_with_2. }
    assert (Hx2 : embed x2 = a2).
    { unfold x2. push. rewrite Hb, Hw, HU. field_with_2. }
    assert (Hy1 : embed y1 = b1).
    { (* Okeya and Sakurai *)
      rewrite Z.add_1_r, multiple_succ in H2. unfold y1. clearbody x1 x2. push.
      rewrite Hx1, Hx2.
      rewrite (x_of_sum _ _ _ _ _ _ _ _ HP H1 H2 : (_ - embed x) * (_ - embed x) * _ = _)%F.
      rewrite Hw, A_3t. cbn [fst snd]. field_with_2. }
    clearbody x1 y1. rewrite embed_sub, Hx1 in Hi. destruct Hi as [Hapart Hi]. intros [= <-].
    refine (eq_ind _ (fun R => R) (chord _ _ _ _ _ _ H1 HM Hapart) _ _).
    unfold stands. cbn [fst snd]. f_equal; push; rewrite Hb, Hx1, Hy1, Hi, A_3t; now field.
  Qed.
End Ladder.
