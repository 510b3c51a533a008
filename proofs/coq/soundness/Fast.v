(** The kernel's long loops again on Bignums' machine-word integers, for exported certificates.

    Each is proved to give the model's result. Those proofs rest on Coq's axioms for 63-bit
    words (axioms.txt), which is why Statements.v does not use this file. Nor does this file use
    Statements.v, or anything else that needs MathComp. *)

From Coq Require Import Bool List ZArith Znumtheory Lia.
From Bignums Require Import BigZ.
From JK Require Import Kernel Terms.
From JK Require Sequence Curve Prime Composite.
Local Open Scope Z_scope.

Notation value := BigZ.to_Z.
Definition values '(x, z) : Z * Z := (value x, value z).

Definition big_modulo (n : Z) : bigZ -> bigZ :=
  let e := BigZ.of_Z (bit_length (3 * n) - 2) in
  let n := BigZ.of_Z n in
  (let c := n - BigZ.shiftl 1 e in
   let s := e / 2 in
   let wide := BigZ.shiftl 1 (e + s) - 1 in
   let low := BigZ.shiftl 1 e - 1 in
   fun t =>
     let t := BigZ.land t wide - BigZ.shiftl (BigZ.shiftr t (e + s) * c) s in
     let t := BigZ.land t low - BigZ.shiftr t e * c in
     t mod n)%bigZ.

Definition big_double (reduce : bigZ -> bigZ) (A : bigZ) '(x, z) : bigZ * bigZ :=
  (let plus := reduce (BigZ.square (x + z)) in
   let minus := reduce (BigZ.square (x - z)) in
   let cross := plus - minus in
   (reduce (4 * plus * minus), reduce (cross * reduce (4 * minus + (A + 2) * cross))))%bigZ.

Fixpoint big_order_loop reduce (n A : bigZ) (steps : nat) (r : Z) (P : bigZ * bigZ) : option Z :=
  match steps with
  | O => None
  | S steps =>
      let Q := big_double reduce A P in
      if (snd Q =? 0)%bigZ then (if (BigZ.gcd (snd P) n =? 1)%bigZ then Some r else None)
      else big_order_loop reduce n A steps (r + 1) Q
  end.

Fixpoint big_never_minus_one (reduce : bigZ -> bigZ) (n : bigZ) (steps : nat) (power : bigZ) :=
  match steps with
  | O => true
  | S steps => negb (power =? n - 1)%bigZ &&
               big_never_minus_one reduce n steps (reduce (BigZ.square power))
  end.

Definition big_power_step (reduce : bigZ -> bigZ) (base power : bigZ) (bit : bool) : bigZ :=
  reduce (BigZ.square power * (if bit then base else 1))%bigZ.

(** [check_pomerance] for a single point. *)
Definition big_pomerance (n : Z) (A x : bigZ) (r : Z) : bool :=
  let N := BigZ.of_Z n in
  (5 <=? n) && (n mod 2 =? 1) && ((0 <=? A) && (A <? N))%bigZ &&
  (BigZ.gcd (A * A - 4) N =? 1)%bigZ && check_bound n r && ((0 <=? x) && (x <? N))%bigZ &&
  match big_order_loop (big_modulo n) N A (times r) 1 (x, 1%bigZ) with
  | Some found => found =? r
  | None => false
  end.

Definition big_witness (n base : Z) : bool :=
  (n mod 2 =? 1) && ((1 <? base) && (base <? n - 1)) &&
  let s := bit_scan1 (n - 1) in
  let reduce := big_modulo n in
  let step := big_power_step reduce (BigZ.of_Z base) in
  let power := fold_left step (bin (Z.shiftr (n - 1) s)) 1%bigZ in
  negb (power =? 1)%bigZ && big_never_minus_one reduce (BigZ.of_Z n) (times s) power.

(** * They agree with the model *)

#[local] Hint Rewrite BigZ.spec_of_Z BigZ.spec_add BigZ.spec_sub BigZ.spec_mul BigZ.spec_square
  BigZ.spec_div BigZ.spec_modulo BigZ.spec_gcd BigZ.spec_land BigZ.spec_shiftl BigZ.spec_shiftr
  BigZ.spec_eqb BigZ.spec_leb BigZ.spec_ltb : to_Z.

Lemma big_modulo_spec n t : value (big_modulo n t) = modulo n (value t).
Proof. unfold big_modulo. now autorewrite with to_Z. Qed.

Lemma big_double_spec n A P :
  values (big_double (big_modulo n) A P) = double (modulo n) (value A) (values P).
Proof.
  destruct P. unfold big_double, double, values.
  now repeat (rewrite !big_modulo_spec; autorewrite with to_Z).
Qed.

Lemma big_order_loop_spec n A steps : forall r P,
  big_order_loop (big_modulo n) (BigZ.of_Z n) A steps r P =
  order_loop (modulo n) n (value A) steps r (values P).
Proof.
  induction steps as [|steps IH]; intros r P; [reflexivity|]. cbn [big_order_loop order_loop].
  rewrite IH, <- big_double_spec. destruct (big_double _ A P), P. now autorewrite with to_Z.
Qed.

Lemma big_pomerance_spec n A x r :
  big_pomerance n A x r = true -> check_pomerance n (value A) ((value x, r) :: nil) = true.
Proof.
  unfold big_pomerance. rewrite big_order_loop_spec. autorewrite with to_Z.
  intros [[[Hcurve Hbound]%andb_prop Hx]%andb_prop Horder]%andb_prop.
  assert (0 <? r = true).
  { apply andb_prop in Hbound as [[Hr%Z.leb_le _]%andb_prop _]. apply Z.ltb_lt. lia. }
  unfold check_pomerance, check_segment, check_points.
  cbn [length seq forallb nth snd Nat.leb Nat.eqb].
  rewrite !andb_true_r. repeat (apply andb_true_intro; split; try assumption). reflexivity.
Qed.

Lemma big_power_spec n base bits : forall power,
  value (fold_left (big_power_step (big_modulo n) (BigZ.of_Z base)) bits power) =
  raised n base (value power) bits.
Proof.
  induction bits as [|bit bits IH]; intros power; [reflexivity|]. cbn [fold_left]. rewrite IH.
  unfold big_power_step at 1. rewrite big_modulo_spec. destruct bit; now autorewrite with to_Z.
Qed.

Lemma big_never_minus_one_spec n steps : forall power,
  big_never_minus_one (big_modulo n) (BigZ.of_Z n) steps power =
  never_minus_one (modulo n) n steps (value power).
Proof.
  induction steps as [|steps IH]; intros power; [reflexivity|].
  cbn [big_never_minus_one never_minus_one]. rewrite IH, big_modulo_spec.
  now autorewrite with to_Z.
Qed.

Lemma big_witness_spec n base : big_witness n base = check_witness n base.
Proof.
  unfold big_witness, check_witness, check_witness_from, check_base.
  destruct ((n mod 2 =? 1) && _); [|reflexivity].
  now rewrite big_never_minus_one_spec, BigZ.spec_eqb, big_power_spec.
Qed.

(** * What an exported file applies *)

Theorem J_by_kernel k : 1 <= k -> Kernel.J k (fun t => t) = J k.
Proof. exact (Sequence.kernel_term sequence_J k). Qed.

Theorem F_by_kernel k : 1 <= k -> Kernel.F k (fun t => t) = F k.
Proof. exact (Sequence.kernel_term sequence_F k). Qed.

Theorem prime_by_check n A x r : big_pomerance n A x r && large_order n r = true -> prime n.
Proof.
  intros [H%big_pomerance_spec Hlarge]%andb_prop.
  apply (Prime.check_sound n (value A) ((value x, r) :: nil)). unfold check. now rewrite H.
Qed.

Theorem prime_given_Hasse n A x r : big_pomerance n A x r = true -> Curve.Hasse -> prime n.
Proof. intros H%big_pomerance_spec hasse. exact (Prime.pomerance_sound hasse _ _ _ H). Qed.

Theorem composite_by_witness n base : big_witness n base = true -> ~ prime n.
Proof. rewrite big_witness_spec. apply Composite.witness_sound. Qed.

Theorem composite_by_factor n factor : check_factor n factor = true -> ~ prime n.
Proof. apply Composite.factor_sound. Qed.

Theorem J_by_factor k factor : check_factor_of Kernel.J k factor = true -> ~ prime (J k).
Proof. exact (Composite.factor_of_sound sequence_J k factor). Qed.

Theorem F_by_factor k factor : check_factor_of Kernel.F k factor = true -> ~ prime (F k).
Proof. exact (Composite.factor_of_sound sequence_F k factor). Qed.
