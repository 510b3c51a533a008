(** The model as OCaml on Zarith, in extracted/kernel.ml.

    Each directive replaces a Coq function by Zarith's, and is trusted: the four below and those
    of the standard library's two files. *)

From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From JK Require Import Kernel Argument.

Extract Inlined Constant Z.land => "Big_int_Z.and_big_int".
Extract Inlined Constant Z.gcd => "Big_int_Z.gcd_big_int".
Extract Constant Z.sqrt => "fun t -> if Z.sign t < 0 then Z.zero else Z.sqrt t".
Extract Constant Z.log2 => "fun t -> if Z.sign t <= 0 then Z.zero else Z.of_int (Z.log2 t)".

(** Extraction renames [modulo], which the standard library has too. *)
Definition folded := modulo.

Extraction "extracted/kernel.ml"
  folded doublings check_pomerance check_triple check_n check_term check_census_of claims_prime
  listed check_factor_of_J check_hashed.
