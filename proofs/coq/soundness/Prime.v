(** From the kernel's loops to a point of order 2^r modulo every prime factor, and so to a prime. *)

From Coq Require Import Bool List ZArith Znumtheory Lia Morphisms Setoid.
From JK Require Import Kernel Basics Doubling Curve.
From JK Require Residues.
Local Open Scope Z_scope.

Lemma check_curve_spec n A :
  check_curve n A = true -> 5 <= n /\ n mod 2 = 1 /\ Z.gcd (A * A - 4) n = 1.
Proof. unfold check_curve. rewrite !andb_true_iff, Z.leb_le, !Z.eqb_eq. tauto. Qed.

Lemma odd_factor n p : n mod 2 = 1 -> prime p -> (p | n) -> 2 < p.
Proof.
  intros Hodd Hp%prime_ge_2 Hn. destruct (Z.eq_dec p 2) as [->|]; [|lia].
  apply Z.mod_divide in Hn; lia.
Qed.

Section Chain.
  Context (n A p : Z) (curve : check_curve n A = true) (p_prime : prime p) (p_divides : (p | n)).

  Notation step := (double (modulo n) A).
  Notation of_order r P := (has_order p A r (fst P) (snd P)).

  Lemma double_spec P :
    fst (step P) == next_x (fst P) (snd P) [p] /\ snd (step P) == next_z A (fst P) (snd P) [p].
  Proof.
    assert (H : forall t, modulo n t == t [p]).
    { intros t. apply modulo_congruent; [apply check_curve_spec in curve; lia|assumption]. }
    destruct P as [x z]. generalize dependent (modulo n). intros reduce H.
    assert (Proper (congruent p ==> congruent p) reduce) by (intros a b; now rewrite !H).
    cbn [double fst snd]. unfold square, next_x, next_z. split; rewrite !H; by_ring.
  Qed.

  Lemma double_back r P : of_order (S r) (step P) -> of_order (S (S r)) P.
  Proof.
    intros H. apply has_order_back. revert H.
    apply has_order_congruent; [assumption|symmetry; apply double_spec..].
  Qed.

  Lemma order_loop_spec steps : forall next P r,
    order_loop (modulo n) n A steps next P = Some r ->
    exists j, r = next + Z.of_nat j /\ of_order (S j) P.
  Proof.
    induction steps as [|steps IH]; intros next P r; cbn [order_loop]; [easy|].
    destruct (Z.eqb_spec (snd (step P)) 0) as [Hz|_].
    - destruct (Z.eqb_spec (Z.gcd (snd P) n) 1); [|easy]. intros [= <-].
      exists O. split; [lia|]. split; [now apply (coprime_not_0 p n)|].
      cbn [has_order]. now rewrite <- (proj2 (double_spec P)), Hz.
    - intros (j & -> & H)%IH. exists (S j). split; [lia|now apply double_back].
  Qed.

  Lemma order_spec x most r : order n A x most = Some r -> has_order p A (Z.to_nat r) x 1.
  Proof.
    intros (j & -> & H)%order_loop_spec. now replace (Z.to_nat (1 + Z.of_nat j)) with (S j) by lia.
  Qed.

  Lemma doublings_is_point x : forall count, 0 <= count ->
    let P := doublings n A x count in ~ (fst P == 0 [p] /\ snd P == 0 [p]).
  Proof.
    destruct (check_curve_spec _ _ curve) as (_ & Hodd & Hgcd).
    pose proof (odd_factor n p Hodd p_prime p_divides). refine (natlike_ind _ _ _).
    - intros P [_ Hz]. revert Hz. apply small_not_0. cbn. lia.
    - intros count Hcount IH. unfold doublings in *. rewrite iter_succ by assumption. cbv zeta.
      rewrite (proj1 (double_spec _)), (proj2 (double_spec _)). intros [Hx Hz].
      apply IH, (next_is_point p A); try assumption. now apply (coprime_not_0 p n).
  Qed.

  Lemma doublings_back x : forall count, 0 <= count -> forall r,
    of_order (S r) (doublings n A x count) -> has_order p A (Z.to_nat count + S r) x 1.
  Proof.
    refine (natlike_ind _ _ _); [easy|]. intros count Hcount IH r. unfold doublings in *.
    rewrite iter_succ, Z2Nat.inj_succ, Nat.add_succ_comm by assumption.
    intros H. now apply IH, double_back.
  Qed.

  (** One segment hands the order of its last point back to its first. *)
  Lemma segment_spec x r x' r' : 0 < r' < r ->
    (let (X, Z) := doublings n A x (r - r') in (X - x' * Z) mod n =? 0) = true ->
    has_order p A (Z.to_nat r') x' 1 -> has_order p A (Z.to_nat r) x 1.
  Proof.
    intros Hr Hjoin Horder.
    replace (Z.to_nat r) with (Z.to_nat (r - r') + S (Z.to_nat r' - 1))%nat by lia.
    apply doublings_back; [lia|]. replace (S (Z.to_nat r' - 1)) with (Z.to_nat r') by lia.
    pose proof (doublings_is_point x (r - r') ltac:(lia)) as Hpoint.
    destruct (doublings n A x (r - r')) as [X Z]. cbn [fst snd] in *.
    assert (HX : X == x' * Z [p]).
    { apply (congruent_divisor p n _ _ p_divides), congruent_sub, congruent_mod, Z.eqb_eq, Hjoin. }
    revert Horder. apply (has_order_scale p A p_prime _ Z); [|rewrite HX; by_ring|by_ring].
    intros HZ. apply Hpoint. rewrite HX, HZ. split; by_ring.
  Qed.

  Lemma segments_spec points :
    (forall i, (i < length points)%nat -> check_segment n A points i = true) ->
    forall later i, length points = (S i + later)%nat ->
    let (x, r) := nth i points (0, 0) in 0 < r /\ has_order p A (Z.to_nat r) x 1.
  Proof.
    intros Hall. induction later as [|later IH]; intros i Hi;
      specialize (Hall i ltac:(lia)); unfold check_segment, check_points in Hall;
      rewrite !andb_true_iff in Hall; destruct Hall as [[_ Hfall] Hsegment];
      rewrite forallb_forall in Hfall; specialize (Hfall i ltac:(apply in_seq; lia));
      apply Z.ltb_lt in Hfall; destruct (nth i points (0, 0)) as [x r];
      destruct (Nat.eqb_spec (S i) (length points)); try lia.
    - rewrite nth_overflow in Hfall by lia. split; [assumption|].
      destruct (order n A x r) eqn:Horder; [|easy]. apply Z.eqb_eq in Hsegment as ->.
      now apply (order_spec x r).
    - specialize (IH (S i) ltac:(lia)). destruct (nth (S i) points (0, 0)) as [x' r'].
      cbn [fst snd] in *. split; [lia|]. now apply (segment_spec x r x' r').
  Qed.
End Chain.

(** * What both kinds of primality certificate establish *)

Definition certified (n A x r : Z) : Prop :=
  check_curve n A = true /\ check_bound n r = true /\
  forall p, prime p -> (p | n) -> has_order p A (Z.to_nat r) x 1.

Lemma pomerance_certified n A points : check_pomerance n A points = true ->
  certified n A (fst (nth 0 points (0, 0))) (snd (nth 0 points (0, 0))).
Proof.
  unfold check_pomerance. rewrite andb_true_iff, Nat.leb_le, forallb_forall. intros [Hsome H].
  assert (Hall : forall i, (i < length points)%nat -> check_segment n A points i = true).
  { intros i Hi. apply H, in_seq. lia. }
  pose proof (Hall O Hsome) as Hfirst. unfold check_segment, check_points in Hfirst.
  do 4 apply andb_prop in Hfirst as [Hfirst ?]. repeat split; try assumption. intros p Hp Hn.
  pose proof (segments_spec n A p Hfirst Hp Hn points Hall (length points - 1) O ltac:(lia)).
  now destruct (nth 0 points (0, 0)).
Qed.

Lemma triple_certified n A x r : check_triple n A x = Some r -> certified n A x r.
Proof.
  unfold check_triple, check_start, certified. destruct (check_curve n A) eqn:Hcurve; [|easy].
  destruct (_ && _); [|easy]. destruct (order _ _ _ _) as [found|] eqn:Horder; [|easy].
  destruct (check_bound n found) eqn:Hbound; [|easy]. intros [= <-].
  repeat split; [assumption|]. intros p Hp Hn. eapply order_spec; eassumption.
Qed.

(** * No prime factor is as small as the square root *)

Lemma small_prime_factor : forall n, 2 <= n ->
  exists p, prime p /\ (p | n) /\ (p = n \/ p * p <= n).
Proof.
  apply Zlt_lower_bound_ind. intros n IH Hn.
  destruct (prime_dec n) as [Hprime|Hcomposite]; [exists n; auto using Z.divide_refl|].
  assert (exists d, 2 <= d < n /\ (d | n) /\ d * d <= n) as (d & Hd & Hdivides & Hsmall).
  { apply not_prime_divide in Hcomposite as (d & Hd & e & He); [|lia].
    destruct (Z.le_ge_cases d e); [exists d|exists e]; (split; [nia|split; [|nia]]);
      [exists e|exists d]; lia. }
  destruct (IH d Hd) as (p & Hp & Hpd & Hle). exists p. split; [assumption|].
  split; [now transitivity d|]. right. destruct Hle as [->|]; lia.
Qed.

Lemma no_room n r p : check_bound n r = true -> 4 * n < (2 ^ r - 1) ^ 2 \/ Hasse ->
  0 < p -> p * p <= n -> ~ room p (2 ^ r).
Proof.
  intros [_ Hbound%Z.ltb_lt]%andb_prop [Hlarge|hasse] Hp Hsmall [Hcrude Hfew].
  - clear Hbound Hfew. pose proof (Z.pow_nonneg 2 r). generalize dependent (2 ^ r). nia.
  - rewrite Z.shiftl_1_l in Hbound. apply Z.sqrt_le_square in Hsmall; [|nia|lia].
    specialize (Hfew hasse). pose proof (Z.sqrt_le_mono (4 * p) (4 * Z.sqrt n)). lia.
Qed.

Lemma certified_prime n A x r : certified n A x r -> 4 * n < (2 ^ r - 1) ^ 2 \/ Hasse -> prime n.
Proof.
  intros (Hcurve & Hbound & Horder) Hlarge.
  destruct (check_curve_spec _ _ Hcurve) as (Hn & Hodd & Hgcd).
  destruct (small_prime_factor n) as (p & Hp & Hdivides & [->|Hsmall]); [lia|assumption|].
  pose proof (odd_factor n p Hodd Hp Hdivides). specialize (Horder p Hp Hdivides).
  destruct (no_room n r p Hbound Hlarge); [lia|assumption|]. pose proof (Z.sqrt_nonneg (4 * p)).
  destruct (Z.le_gt_cases r 2) as [Hr|Hr].
  { apply (Z.pow_le_mono_r 2) in Hr; [split|]; lia. }
  destruct (Z.eq_dec p 3) as [->|]; [apply order_modulo_3 in Horder; lia|].
  replace (Z.to_nat r) with (S (S (Z.to_nat r - 2))) in Horder by lia.
  apply (@curve_of_chain (Residues.Build_modulus p Hp ltac:(lia))) in Horder.
  - now replace (Z.of_nat _) with r in Horder by lia.
  - now apply (coprime_not_0 p n).
Qed.

Theorem check_sound n A points : check n A points = true -> prime n.
Proof.
  intros [H%pomerance_certified Hlarge%Z.ltb_lt]%andb_prop.
  apply (certified_prime _ _ _ _ H). left. now rewrite Z.pow_2_r, <- Z.shiftl_1_l.
Qed.

Theorem pomerance_sound : Hasse -> forall n A points, check_pomerance n A points = true -> prime n.
Proof. intros hasse n A points H%pomerance_certified. apply certified_prime in H; auto. Qed.

Theorem triple_sound n A x r :
  check_triple n A x = Some r -> 4 * n < (2 ^ r - 1) ^ 2 \/ Hasse -> prime n.
Proof. intros H%triple_certified. now apply (certified_prime n A x r). Qed.

Theorem check_spec n A x r later :
  check n A ((x, r) :: later) = true <->
  check_pomerance n A ((x, r) :: later) = true /\ 4 * n < (2 ^ r - 1) ^ 2.
Proof.
  unfold check, large_order. now rewrite andb_true_iff, Z.ltb_lt, Z.pow_2_r, Z.shiftl_1_l.
Qed.
