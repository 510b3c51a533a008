(** * What is proved

    Read this file, and compare Kernel.v with checker/jkcheck/kernel.py. Nothing else needs
    reading: the files of proofs are loaded without their names or notations, and
    `Print Assumptions` finds no axiom behind any theorem here.

    [prime] is the standard library's, (d | n) says that d divides n, and every number is an
    integer of any size and sign. *)

From Coq Require Import List ZArith Znumtheory.
From JK Require Import Kernel.
From JK Require Basics Sequence Prime Composite Census.
Local Open Scope Z_scope.

(** ** The sequence. The pair (u, v) is u + v alpha, where alpha^2 = alpha - 2. *)

Definition alpha_pow (k : Z) : Z * Z := Z.iter k (fun '(u, v) => (-2 * v, u + v)) (1, 0).
Definition norm '(u, v) : Z := u * u + u * v + 2 * v * v.
Definition J (k : Z) : Z := let (u, v) := alpha_pow k in norm (1 + 2 * u, 2 * v).

Theorem J_recurrence : forall k, 0 <= k ->
  J (k + 4) = 4 * J (k + 3) - 7 * J (k + 2) + 8 * J (k + 1) - 4 * J k.
Proof. exact Sequence.recurrence. Qed.

(** 2u + v is alpha^k plus its conjugate. *)
Theorem J_closed_form : forall k, 0 <= k ->
  J k = let (u, v) := alpha_pow k in 2 ^ (k + 2) + 2 * (2 * u + v) + 1.
Proof. exact Sequence.closed_form. Qed.

Theorem J_computed : forall k, 1 <= k -> Kernel.J k (fun t => t) = J k.
Proof. exact Sequence.kernel_J. Qed.

Theorem J_computed_modulo : forall k m, 1 <= k -> Kernel.J k (fun t => t mod m) = J k mod m.
Proof. exact Sequence.kernel_J_mod. Qed.

Theorem J_divisibility : forall k, 0 <= k ->
  ((3 | J k) <-> k mod 8 = 0) /\
  ((5 | J k) <-> k mod 24 = 6) /\
  J k mod 7 = (if k mod 3 =? 0 then 2 else 4) /\
  (1 < k -> J k mod 8 = if k mod 2 =? 0 then 3 else 7) /\
  ((17 | J k) <-> k mod 144 = 54) /\
  ~ (37 | J k).
Proof. exact Sequence.divisibility. Qed.

(** ** Primes. [check_pomerance] is the kernel's test; [check] also asks for a large order. *)

Theorem folding_correct : forall N t, 0 < N -> modulo N t = t mod N.
Proof. exact Basics.modulo_correct. Qed.

Theorem check_meaning : forall N A x r later,
  check N A ((x, r) :: later) = true <->
  check_pomerance N A ((x, r) :: later) = true /\ 4 * N < (2 ^ r - 1) ^ 2.
Proof. exact Prime.check_spec. Qed.

Theorem check_sound : forall N A points, check N A points = true -> prime N.
Proof. exact Prime.check_sound. Qed.

(** Smaller orders need Hasse's theorem, which is stated here and not proved.
    [count_points] counts y^2 = x^3 + ax + b modulo p, with the point at infinity. *)

Definition residues (p : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat p)).
Definition count_points (p a b : Z) : Z :=
  let on_curve '(x, y) := y ^ 2 mod p =? (x ^ 3 + a * x + b) mod p in
  1 + Z.of_nat (length (filter on_curve (list_prod (residues p) (residues p)))).
Definition Hasse : Prop := forall p a b,
  prime p -> 3 < p -> ~ (p | 4 * a ^ 3 + 27 * b ^ 2) ->
  (count_points p a b - (p + 1)) ^ 2 <= 4 * p.

Theorem check_sound_given_Hasse :
  Hasse -> forall N A points, check_pomerance N A points = true -> prime N.
Proof. exact Prime.pomerance_sound. Qed.

Theorem triple_sound : forall N A x r,
  check_triple N A x = Some r -> 4 * N < (2 ^ r - 1) ^ 2 \/ Hasse -> prime N.
Proof. exact Prime.triple_sound. Qed.

(** ** Composites *)

Theorem factor_sound : forall N factor, check_factor N factor = true -> ~ prime N.
Proof. exact Composite.factor_sound. Qed.

Theorem factor_of_J_sound : forall k factor, check_factor_of_J k factor = true -> ~ prime (J k).
Proof. exact Composite.factor_of_J_sound. Qed.

Theorem witness_sound : forall N base, check_witness N base = true -> ~ prime N.
Proof. exact Composite.witness_sound. Qed.

(** ** A valid certificate's claim is true, and a valid census lists exactly its range's primes. *)

Theorem certificate_sound : forall k c,
  check_k check k c = true -> (claims_prime c = true <-> prime (J k)).
Proof. exact (Census.k_sound _ check_sound). Qed.

Theorem census_sound : forall first last lines, check_census check first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (J k).
Proof. exact (Census.census_sound _ check_sound). Qed.

Theorem certificate_sound_given_Hasse : Hasse -> forall k c,
  check_k check_pomerance k c = true -> (claims_prime c = true <-> prime (J k)).
Proof. exact (fun hasse => Census.k_sound _ (check_sound_given_Hasse hasse)). Qed.

Theorem census_sound_given_Hasse : Hasse ->
  forall first last lines, check_census check_pomerance first last lines = true ->
  forall k, In k (listed lines) <-> first <= k <= last /\ prime (J k).
Proof. exact (fun hasse => Census.census_sound _ (check_sound_given_Hasse hasse)). Qed.
