(** The halving protocol in any finite abelian group. No curve appears here.

    v(R) is the exponent of 2 in the order of R. The error of the claim Q = 2^T P is
    Q - 2^T P or Q + 2^T P, since the last check cannot tell them apart. Of each round's
    challenges, all but one for each sign lower v(error) by at most BITS. *)

From Coq Require Import List ZArith Lia.
From JK Require Import Multiples.
Import ListNotations.
Local Open Scope Z_scope.

Lemma odd_times_power t : 0 < t -> exists o s, 0 <= s /\ 2 ^ s <= t /\ t = (2 * o + 1) * 2 ^ s.
Proof.
  destruct t as [|t|]; try lia. intros _. induction t as [t _|t (o & s & Hs & Hle & H)|].
  - exists (Z.pos t), 0. lia.
  - exists o, (Z.succ s). rewrite Z.pow_succ_r; lia.
  - now exists 0, 0.
Qed.

Section Halving.
  Context {group : abelian} {X : Type} (element : X -> G) (BITS : Z) (BITS_natural : 0 <= BITS).

  Definition in_range (c : Z) : Prop := 2 ^ BITS <= c < 2 * 2 ^ BITS.

  Definition lucky (bad : list (X * Z) -> X -> Z * Z) (rounds : list (X * Z)) : Prop :=
    exists earlier M c later, rounds = earlier ++ (M, c) :: later /\
      (c = fst (bad earlier M) \/ c = snd (bad earlier M)).

  (** The rounds, and then the last check. *)
  Fixpoint passes (T : Z) (P Q : G) (rounds : list (X * Z)) : Prop :=
    match rounds with
    | [] => Q = 2 ^ T [*] P \/ Q = (- 2 ^ T) [*] P
    | (M, c) :: later => passes (T / 2) (c [*] P [+] element M) (c [*] element M [+] Q) later
    end.

  Section Errors.
    Context (o s : Z) (s_natural : 0 <= s).
    Context (lagrange : forall R, ((2 * o + 1) * 2 ^ s) [*] R = zero).

    (** v(R) <= k *)
    Definition within (k : Z) (R : G) : Prop := ((2 * o + 1) * 2 ^ k) [*] R = zero.

    Lemma within_sum k a R S : within k R -> within k S -> within k (a [*] R [+] S).
    Proof.
      unfold within. intros HR HS.
      rewrite multiple_plus, <- multiple_mul, Z.mul_comm, multiple_mul, HR, HS.
      now rewrite multiple_zero, plus_zero.
    Qed.

    Lemma within_more k l R : 0 <= k <= l -> within k R -> within l R.
    Proof.
      unfold within. intros Hk H. replace l with (l - k + k) by lia.
      now rewrite Z.pow_add_r, Z.mul_shuffle3, multiple_mul, H, multiple_zero by lia.
    Qed.

    Lemma within_cancel k c R :
      0 <= k -> 0 < c < 2 ^ BITS -> within k (c [*] R) -> within (k + BITS) R.
    Proof.
      intros Hk Hc H. destruct (odd_times_power c) as (u & j & Hj & Hle & ->); [lia|].
      assert (j < BITS) by (apply (Z.pow_lt_mono_r_iff 2); lia).
      apply (within_more (k + j)); [lia|]. apply (odd_cancel u s); [assumption|..].
      - rewrite <- H, Z.pow_add_r, <- !multiple_mul by lia. f_equal. ring.
      - rewrite <- (lagrange (2 ^ (k + j) [*] R)), <- !multiple_mul. f_equal. ring.
    Qed.

    (** The first challenge that makes v(c E1 + E2) <= k, if there is one. *)
    Definition worst (k : Z) (E1 E2 : G) : Z :=
      let works c :=
        if equal (((2 * o + 1) * 2 ^ k) [*] (c [*] E1 [+] E2)) zero then true else false in
      let all := map (fun i => 2 ^ BITS + Z.of_nat i) (seq 0 (Z.to_nat (2 ^ BITS))) in
      match find works all with Some c => c | None => 0 end.

    Lemma worst_works k E1 E2 c : in_range c -> within k (c [*] E1 [+] E2) ->
      in_range (worst k E1 E2) /\ within k (worst k E1 E2 [*] E1 [+] E2).
    Proof.
      unfold worst, in_range. intros Hc H. destruct (find _ _) as [first|] eqn:Hfind.
      - apply find_some in Hfind as [(i & <- & Hi%in_seq)%in_map_iff Hworks].
        split; [lia|]. now destruct (equal _ _).
      - apply find_none with (x := c) in Hfind; [now destruct (equal _ _)|].
        apply in_map_iff. exists (Z.to_nat (c - 2 ^ BITS)). rewrite in_seq. lia.
    Qed.

    (** If two challenges work, both errors were small already. *)
    Lemma two_challenges k E1 E2 c c' : 0 <= k -> in_range c -> in_range c' -> c < c' ->
      within k (c [*] E1 [+] E2) -> within k (c' [*] E1 [+] E2) ->
      within (k + BITS) E1 /\ within (k + BITS) E2.
    Proof.
      unfold in_range. intros Hk Hc Hc' Hless H H'. assert (H1 : within (k + BITS) E1).
      { apply (within_cancel k (c' - c)); [lia..|].
        replace (_ [*] E1) with (-1 [*] (c [*] E1 [+] E2) [+] (c' [*] E1 [+] E2))
          by linear E1 E2 zero.
        now apply within_sum. }
      split; [assumption|].
      replace E2 with ((- c) [*] E1 [+] (c [*] E1 [+] E2)) by linear E1 E2 zero.
      apply within_sum; [assumption|]. apply (within_more k); [lia|assumption].
    Qed.

    Definition error (h : Z) (P Q : G) : G := (- h) [*] P [+] Q.

    Lemma one_round k h P M Q c : 0 <= k -> in_range c ->
      within k (error h (c [*] P [+] M) (c [*] M [+] Q)) ->
      c = worst k (error h P M) (error h M Q) \/ within (k + BITS) (error (h * h) P Q).
    Proof.
      intros Hk Hc.
      replace (error h _ _) with (c [*] error h P M [+] error h M Q)
        by (unfold error; linear P M Q).
      replace (error (h * h) P Q) with (h [*] error h P M [+] error h M Q)
        by (unfold error; linear P M Q).
      intros H. destruct (worst_works _ _ _ _ Hc H) as [Hc' H'].
      destruct (Z.lt_total c (worst k (error h P M) (error h M Q))) as [Hless|[|Hless]];
        [|now left|]; right; apply within_sum;
        now apply (two_challenges k (error h P M) (error h M Q)) in Hless.
    Qed.

    (** The two bad challenges for the middle M, after the earlier rounds. *)
    Fixpoint bad (k T : Z) (P Q : G) (earlier : list (X * Z)) (M : X) : Z * Z :=
      match earlier with
      | [] => let for_sign h := worst (k - BITS) (error h P (element M)) (error h (element M) Q) in
              (for_sign (2 ^ (T / 2)), for_sign (- 2 ^ (T / 2)))
      | (L, c) :: rest =>
          bad (k - BITS) (T / 2) (c [*] P [+] element L) (c [*] element L [+] Q) rest M
      end.

    Lemma all_rounds rounds : forall k T P Q, let d := Z.of_nat (length rounds) in
      BITS * d <= k -> 0 <= T -> (2 ^ d | T) -> Forall in_range (map snd rounds) ->
      passes T P Q rounds ->
      lucky (bad k T P Q) rounds \/ within k (error (2 ^ T) P Q) \/ within k (error (- 2 ^ T) P Q).
    Proof.
      induction rounds as [|[M c] later IH]; intros k T P Q; cbn [length passes map snd].
      - intros _ _ _ _ H. right. destruct H as [-> | ->]; [left|right]; unfold within, error;
          now rewrite <- multiple_add, Z.add_opp_diag_l, multiple_0, multiple_zero.
      - rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
        intros Hk HT [q Hq] [Hc Hlater]%Forall_cons_iff H.
        assert (Hhalf : T / 2 = q * 2 ^ Z.of_nat (length later)).
        { symmetry. apply Z.div_unique_exact; lia. }
        assert (Hsquare : 2 ^ (T / 2) * 2 ^ (T / 2) = 2 ^ T).
        { rewrite <- Z.pow_add_r by lia. f_equal. lia. }
        apply (IH (k - BITS)) in H; [|lia|lia|now exists q|assumption].
        destruct H as [(earlier & L & c' & rest & -> & H)|H].
        { left. now exists ((M, c) :: earlier), L, c', rest. }
        destruct H as [H|H]; (apply one_round in H as [H|H]; [| |nia|assumption]).
        1, 3: left; exists [], M, c, later; cbn [bad fst snd]; auto.
        all: rewrite ?Z.mul_opp_opp, Hsquare, Z.sub_add in H; auto.
    Qed.

    (** In a group too small for v(P) = r, the first error has v = tail. *)
    Lemma first_error r tail e P Q : s < r -> 0 < tail <= r ->
      2 ^ tail [*] Q = zero -> within (tail - 1) (error (e * 2 ^ (r - tail)) P Q) ->
      2 ^ (tail - 1) [*] Q = zero.
    Proof.
      intros Hs Htail HQ H. assert (HP : within (tail - 1) (2 ^ (r - tail) [*] P)).
      { unfold within. rewrite <- multiple_mul, <- Z.mul_assoc, <- Z.pow_add_r by lia.
        apply (within_more s); [lia|apply lagrange]. }
      apply (within_sum _ e _ _ HP) in H.
      replace (_ [+] _) with Q in H by (unfold error; linear P Q zero).
      apply (odd_cancel o 1); [lia|..]; rewrite <- multiple_mul; [assumption|].
      now rewrite <- Z.pow_add_r, Zplus_minus by lia.
    Qed.
  End Errors.

  Theorem halving_sound size r tail P Q : 0 < size < 2 ^ r -> (forall R, size [*] R = zero) ->
    exists bad, forall rounds, let d := Z.of_nat (length rounds) in
      BITS * d < tail < r -> (2 ^ d | r - tail) -> Forall in_range (map snd rounds) ->
      2 ^ tail [*] Q = zero -> 2 ^ (tail - 1) [*] Q <> zero ->
      passes (r - tail) P Q rounds -> lucky bad rounds.
  Proof.
    intros Hsize lagrange. destruct (odd_times_power size) as (o & s & Hs & Hle & ->); [lia|].
    exists (bad o (tail - 1) (r - tail) P Q). intros rounds d Htail Hd Hrange HQ Horder H.
    assert (0 < tail) by nia. assert (s < r) by (apply (Z.pow_lt_mono_r_iff 2); lia).
    apply (all_rounds o s Hs lagrange _ (tail - 1)) in H as [|H]; [assumption| |lia|lia|easy..].
    destruct Horder, H as [H|H];
      [apply (first_error o s Hs lagrange r tail 1 P)
      |apply (first_error o s Hs lagrange r tail (-1) P)];
      try lia; try assumption; now destruct (2 ^ (r - tail)).
  Qed.
End Halving.
