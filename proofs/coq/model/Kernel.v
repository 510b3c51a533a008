(** checker/jkcheck/kernel.py, function by function and under the same names.

    Where the Python returns, the model gives [true] or [Some]; where it raises Invalid, [false]
    or [None]. Each conjunct is one `require`. Coq's [mod], [Z.land] and [Z.shiftr] treat
    negative numbers as Python's %, & and >> do. This file holds no proof. *)

From Coq Require Import Bool List ZArith.
Import ListNotations.
Local Open Scope Z_scope.

(** * What Python has built in *)

Definition bit_length (t : Z) : Z := if t =? 0 then 0 else Z.log2 (Z.abs t) + 1.

Fixpoint bits_onto (t : positive) (lower : list bool) : list bool :=
  match t with
  | xH => true :: lower
  | xO u => bits_onto u (false :: lower)
  | xI u => bits_onto u (true :: lower)
  end.

(** bin(t)[2:], the highest bit first *)
Definition bin (t : Z) : list bool := bits_onto (Z.to_pos t) [].

Fixpoint trailing_zeros (t : positive) : Z :=
  match t with xO u => 1 + trailing_zeros u | _ => 0 end.

Definition bit_scan1 (t : Z) : Z := trailing_zeros (Z.to_pos t).

(** The length of range(count). Once extracted, [Z.to_nat] would use as much stack. *)
Definition times (count : Z) : nat := Z.iter count S O.

Definition square (t : Z) : Z := t * t.

(** * The kernel *)

Definition norm_step (q : Z) (reduce : Z -> Z) '(u, v) (bit : bool) : Z * Z :=
  let (u, v) := (reduce (u * u - q * v * v), reduce ((2 * u + v) * v)) in
  if bit then (- q * v, u + v) else (u, v).

(** The callers below require k >= 1. *)
Definition norm (q c k : Z) (reduce : Z -> Z) : Z :=
  let (u, v) := fold_left (norm_step q reduce) (bin k) (1, 0) in
  let (u, v) := (1 + c * u, c * v) in
  reduce (u * u + u * v + q * v * v).

Definition J (k : Z) (reduce : Z -> Z) : Z := norm 2 2 k reduce.
Definition F (k : Z) (reduce : Z -> Z) : Z := norm 4 (-4) k reduce.

Variant sequence := sequence_J | sequence_F.
Definition SEQUENCES (s : sequence) := match s with sequence_J => J | sequence_F => F end.

Definition modulo (n : Z) : Z -> Z :=
  let e := bit_length (3 * n) - 2 in
  let c := n - Z.shiftl 1 e in
  let s := e / 2 in
  let wide := Z.shiftl 1 (e + s) - 1 in
  let low := Z.shiftl 1 e - 1 in
  fun t =>
    let t := Z.land t wide - Z.shiftl (Z.shiftr t (e + s) * c) s in
    let t := Z.land t low - Z.shiftr t e * c in
    t mod n.

(** The body of the loop in `doublings`. *)
Definition double (reduce : Z -> Z) (A : Z) '(x, z) : Z * Z :=
  let plus := reduce (square (x + z)) in
  let minus := reduce (square (x - z)) in
  let cross := plus - minus in
  (reduce (4 * plus * minus), reduce (cross * reduce (4 * minus + (A + 2) * cross))).

(** The last pair that `doublings` yields. *)
Definition doublings (n A x count : Z) : Z * Z := Z.iter count (double (modulo n) A) (x, 1).

Definition check_curve (n A : Z) : bool :=
  (5 <=? n) && (n mod 2 =? 1) && ((0 <=? A) && (A <? n)) && (Z.gcd (A * A - 4) n =? 1).

Definition check_bound (n r : Z) : bool :=
  (1 <=? r) && (r <=? bit_length n + 1) &&
  let q := Z.sqrt n in q + 1 + Z.sqrt (4 * q) <? Z.shiftl 1 r.

(** The loop in `order`, about to make doubling number r. [snd P] is `before`. *)
Fixpoint order_loop (reduce : Z -> Z) (n A : Z) (steps : nat) (r : Z) (P : Z * Z) : option Z :=
  match steps with
  | O => None
  | S steps =>
      let Q := double reduce A P in
      if snd Q =? 0 then (if Z.gcd (snd P) n =? 1 then Some r else None)
      else order_loop reduce n A steps (r + 1) Q
  end.

Definition order (n A x most : Z) : option Z := order_loop (modulo n) n A (times most) 1 (x, 1).

(** Points are pairs (x, r). *)
Definition check_points (n A : Z) (points : list (Z * Z)) : bool :=
  let point j := nth j points (0, 0) in (* past the end, r = 0, as in `rs` *)
  check_curve n A &&
  check_bound n (snd (point O)) &&
  forallb (fun '(x, _) => (0 <=? x) && (x <? n)) points &&
  forallb (fun j => snd (point (S j)) <? snd (point j)) (seq 0 (length points)).

(** The caller keeps i below the number of points. *)
Definition check_segment (n A : Z) (points : list (Z * Z)) (i : nat) : bool :=
  let point j := nth j points (0, 0) in
  check_points n A points &&
  let (x, r) := point i in
  if (S i =? length points)%nat then
    match order n A x r with Some found => found =? r | None => false end
  else
    let (X, Z) := doublings n A x (r - snd (point (S i))) in
    (X - fst (point (S i)) * Z) mod n =? 0.

Definition check_pomerance (n A : Z) (points : list (Z * Z)) : bool :=
  (1 <=? length points)%nat && forallb (check_segment n A points) (seq 0 (length points)).

Definition check_start (n A x : Z) : bool := check_curve n A && ((0 <=? x) && (x <? n)).

Definition check_triple (n A x : Z) : option Z :=
  if check_start n A x then
    match order n A x (bit_length n + 1) with
    | Some r => if check_bound n r then Some r else None
    | None => None
    end
  else None.

Definition check_factor (n factor : Z) : bool :=
  (1 <? factor) && (factor <? n) && (n mod factor =? 0).

Definition check_factor_of (term : Z -> (Z -> Z) -> Z) (k factor : Z) : bool :=
  (1 <? factor) && (1 <=? k) &&
  if bit_length factor <=? k then term k (fun t => t mod factor) =? 0
  else check_factor (term k (fun t => t)) factor.

Definition check_factor_of_J (k factor : Z) : bool := check_factor_of J k factor.

Definition power_step (reduce : Z -> Z) (base power : Z) (bit : bool) : Z :=
  reduce (power * power * (if bit then base else 1)).

Definition raised (n base power : Z) (bits : list bool) : Z :=
  fold_left (power_step (modulo n) base) bits power.

Definition check_base (n base : Z) : option (Z * list bool) :=
  if (n mod 2 =? 1) && ((1 <? base) && (base <? n - 1)) then
    let s := bit_scan1 (n - 1) in Some (s, bin (Z.shiftr (n - 1) s))
  else None.

(** The loop in `check_witness_from`. *)
Fixpoint never_minus_one (reduce : Z -> Z) (n : Z) (steps : nat) (power : Z) : bool :=
  match steps with
  | O => true
  | S steps => negb (power =? n - 1) && never_minus_one reduce n steps (reduce (power * power))
  end.

Definition check_witness_from (n base : Z) (done : nat) (power : Z) : bool :=
  match check_base n base with
  | None => false
  | Some (s, bits) =>
      let power := raised n base power (skipn done bits) in
      negb (power =? 1) && never_minus_one (modulo n) n (times s) power
  end.

Definition check_witness (n base : Z) : bool := check_witness_from n base 0 1.

(** * Large orders

    The kernel does not ask for this, and the provers always meet it. Such an order proves a prime
    without Hasse's bound, so its export to Coq needs no MathComp. *)

Definition large_order (n r : Z) : bool := 4 * n <? square (Z.shiftl 1 r - 1).

Definition check (n A : Z) (points : list (Z * Z)) : bool :=
  check_pomerance n A points && large_order n (snd (nth 0 points (0, 0))).

(** * Certificates and the census

    How the checker calls the kernel once it has read a file. [pomerance] is [check_pomerance]
    for the checker as it is, or [check] to accept only large orders. *)

Inductive certificate :=
  | Pomerance (A : Z) (points : list (Z * Z))
  | Factor (factor : Z)
  | Witness (base : Z).

Definition claims_prime (c : certificate) : bool :=
  match c with Pomerance _ _ => true | _ => false end.

Section Certificates.
  Context (pomerance : Z -> Z -> list (Z * Z) -> bool).

  Definition check_n (n : Z) (c : certificate) : bool :=
    match c with
    | Pomerance A points => pomerance n A points
    | Factor factor => check_factor n factor
    | Witness base => check_witness n base
    end.

  Definition check_term (s : sequence) (k : Z) (c : certificate) : bool :=
    match c with
    | Factor factor => check_factor_of (SEQUENCES s) k factor
    | _ => (1 <=? k) && check_n (SEQUENCES s k (fun t => t)) c
    end.

  (** The lines are for next, next + 1, ..., last, and each is valid. *)
  Fixpoint check_lines (s : sequence) (next last : Z) (lines : list (Z * certificate)) : bool :=
    match lines with
    | [] => next =? last + 1
    | (k, c) :: rest => (k =? next) && (check_term s k c && check_lines s (next + 1) last rest)
    end.

  Definition check_census_of (s : sequence) (first last : Z) lines : bool :=
    (1 <=? first) && (first <=? last) && check_lines s first last lines.

  (** A file that names no sequence is about J. *)
  Definition check_k := check_term sequence_J.
  Definition check_census := check_census_of sequence_J.
End Certificates.

(** The k that a census lists as prime. *)
Definition listed (lines : list (Z * certificate)) : list Z :=
  map fst (filter (fun line => claims_prime (snd line)) lines).
