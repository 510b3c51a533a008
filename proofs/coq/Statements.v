(** * What is proved

    Read this file, and compare those in model/ with their sources:
    - Kernel.v and Argument.v with kernel.py and argument.py in checker/jkcheck;
    - Algorithm.v, Points.v and Sets.v with the paper, and Jacobi.v with a textbook;
    - TestF.v with docs/sequence-F.md.
    Nothing else needs reading: the files of proofs are loaded without their names or notations,
    and `Print Assumptions` finds no axiom behind any theorem here.

    [prime] is the standard library's, (d | n) says that d divides n, and every number is an
    integer of any size and sign. *)

From Coq Require Import List ZArith Znumtheory.
From JK Require Import Kernel Argument.
From JK Require Export Algorithm Jacobi Points Sets TestF.
From JK Require Basics Sequence Prime Composite Census Forgery HasseBound.
From JK Require Norms OrderJ OrderF Reciprocity Symbols Twists Steps Jacobian Rational.
Local Open Scope Z_scope.

(** ** The sequences. The pair (u, v) is u + v alpha, where alpha^2 = alpha - q. *)

Definition alpha_power (q k : Z) : Z * Z := Z.iter k (fun '(u, v) => (- q * v, u + v)) (1, 0).
Definition Norm (q : Z) '(u, v) : Z := u * u + u * v + q * v * v.
Definition norm_of (q c k : Z) : Z := let (u, v) := alpha_power q k in Norm q (1 + c * u, c * v).

(** Norm(1 + 2 alpha^k) in Q(sqrt(-7)), and Norm(1 - 4 alpha^k) in Q(sqrt(-15)). *)
Definition J : Z -> Z := norm_of 2 2.
Definition F : Z -> Z := norm_of 4 (-4).
Definition term (s : sequence) : Z -> Z := match s with sequence_J => J | sequence_F => F end.

Theorem term_computed : forall s k, 1 <= k -> SEQUENCES s k (fun t => t) = term s k.
Proof. exact Sequence.kernel_term. Qed.

Theorem term_computed_modulo : forall s k m, 1 <= k ->
  SEQUENCES s k (fun t => t mod m) = term s k mod m.
Proof. exact Sequence.kernel_term_mod. Qed.

(** 2u + v is alpha^k plus its conjugate. *)
Theorem J_closed_form : forall k, 0 <= k ->
  J k = let (u, v) := alpha_power 2 k in 2 ^ (k + 2) + 2 * (2 * u + v) + 1.
Proof. exact Sequence.J_closed_form. Qed.

Theorem F_closed_form : forall k, 0 <= k ->
  F k = let (u, v) := alpha_power 4 k in 4 ^ (k + 2) - 4 * (2 * u + v) + 1.
Proof. exact Sequence.F_closed_form. Qed.

Theorem J_recurrence : forall k, 0 <= k ->
  J (k + 4) = 4 * J (k + 3) - 7 * J (k + 2) + 8 * J (k + 1) - 4 * J k.
Proof. exact Sequence.recurrence. Qed.

Theorem J_divisibility : forall k, 0 <= k ->
  ((3 | J k) <-> k mod 8 = 0) /\
  ((5 | J k) <-> k mod 24 = 6) /\
  J k mod 7 = (if k mod 3 =? 0 then 2 else 4) /\
  (1 < k -> J k mod 8 = if k mod 2 =? 0 then 3 else 7) /\
  ((17 | J k) <-> k mod 144 = 54) /\
  ~ (37 | J k).
Proof. exact Sequence.divisibility. Qed.

(** ** Hasse's bound. [count_points] counts y^2 = x^3 + ax + b modulo p, with the point at
    infinity. *)

Definition residues (p : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat p)).
Definition count_points (p a b : Z) : Z :=
  let on_curve '(x, y) := y ^ 2 mod p =? (x ^ 3 + a * x + b) mod p in
  1 + Z.of_nat (length (filter on_curve (list_prod (residues p) (residues p)))).
Definition Hasse : Prop := forall p a b,
  prime p -> 3 < p -> ~ (p | 4 * a ^ 3 + 27 * b ^ 2) ->
  (count_points p a b - (p + 1)) ^ 2 <= 4 * p.

Theorem hasse : Hasse.
Proof. exact HasseBound.hasse. Qed.

(** ** Primes. The points cut the chain of doublings into any number of segments. *)

Theorem folding_correct : forall N t, 0 < N -> modulo N t = t mod N.
Proof. exact Basics.modulo_correct. Qed.

Theorem check_pomerance_sound : forall N A points, check_pomerance N A points = true -> prime N.
Proof. exact (Prime.pomerance_sound hasse). Qed.

Theorem check_triple_sound : forall N A x r, check_triple N A x = Some r -> prime N.
Proof. exact (fun N A x r valid => Prime.triple_sound N A x r valid (or_intror hasse)). Qed.

(** [check] also asks for a large order, as the provers' certificates have. *)

Theorem check_meaning : forall N A x r later,
  check N A ((x, r) :: later) = true <->
  check_pomerance N A ((x, r) :: later) = true /\ 4 * N < (2 ^ r - 1) ^ 2.
Proof. exact Prime.check_spec. Qed.

Theorem check_sound : forall N A points, check N A points = true -> prime N.
Proof. exact Prime.check_sound. Qed.

(** ** Composites *)

Theorem factor_sound : forall N factor, check_factor N factor = true -> ~ prime N.
Proof. exact Composite.factor_sound. Qed.

Theorem factor_of_sound : forall s k factor,
  check_factor_of (SEQUENCES s) k factor = true -> ~ prime (term s k).
Proof. exact Composite.factor_of_sound. Qed.

Theorem witness_sound : forall N base, check_witness N base = true -> ~ prime N.
Proof. exact Composite.witness_sound. Qed.

(** So a witness's power may be computed in pieces, each from the result of the last. *)
Theorem raised_in_pieces : forall N base power first rest,
  raised N base power (first ++ rest) = raised N base (raised N base power first) rest.
Proof. exact Composite.raised_in_pieces. Qed.

Theorem resumed_witness : forall N base s bits done, check_base N base = Some (s, bits) ->
  check_witness_from N base done (raised N base 1 (firstn done bits)) = check_witness N base.
Proof. exact Composite.resumed_witness. Qed.

(** ** A valid certificate's claim is true, and a valid census lists exactly its range's primes. *)

Theorem check_n_sound : forall N c,
  check_n check_pomerance N c = true -> (claims_prime c = true <-> prime N).
Proof. exact (Census.n_sound _ check_pomerance_sound). Qed.

Theorem check_term_sound : forall s k c,
  check_term check_pomerance s k c = true -> (claims_prime c = true <-> prime (term s k)).
Proof. exact (Census.term_sound _ check_pomerance_sound). Qed.

Theorem check_census_sound : forall s first last lines,
  check_census_of check_pomerance s first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (term s k).
Proof. exact (Census.census_sound _ check_pomerance_sound). Qed.

(** ** Short arguments: a composite passes only by guessing a challenge.

    A round is a middle M with its challenge c, one of the 2^BITS integers from 2^BITS on.
    argument.py has BITS = 128, and Q is its `end`.

    Mind the order of the quantifiers. [bad] is chosen knowing only N, A, x, r, tail and Q. It is
    then shown the earlier rounds and one more middle, and names two integers. It sees neither
    that middle's challenge nor anything later. Yet in every list of rounds that the check accepts,
    some challenge is one of the two named for it. *)

Theorem check_argument_sound : forall BITS N A x r tail Q,
  2 <= BITS -> ~ prime N ->
  exists bad : list Round -> Affine -> Z * Z,
  forall rounds : list Round,
    (forall M c, In (M, c) rounds -> 2 ^ BITS <= c < 2 * 2 ^ BITS) ->
    check_argument BITS N A x r tail Q rounds = true ->
    exists earlier M c later,
      rounds = earlier ++ (M, c) :: later /\ (c = fst (bad earlier M) \/ c = snd (bad earlier M)).
Proof. intros. apply Forgery.argument_sound; [assumption..|exact (or_intror hasse)]. Qed.

(** ** Every prime passes *)

(** The paper's Theorem 4.1. [doubled_P_a k i] is the rational point 2^i P_a; model/Points.v
    defines it, and what it is to be zero or strongly nonzero mod N. *)

Theorem theorem_4_1 : forall k, 1 < k -> k mod 8 <> 0 -> k mod 24 <> 6 ->
  zero_mod (J k) (doubled_P_a k (k + 1)) /\ strongly_nonzero_mod (J k) (doubled_P_a k k) <->
  prime (J k).
Proof. exact Rational.theorem_4_1. Qed.

(** Its Remark 4.2, which asks for k >= 6 and does not need to. *)

Theorem remark_4_2 : forall k, 1 < k -> k mod 8 <> 0 -> k mod 24 <> 6 ->
  zero_mod (J k) (doubled_P_a k (k + 1)) /\ ~ zero_mod (J k) (doubled_P_a k k) <-> prime (J k).
Proof. exact Rational.remark_4_2. Qed.

(** [z_of] is the paper's z: that of the point (x/z, y/z) with gcd(x, y, z) = 1. *)

Theorem z_of_meaning : forall x y z, Z.gcd (Z.gcd x y) (Zpos z) = 1 ->
  z_of (Finite (QArith_base.Qmake x z) (QArith_base.Qmake y z)) = Zpos z.
Proof. exact Jacobian.z_of_primitive. Qed.

(** Each prime term has a certificate of one point. *)

Theorem J_has_certificate : forall k, 1 <= k -> prime (J k) ->
  exists A x r, check (J k) A ((x, r) :: nil) = true.
Proof. exact OrderJ.J_has_certificate. Qed.

Theorem F_has_certificate : forall k, 1 <= k -> prime (F k) ->
  exists A x r, check (F k) A ((x, r) :: nil) = true.
Proof. exact OrderF.F_has_certificate. Qed.

(** The paper's Algorithm 5.1, which model/Algorithm.v has step by step. *)

Theorem algorithm_correct : forall k, 1 < k -> (algorithm_5_1 k = true <-> prime (J k)).
Proof. exact Steps.algorithm_correct. Qed.

(** The test for F_k, in model/TestF.v: any x with the two Jacobi symbols has order 2^(2k+2)
    exactly when F_k is prime. A composite F_k may have no alpha; a prime has an alpha and an x. *)

Theorem F_test_correct : forall k alpha x, 3 <= k -> k mod 2 = 1 ->
  is_alpha_F k alpha -> is_start_F k alpha x -> (test_F k alpha x = true <-> prime (F k)).
Proof. exact OrderF.F_test_correct. Qed.

Theorem F_index_is_odd : forall k, 1 <= k -> prime (F k) -> k mod 2 = 1.
Proof. exact Norms.F_even. Qed.

Theorem F_has_alpha : forall k, 1 <= k -> prime (F k) -> exists alpha, is_alpha_F k alpha.
Proof. exact OrderF.F_has_alpha. Qed.

Theorem F_has_start : forall k alpha, 3 <= k -> prime (F k) -> is_alpha_F k alpha ->
  exists x, 0 <= x < F k /\ is_start_F k alpha x.
Proof. exact OrderF.F_has_start. Qed.

(** ** The paper's lemmas on symbols. model/Jacobi.v has [jacobi], and model/Sets.v the tables. *)

Theorem jacobi_reciprocity : forall m n, 0 < m /\ m mod 2 = 1 -> 0 < n /\ n mod 2 = 1 ->
  jacobi m n = (if m mod 4 =? 1 then 1 else if n mod 4 =? 1 then 1 else -1) * jacobi n m.
Proof. exact Reciprocity.reciprocity. Qed.

(** Modulo sqrt(-7), alpha is 4. So the second symbol is the paper's (j_k / sqrt(-7)). *)
Definition in_S (a k : Z) : Prop := jacobi a (J k) * jacobi (1 + 2 * 4 ^ k) 7 = 1.

Theorem lemma_4_8 : forall a k, In a twists -> 1 < k ->
  (in_S a k <-> listed_in (table_S a) k = true).
Proof. exact Twists.lemma_4_8. Qed.

(** Such an integer alpha identifies O_K/(j_k) with Z/J_k, and (t / j_k) with (t / J_k).
    Every prime J_k has one. Where a rational prime divides j_k, there is none. *)
Definition alpha_modulo_j (k alpha : Z) : Prop :=
  (J k | alpha * alpha - alpha + 2) /\ (J k | 1 + 2 * alpha ^ k).

Theorem J_has_alpha : forall k, 1 < k -> prime (J k) -> exists alpha, alpha_modulo_j k alpha.
Proof. exact Symbols.alpha_exists. Qed.

Theorem lemma_4_12 : forall k alpha, 1 < k -> alpha_modulo_j k alpha -> jacobi alpha (J k) = -1.
Proof. exact (fun k alpha large root => proj1 (Symbols.symbols k alpha large root)). Qed.

Definition in_T (a k alpha : Z) : Prop := jacobi (delta a alpha) (J k) = -1.

Theorem lemma_4_13 : forall a k alpha, In a twists -> 1 < k -> alpha_modulo_j k alpha ->
  (in_T a k alpha <-> listed_in (table_T a) k = true).
Proof. exact Twists.lemma_4_13. Qed.

Theorem table_1_in_S_a : forall k, 1 < k -> admissible k = true -> in_S (fst (table_1 k)) k.
Proof. exact Twists.table_1_in_S_a. Qed.

Theorem table_1_in_T_a : forall k alpha, 1 < k -> admissible k = true -> alpha_modulo_j k alpha ->
  in_T (fst (table_1 k)) k alpha.
Proof. exact Twists.table_1_in_T_a. Qed.

(** ** Special cases of the above, which other people's files may name. A reader can stop here. *)

Theorem check_sound_given_Hasse :
  Hasse -> forall N A points, check_pomerance N A points = true -> prime N.
Proof. exact Prime.pomerance_sound. Qed.

Theorem triple_sound : forall N A x r,
  check_triple N A x = Some r -> 4 * N < (2 ^ r - 1) ^ 2 \/ Hasse -> prime N.
Proof. exact Prime.triple_sound. Qed.

Theorem term_sound : forall s k c,
  check_term check s k c = true -> (claims_prime c = true <-> prime (term s k)).
Proof. exact (Census.term_sound _ check_sound). Qed.

Theorem census_of_sound : forall s first last lines,
  check_census_of check s first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (term s k).
Proof. exact (Census.census_sound _ check_sound). Qed.

Theorem term_sound_given_Hasse : Hasse -> forall s k c,
  check_term check_pomerance s k c = true -> (claims_prime c = true <-> prime (term s k)).
Proof. exact (fun bound => Census.term_sound _ (check_sound_given_Hasse bound)). Qed.

Theorem census_of_sound_given_Hasse : Hasse -> forall s first last lines,
  check_census_of check_pomerance s first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (term s k).
Proof. exact (fun bound => Census.census_sound _ (check_sound_given_Hasse bound)). Qed.

Theorem argument_sound : forall BITS N A x r tail Q,
  2 <= BITS -> ~ prime N -> 4 * N < (2 ^ r - 1) ^ 2 \/ Hasse ->
  exists bad : list Round -> Affine -> Z * Z,
  forall rounds : list Round,
    (forall M c, In (M, c) rounds -> 2 ^ BITS <= c < 2 * 2 ^ BITS) ->
    check_argument BITS N A x r tail Q rounds = true ->
    exists earlier M c later,
      rounds = earlier ++ (M, c) :: later /\ (c = fst (bad earlier M) \/ c = snd (bad earlier M)).
Proof. exact Forgery.argument_sound. Qed.

Definition alpha_pow := alpha_power 2.
Definition norm := Norm 2.

Theorem J_computed : forall k, 1 <= k -> Kernel.J k (fun t => t) = J k.
Proof. exact (term_computed sequence_J). Qed.

Theorem F_computed : forall k, 1 <= k -> Kernel.F k (fun t => t) = F k.
Proof. exact (term_computed sequence_F). Qed.

Theorem J_computed_modulo : forall k m, 1 <= k -> Kernel.J k (fun t => t mod m) = J k mod m.
Proof. exact (term_computed_modulo sequence_J). Qed.

Theorem factor_of_J_sound : forall k factor, check_factor_of_J k factor = true -> ~ prime (J k).
Proof. exact (factor_of_sound sequence_J). Qed.

Theorem factor_of_F_sound : forall k factor,
  check_factor_of Kernel.F k factor = true -> ~ prime (F k).
Proof. exact (factor_of_sound sequence_F). Qed.

Theorem certificate_sound : forall k c,
  check_k check k c = true -> (claims_prime c = true <-> prime (J k)).
Proof. exact (term_sound sequence_J). Qed.

Theorem census_sound : forall first last lines, check_census check first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (J k).
Proof. exact (census_of_sound sequence_J). Qed.

Theorem certificate_sound_given_Hasse : Hasse -> forall k c,
  check_k check_pomerance k c = true -> (claims_prime c = true <-> prime (J k)).
Proof. exact (fun bound => term_sound_given_Hasse bound sequence_J). Qed.

Theorem census_sound_given_Hasse : Hasse ->
  forall first last lines, check_census check_pomerance first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (J k).
Proof. exact (fun bound => census_of_sound_given_Hasse bound sequence_J). Qed.
