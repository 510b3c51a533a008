(* Written by jkprime export. From the root of a jkprime checkout, check it with
     make -C proofs/coq fast && coqc -Q proofs/coq JK FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first.

   It needs Coq, Coqprime and Bignums. proofs/coq/model/Terms.v defines J and F. *)

From Coq Require Import ZArith Znumtheory.
From Bignums Require Import BigZ.
From JK Require Import Terms Fast.
Local Open Scope Z_scope.

Definition A : bigZ := 1005%bigZ.
Definition x : bigZ := 3885%bigZ.

Theorem J_10_is_prime : prime (J 10).
Proof.
  rewrite <- (J_by_kernel 10) by easy.
  apply (prime_by_check _ A x 8).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
