(** The symbols of Legendre and Jacobi, as a textbook defines them. This file holds no proof. *)

From Coq Require Import ZArith Zpow_facts.
Local Open Scope Z_scope.

(** (a / p) for an odd prime p, by Euler's criterion: a^((p - 1)/2) is 0, 1 or -1 modulo p. *)
Definition legendre (a p : Z) : Z :=
  let t := Zpow_mod a ((p - 1) / 2) p in if t =? p - 1 then -1 else t.

(** The first of d, d + 1, ... that divides n, or n if none does in so many steps. *)
Fixpoint first_divisor (steps : nat) (d n : Z) : Z :=
  match steps with
  | O => n
  | S steps => if n mod d =? 0 then d else first_divisor steps (d + 1) n
  end.

Definition least_prime (n : Z) : Z := first_divisor (Z.to_nat (Z.sqrt n)) 2 n.

Fixpoint over_primes (steps : nat) (a n : Z) : Z :=
  match steps with
  | O => 1
  | S steps =>
      if n =? 1 then 1 else let p := least_prime n in legendre a p * over_primes steps a (n / p)
  end.

(** (a / n) for an odd n > 0: the product of (a / p) over the primes of n, with multiplicity. *)
Definition jacobi (a n : Z) : Z := over_primes (Z.to_nat (Z.log2 n)) a n.
