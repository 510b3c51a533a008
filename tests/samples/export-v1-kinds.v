(* One short export of each kind, as version 0.2.0 wrote them. Each is put in a module. *)
(* Written by jkprime export. From the root of a jkprime checkout, check it with
     make -C proofs/coq proofs && coqc -Q proofs/coq JK FILE.v
   Coq allows only letters, digits and _ in FILE, and a letter first. *)

From Coq Require Import ZArith Znumtheory.
From Bignums Require Import BigZ.
From JK Require Import Statements Fast.
Local Open Scope Z_scope.

Module Export1.
Definition N : Z := 4211%Z.
Definition A : bigZ := 1005%bigZ.
Definition x : bigZ := 3885%bigZ.

Theorem N_is_prime : prime N.
Proof.
  apply (prime_by_check _ A x 8).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export1.

Module Export2.
Definition N : Z := 1009%Z.
Definition A : bigZ := 7%bigZ.
Definition x : bigZ := 27%bigZ.

Theorem N_is_prime_given_Hasse : Hasse -> prime N.
Proof.
  apply (prime_given_Hasse _ A x 6).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export2.

Module Export3.
Definition A : bigZ := 1005%bigZ.
Definition x : bigZ := 3362%bigZ.

Theorem J_10_is_prime_given_Hasse : Hasse -> prime (J 10).
Proof.
  rewrite <- (J_computed 10) by easy.
  apply (prime_given_Hasse _ A x 7).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export3.

Module Export4.
Definition A : bigZ := 2525473%bigZ.
Definition x : bigZ := 2132467%bigZ.

Theorem F_9_is_prime : prime (F 9).
Proof.
  rewrite <- (F_computed 9) by easy.
  apply (prime_by_check _ A x 12).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export4.

Module Export5.
Definition base : Z := 7%Z.

Theorem J_14_is_not_prime : ~ prime (J 14).
Proof.
  rewrite <- (J_computed 14) by easy.
  apply (composite_by_witness _ base).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export5.

Module Export6.
Definition N : Z := 2047%Z.
Definition base : Z := 3%Z.

Theorem N_is_not_prime : ~ prime N.
Proof.
  apply (composite_by_witness _ base).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export6.

Module Export7.
Definition base : Z := 2%Z.

Theorem F_7_is_not_prime : ~ prime (F 7).
Proof.
  rewrite <- (F_computed 7) by easy.
  apply (composite_by_witness _ base).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export7.

Module Export8.
Definition factor : Z := 3%Z.

Theorem J_50000000_is_not_prime : ~ prime (J 50000000).
Proof.
  apply (factor_of_J_sound _ factor).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export8.

Module Export9.
Definition N : Z := 91%Z.
Definition factor : Z := 7%Z.

Theorem N_is_not_prime : ~ prime N.
Proof.
  apply (factor_sound _ factor).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export9.

Module Export10.
Definition factor : Z := 3%Z.

Theorem F_2_is_not_prime : ~ prime (F 2).
Proof.
  apply (factor_of_F_sound _ factor).
  vm_cast_no_check (eq_refl true). (* Qed does the computation *)
Qed.
End Export10.
