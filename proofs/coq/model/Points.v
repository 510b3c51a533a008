(** The rational points of Theorem 4.1, and what the paper says of them modulo N. This file holds
    no proof. *)

From Coq Require Import ZArith QArith.
From JK Require Import Algorithm.

(** A point of E_a : y^2 = x^3 - 35 a^2 x - 98 a^3 over Q. *)
Inductive point := Infinity | Finite (x y : Q).

(** 2P on E_a, by the tangent at P. [Qred] puts a fraction in lowest terms. *)
Definition twice (a : Q) (P : point) : point :=
  match P with
  | Infinity => Infinity
  | Finite x y =>
      if Qeq_bool y 0 then Infinity else
      let slope := (3 * x * x - 35 * a * a) / (2 * y) in
      let x' := Qred (slope * slope - 2 * x) in
      Finite x' (Qred (slope * (x - x') - y))
  end.

Local Open Scope Z_scope.

(** 2^i P_a, for the a and P_a that Table 1 gives to k. *)
Definition doubled_P_a (k i : Z) : point :=
  let '(a, (x_0, y_0)) := table_1 k in
  Z.iter i (twice (inject_Z a)) (Finite (inject_Z x_0) (inject_Z y_0)).

(** The z of P = [x, y, z], written in integers with gcd(x, y, z) = 1 and z >= 0. It is the least
    common denominator of the two coordinates. *)
Definition z_of (P : point) : Z :=
  match P with
  | Infinity => 0
  | Finite x y => Z.lcm (Zpos (Qden (Qred x))) (Zpos (Qden (Qred y)))
  end.

Definition zero_mod (N : Z) (P : point) : Prop := (N | z_of P).
Definition strongly_nonzero_mod (N : Z) (P : point) : Prop := Z.gcd (z_of P) N = 1.
