(** checker/jkcheck/argument.py, function by function and under the same names.

    The conventions are those of Kernel.v, and this file too holds no proof. BITS is a parameter.
    So are the challenges: [check_argument] takes each middle paired with its challenge. *)

From Coq Require Import Bool List ZArith.
From JK Require Import Kernel.
Import ListNotations.
Local Open Scope Z_scope.

Definition Affine : Set := Z * Z.
Definition Round : Set := Affine * Z.

(** gmpy2's invert, by Euclid's algorithm. Modulo n, a = ut and b = vt. Each step halves ab. *)
Fixpoint euclid (steps : nat) (a b u v : Z) : Z :=
  match steps with
  | O => u
  | S steps => if b =? 0 then u else euclid steps b (a mod b) v (u - a / b * v)
  end.

Definition invert (t n : Z) : Z := euclid (times (bit_length (n * n))) n (t mod n) 0 1 mod n.

(** zip(middles, challenges(...)). [sha256] is the digest of the transcript of these numbers. *)
Fixpoint challenges (BITS : Z) (sha256 : list Z -> Z) (transcript : list Z) (middles : list Affine)
    : list Round :=
  match middles with
  | [] => []
  | (x, y) :: later =>
      let transcript := transcript ++ [x; y] in
      ((x, y), Z.shiftl 1 BITS + Z.shiftr (sha256 transcript) (256 - BITS))
        :: challenges BITS sha256 transcript later
  end.

Definition inverse (t n : Z) : option Z := if Z.gcd t n =? 1 then Some (invert t n) else None.

(** The body of the loop in `combine`. Its last three lines are those of [double]. *)
Definition ladder_step (reduce : Z -> Z) (A x : Z) '(low, high) (bit : bool) :=
  let '((X, Z), (U, W)) := if bit then (high, low) else (low, high) in
  let (s, t) := (reduce ((X - Z) * (U + W)), reduce ((X + Z) * (U - W))) in
  let sum := (reduce (square (s + t)), reduce (x * reduce (square (s - t)))) in
  let doubled := double reduce A (X, Z) in
  if bit then (sum, doubled) else (doubled, sum).

Definition combine (n A B c : Z) (P M : Affine) : option Affine :=
  let '((x, y), (u, v)) := (P, M) in
  let '((X, Z), (U, W)) := fold_left (ladder_step (modulo n) A x) (bin c) ((1, 0), (x, 1)) in
  match inverse (2 * B * y mod n * Z mod n * W mod n) n with None => None | Some w =>
    let x1 := 2 * B * y mod n * W mod n * X mod n * w mod n in
    let x2 := 2 * B * y mod n * Z mod n * U mod n * w mod n in
    let y1 := ((x1 * x + 1) mod n * (x1 + x + 2 * A) - 2 * A - square (x1 - x) mod n * x2) mod n in
    let y1 := y1 * Z mod n * W mod n * w mod n in
    match inverse (u - x1) n with None => None | Some i =>
      let slope := (v - y1) * i mod n in
      let x3 := (B * slope mod n * slope - A - x1 - u) mod n in
      Some (x3, (slope * (x1 - x3) - y1) mod n)
    end
  end.

(** The two loops in `check_argument`. *)
Definition check_point (n A B : Z) '((u, v) : Affine) : bool :=
  ((0 <=? u) && (u <? n) && (0 <=? v) && (v <? n)) &&
  ((B * v mod n * v - ((u + A) * u mod n + 1) * u) mod n =? 0).

Fixpoint halvings (n A B : Z) (P Q : Affine) (rounds : list Round) : option (Affine * Affine) :=
  match rounds with
  | [] => Some (P, Q)
  | (M, c) :: later =>
      match combine n A B c P M, combine n A B c M Q with
      | Some P, Some Q => halvings n A B P Q later
      | _, _ => None
      end
  end.

(** Q is `end`. *)
Definition check_argument (BITS n A x r tail : Z) (Q : Affine) (rounds : list Round) : bool :=
  check_curve n A &&
  check_bound n r &&
  let B := ((x + A) * x mod n + 1) * x mod n in
  let d := Z.of_nat (length rounds) in
  (Z.gcd B n =? 1) &&
  ((BITS * d <? tail) && (tail <? r)) &&
  ((r - tail) mod Z.shiftl 1 d =? 0) &&
  forallb (check_point n A B) ((x, 1) :: Q :: map fst rounds) &&
  match order n A (fst Q) tail with Some found => found =? tail | None => false end &&
  match halvings n A B (x, 1) Q rounds with None => false | Some (P, Q) =>
    let (X, Z) := doublings n A (fst P) (Z.shiftr (r - tail) d) in (X - fst Q * Z) mod n =? 0
  end.

(** The whole of the Python's `check_argument`, given its hash function. *)
Definition check_hashed BITS sha256 (n A x r tail : Z) (Q : Affine) (middles : list Affine) :=
  let statement := [n; A; x; r; tail; Z.of_nat (length middles); fst Q; snd Q] in
  check_argument BITS n A x r tail Q (challenges BITS sha256 statement middles).
