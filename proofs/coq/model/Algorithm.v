(** Table 1 and Algorithm 5.1 of the paper, under its names. This file holds no proof. *)

From Coq Require Import Bool List ZArith Zpow_facts.
From JK Require Kernel.
Import ListNotations.
Local Open Scope Z_scope.

(** k is in one of the classes modulo m. *)
Definition among (k m : Z) (classes : list Z) : bool := existsb (Z.eqb (k mod m)) classes.

(** For the other k, 3 or 5 divides J_k. *)
Definition admissible (k : Z) : bool := negb (among k 8 [0] || among k 24 [6]).

(** The twist a, and the point P_a of y^2 = x^3 - 35 a^2 x - 98 a^3, for an admissible k. *)
Definition table_1 (k : Z) : Z * (Z * Z) :=
  if among k 3 [0; 2] then (-1, (1, 8))
  else if among k 24 [4; 7; 13; 22] then (-5, (15, 50))
  else if among k 24 [10] then (-6, (21, 63))
  else if among k 72 [1; 19; 49; 67] then (-17, (81, 440))
  else if among k 72 [25; 43] then (-111, (-633, 12384))
  else (0, (0, 0)).

(** 1/b modulo N by Euclid's algorithm, for a positive b that is coprime to N. *)
Fixpoint inverse (steps : nat) (b N : Z) : Z :=
  match steps with
  | O => 0
  | S steps => if b =? 1 then 1 else (1 - N * inverse steps (N mod b) b) / b
  end.

(** t/b modulo N *)
Definition divide (N t b : Z) : Z := (t * Z.sgn b * inverse (Z.abs_nat b) (Z.abs b) N) mod N.

(** The doubling formulas of Section 5.1. *)
Definition doubling (N C : Z) '(x, z) : Z * Z :=
  let plus := ((x + z) * (x + z)) mod N in
  let minus := ((x - z) * (x - z)) mod N in
  let four_xz := plus - minus in
  ((plus * minus) mod N, (four_xz * (minus + (C * four_xz) mod N)) mod N).

(** The paper's step 6 gives its point the index 1, but step 7 starts from index 0, as here. *)
Definition algorithm_5_1 (k : Z) : bool :=
  let N := Kernel.J k (fun t => t) in
  (* 1 *) if negb (admissible k) then false else
  (* 2 *) let d := Zpow_mod 7 ((N + 1) / 4) N in
  (* 3 *) if negb ((d * d + 7) mod N =? 0) then false else
  (* 4 *) let '(a, (x_0, _)) := table_1 k in
  (* 5 *) let r := divide N ((-7 + d) * a) 2 in
          let B := divide N (7 + 3 * d) (56 * a) in
          let C := divide N (1 - 3 * d) 32 in
  (* 6 *) let start := ((B * (x_0 - r)) mod N, 1) in
  (* 7 *) let '(x_k, z_k) := Z.iter k (doubling N C) start in
          let '(_, z_next) := doubling N C (x_k, z_k) in
  (* 8 *) (Z.gcd z_k N =? 1) && (z_next mod N =? 0).
