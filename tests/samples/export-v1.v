(* Written by jkprime export. From the root of a jkprime checkout, check it with
     make -C proofs/coq proofs && coqc -Q proofs/coq JK FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first. *)

From Coq Require Import ZArith Znumtheory.
From Bignums Require Import BigZ.
From JK Require Import Statements Fast.
Local Open Scope Z_scope.

Definition A : bigZ := 1005%bigZ.
Definition x : bigZ := 3885%bigZ.

Theorem J_10_is_prime : prime (J 10).
Proof.
  rewrite <- (J_computed 10) by easy.
  apply (prime_by_check _ A x 8).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
