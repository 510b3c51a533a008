(** The test for F_k with k odd, on the curve of proofs/tables-F.json. This file holds no proof. *)

From Coq Require Import ZArith.
From JK Require Import Terms Jacobi.
From JK Require Kernel.
Local Open Scope Z_scope.

(** Modulo F_k, alpha^2 = alpha - 4 and 4 alpha^k = 1. *)
Definition is_alpha_F (k alpha : Z) : Prop :=
  (alpha * alpha - alpha + 4) mod F k = 0 /\ (4 * alpha ^ k - 1) mod F k = 0.

(** A square root of alpha modulo F_k. *)
Definition beta (k alpha : Z) : Z := (2 * alpha ^ ((k + 1) / 2)) mod F k.

(** t/8 modulo an odd N *)
Definition eighth (N t : Z) : Z := (t * ((N + 1) / 2) ^ 3) mod N.

(** The curve is y^2 = x^3 + A x^2 + x, and (T, 0) is on it. *)
Definition A_F (k alpha : Z) : Z :=
  let b := beta k alpha in eighth (F k) (4 + 20 * b + 7 * b * b - b * b * b).
Definition T_F (k alpha : Z) : Z :=
  let b := beta k alpha in eighth (F k) (4 - 4 * b + b * b + b * b * b).

(** The rule that picks x. *)
Definition is_start_F (k alpha x : Z) : Prop :=
  jacobi (x * (x * x + A_F k alpha * x + 1)) (F k) = 1 /\ jacobi (x - T_F k alpha) (F k) = -1.

(** x has order 2^(2k+2): from (x : 1), Z is coprime to F_k after 2k + 1 doublings, and is 0 modulo
    F_k after one more. *)
Definition test_F (k alpha x : Z) : bool :=
  match Kernel.order (F k) (A_F k alpha) x (2 * k + 2) with
  | Some r => r =? 2 * k + 2
  | None => false
  end.
