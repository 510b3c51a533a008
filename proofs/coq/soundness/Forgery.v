(** From `check_argument` to the halving protocol on the curve modulo a small prime factor. *)

From Coq Require Import Bool List ZArith Znumtheory Lia Field.
From Coqprime Require GZnZ FGroup.
From JK Require Import Kernel Argument Basics Doubling Residues Curve Prime.
From JK Require Import Multiples Halving Montgomery Projective Ladder.
Import ListNotations.
Local Open Scope Z_scope.

Definition cubic (n A x : Z) : Z := ((x + A) * x mod n + 1) * x mod n.

Definition last_claim (n A B count : Z) (P Q : Affine) (rounds : list Round) : bool :=
  match halvings n A B P Q rounds with None => false | Some (P, Q) =>
    let (X, Z) := doublings n A (fst P) count in (X - fst Q * Z) mod n =? 0
  end.

Lemma check_argument_spec BITS n A x r tail Q rounds :
  check_argument BITS n A x r tail Q rounds = true -> let d := Z.of_nat (length rounds) in
  check_curve n A && check_bound n r && (Z.gcd (cubic n A x) n =? 1) = true /\
  BITS * d < tail < r /\ (2 ^ d | r - tail) /\
  forallb (check_point n A (cubic n A x)) ((x, 1) :: Q :: map fst rounds) = true /\
  order n A (fst Q) tail = Some tail /\
  last_claim n A (cubic n A x) ((r - tail) / 2 ^ d) (x, 1) Q rounds = true.
Proof.
  unfold check_argument. rewrite Z.shiftl_1_l, Z.shiftr_div_pow2 by lia.
  rewrite !andb_true_iff, !Z.ltb_lt, (Z.eqb_eq _ 0), Z.mod_divide by lia.
  destruct (order _ _ _ _) as [found|]; [|easy]. rewrite (Z.eqb_eq found).
  intros (? & (? & ->) & ?). unfold cubic, last_claim. tauto.
Qed.

Section Factor.
  Context {prime_field : modulus} {twist : curve} (n b : Z).
  Context (n_positive : 0 < n) (p_divides : (p | n)) (b_is_B : embed b = B).
  Add Field Fp_field : (GZnZ.FZpZ p p_prime).

  Definition element (P : Affine) : G := point_at (embed (fst P)) (embed (snd P)).

  Lemma zero_remainder a c : (a - c) mod n =? 0 = true -> embed a = embed c.
  Proof.
    intros H%Z.eqb_eq.
    now apply embed_equal, (congruent_divisor p n _ _ p_divides), congruent_sub, congruent_mod.
  Qed.

  Lemma check_point_spec P : check_point n A b P = true -> stands P (element P).
  Proof.
    destruct P as [u v]. intros [_ H%zero_remainder]%andb_prop. apply sits_point_at. revert H.
    repeat rewrite ?(embed_mod n p_divides), ?embed_add, ?embed_mul.
    unfold on_curve. cbn [fst snd]. rewrite b_is_B, A_3t, embed_1. intros ->. ring.
  Qed.

  Lemma last_claim_spec rounds : forall T xy uv P Q, 0 <= T -> stands xy P -> stands uv Q ->
    forallb (check_point n A b) (map fst rounds) = true -> Forall (Z.lt 0) (map snd rounds) ->
    last_claim n A b (T / 2 ^ Z.of_nat (length rounds)) xy uv rounds = true ->
    passes element T P Q rounds.
  Proof.
    unfold last_claim. induction rounds as [|[M c] later IH]; intros T xy uv P Q HT HP HQ;
      cbn [halvings passes length map forallb fst snd].
    - intros _ _. rewrite Z.div_1_r, multiple_negative.
      pose proof (holds_doublings n n_positive p_divides _ P (sits_over _ _ _ HP) T HT) as H.
      destruct (doublings _ _ _ _) as [X Z].
      intros Hjoin%zero_remainder. rewrite embed_mul in Hjoin.
      destruct H as [_ HX HZ|u v H HZ HX]; cbn [fst snd] in *.
      { destruct HX. rewrite Hjoin, HZ. ring. }
      replace u with (embed (fst uv)) in H; [exact (same_x _ _ _ _ _ H HQ)|].
      apply (cancel _ _ _ HZ). transitivity (embed X); [rewrite Hjoin|rewrite HX]; ring.
    - intros [HM%check_point_spec Hpoints]%andb_prop [Hc Hlater]%Forall_cons_iff.
      destruct (combine n A b c xy M) eqn:HP'; [|easy].
      destruct (combine n A b c M uv) eqn:HQ'; [|easy].
      rewrite Nat2Z.inj_succ, Z.pow_succ_r, <- Z.div_div by lia.
      apply IH; [apply Z.div_pos; lia|eapply (combine_spec n); eassumption..|assumption|assumption].
  Qed.

  Lemma order_of_end uv Q tail : check_curve n A = true -> 0 < tail -> stands uv Q ->
    order n A (fst uv) tail = Some tail -> 2 ^ tail [*] Q = zero /\ 2 ^ (tail - 1) [*] Q <> zero.
  Proof.
    intros Hcurve Htail HQ%sits_over H%(order_spec n A p Hcurve p_prime p_divides).
    rewrite <- embed_1 in HQ. apply over_above in HQ as [HQ _].
    pose proof (above_order _ _ _ _ HQ H) as Hpow.
    rewrite !multiple_gpow by lia. split.
    - rewrite <- (Z2Nat.id tail) by lia. now apply Hpow.
    - rewrite <- (Z2Nat.id (tail - 1)) by lia. intros Hzero%Hpow; lia.
  Qed.
End Factor.

(** With no round, an argument is a certificate in two segments. *)
Lemma no_rounds BITS n A x r tail Q :
  check_argument BITS n A x r tail Q [] = true -> certified n A x r.
Proof.
  intros (Hfirst & Htail & _ & _ & Horder & H)%check_argument_spec.
  apply andb_prop in Hfirst as [[Hcurve Hbound]%andb_prop _]. rewrite Z.div_1_r in H.
  repeat split; [assumption..|]. intros q Hq Hdivides. cbn [length] in Htail.
  apply (segment_spec n A q Hcurve Hq Hdivides x r (fst Q) tail); [lia|assumption|].
  now apply (order_spec n A q) in Horder.
Qed.

Theorem argument_sound BITS n A x r tail Q :
  2 <= BITS -> ~ prime n -> 4 * n < (2 ^ r - 1) ^ 2 \/ Hasse ->
  exists bad, forall rounds : list Round, (forall M c, In (M, c) rounds -> in_range BITS c) ->
    check_argument BITS n A x r tail Q rounds = true -> lucky bad rounds.
Proof.
  intros Hbits Hcomposite Hlarge.
  destruct (check_curve n A && check_bound n r && (Z.gcd (cubic n A x) n =? 1)) eqn:Hfirst.
  2: { exists (fun _ _ => (0, 0)). intros rounds _ [H _]%check_argument_spec. congruence. }
  apply andb_prop in Hfirst as [[Hcurve Hbound]%andb_prop Hunit%Z.eqb_eq].
  destruct (check_curve_spec _ _ Hcurve) as (Hn & Hodd & Hgcd).
  destruct (small_prime_factor n) as (q & Hq & Hdivides & [->|Hsmall]); [lia|easy|].
  pose proof (odd_factor n q Hodd Hq Hdivides). destruct (Z.eq_dec q 3) as [->|].
  { exists (fun _ _ => (0, 0)). intros [|first later] _ Hcheck.
    - now apply no_rounds, certified_prime in Hcheck.
    - apply check_argument_spec in Hcheck as (_ & Htail & _ & _ & Horder & _).
      apply (order_spec n A 3), order_modulo_3 in Horder; [cbn [length] in Htail; nia|easy..]. }
  pose (prime_field := Build_modulus q Hq ltac:(lia)).
  destruct (quotient (embed A) 3%F (proj2 (proj2 small_constants))) as [t At].
  assert (HB : embed (cubic n A x) <> 0%F) by (rewrite embed_0; now apply (coprime_not_0 q n)).
  pose (twist := Build_curve _ A t _ At HB (coprime_not_0 q n _ Hq Hdivides Hgcd)).
  destruct (halving_sound element BITS ltac:(lia) (FGroup.g_order E) r tail
              (element (x, 1)) (element Q)) as [bad Hbad]; [|apply lagrange|].
  { split; [apply FGroup.g_order_pos|]. apply Z.nle_gt. intros Hroom%room_in_E.
    revert Hroom. apply (no_room n r q); easy || lia. }
  exists bad. intros rounds Hrange (_ & Htail & Hd & Hpoints & Horder & Hlast)%check_argument_spec.
  assert (Hall : Forall (in_range BITS) (map snd rounds)).
  { apply Forall_map, Forall_forall. intros [M c]. apply Hrange. }
  apply andb_prop in Hpoints as [HP [HQ Hpoints]%andb_prop].
  apply (@check_point_spec _ twist n _ Hdivides eq_refl) in HP, HQ.
  apply (@order_of_end _ twist n Hdivides Q (element Q)) in Horder; [|assumption|nia|assumption].
  apply Hbad; try easy.
  apply (@last_claim_spec _ twist n _ ltac:(lia) Hdivides eq_refl _ _ (x, 1) Q);
    try assumption; [lia|].
  revert Hall. apply Forall_impl. unfold in_range. lia.
Qed.
