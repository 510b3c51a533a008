(** The sets S_a and T_a, and that each row of Table 1 lies in both, by one period of J_k. *)

From Coq Require Import Bool List ZArith Znumtheory Lia Setoid.
From JK Require Import Jacobi Algorithm Sets Basics Sequence Norms Legendre Reciprocity Symbols.
Local Open Scope Z_scope.

(** J_k has the period 144 modulo this number, and 4a divides it for each twist a. *)
Definition period_modulus : Z := 8 * 3 * 5 * 7 * 17 * 37.

Lemma J_denominator k : 1 < k -> denominator (J k).
Proof. intros Hk. pose proof (J_size k). pose proof (Z.pow_nonneg 2 k). split; lia. Qed.

Lemma mod_of_mod m k : 0 < m -> 144 mod m = 0 -> (k mod 144) mod m = k mod m.
Proof. intros Hm H%Z.mod_divide; [|lia]. symmetry. now apply Zmod_div_mod. Qed.

Lemma among_period k m classes : 0 < m -> 144 mod m = 0 ->
  among (k mod 144) m classes = among k m classes.
Proof. intros Hm H. unfold among. now rewrite mod_of_mod. Qed.

Lemma table_1_period k : table_1 (k mod 144) = table_1 k /\ admissible (k mod 144) = admissible k.
Proof. unfold table_1, admissible. now rewrite !among_period. Qed.

(** (a / J_k), from j = J_k modulo [period_modulus]. *)
Definition small_symbol (a j : Z) : Z := jacobi a (j mod (4 * Z.abs a)).

Lemma small_symbol_spec a k : 1 < k -> a <> 0 -> period_modulus mod (4 * Z.abs a) = 0 ->
  small_symbol a (J k mod period_modulus) = jacobi a (J k).
Proof.
  intros Hk%J_denominator Ha H%Z.mod_divide; [|lia]. unfold small_symbol.
  rewrite <- Zmod_div_mod by (easy || lia). apply jacobi_period; try assumption.
  - destruct Hk as [_ Hodd]. pose proof (Z.mod_pos_bound (J k) (4 * Z.abs a)).
    destruct (mod_congruent (4 * Z.abs a) (J k)) as [q Hq].
    generalize dependent (J k mod (4 * Z.abs a)). intros. split; arithmetic.
  - apply (congruent_divisor _ (4 * Z.abs a)), mod_congruent. exists (Z.sgn a). lia.
Qed.

Ltac through_one_period test k :=
  generalize (by_period period_modulus 144 2 test ltac:(now vm_compute) k ltac:(lia)); cbv beta.

Theorem lemma_4_8 a k : In a twists -> 1 < k ->
  jacobi a (J k) * jacobi (1 + 2 * 4 ^ k) 7 = 1 <-> listed_in (table_S a) k = true.
Proof.
  intros Ha Hk. through_one_period (fun i j => forallb (fun a =>
    eqb (small_symbol a j * jacobi (1 + 2 * 4 ^ (i mod 3)) 7 =? 1) (listed_in (table_S a) i))
    twists) k.
  rewrite forallb_forall. intros H. pose proof (eqb_prop _ _ (H a Ha)) as E. clear H.
  rewrite mod_of_mod, <- symbol_modulo_7 in E by (easy || lia). rewrite <- Z.eqb_eq.
  repeat destruct Ha as [<-|Ha]; [..|easy]; cbn [table_S listed_in] in *;
    rewrite small_symbol_spec, among_period in E by easy; now rewrite E.
Qed.

(** The symbol of delta_a, given those of alpha and sqrt(-7). *)
Definition delta_symbol (a i j : Z) : Z :=
  match a with
  | -5 => small_symbol (-5) j * -1
  | -6 => small_symbol (-3) j * jacobi (1 + 2 * 4 ^ (i mod 3)) 7
  | -111 => small_symbol (-3) j
  | _ => -1
  end.

Theorem lemma_4_13 a k alpha : In a twists -> 1 < k -> alpha_modulo_j k alpha ->
  jacobi (delta a alpha) (J k) = -1 <-> listed_in (table_T a) k = true.
Proof.
  intros Ha Hk Hvanishes. destruct (symbols k alpha Hk Hvanishes) as [Halpha Hseven].
  through_one_period (fun i j => forallb (fun a =>
    eqb (delta_symbol a i j =? -1) (listed_in (table_T a) i)) twists) k.
  rewrite forallb_forall. intros H. pose proof (eqb_prop _ _ (H a Ha)) as E. clear H.
  rewrite symbol_modulo_7 in Hseven by lia. rewrite <- Z.eqb_eq. pose proof (J_denominator k Hk).
  repeat destruct Ha as [<-|Ha]; [..|easy]; cbn [table_T listed_in delta delta_symbol] in *;
    rewrite ?small_symbol_spec, ?mod_of_mod, among_period in E by easy;
    now rewrite ?jacobi_mul, ?Halpha, ?Hseven, E.
Qed.

(** * Table 1 *)

Definition rows : list (Z * (Z * Z)) := map table_1 (2 :: 4 :: 10 :: 19 :: 25 :: nil).

Lemma table_1_rows k : admissible k = true ->
  In (table_1 k) rows /\
  listed_in (table_S (fst (table_1 k))) k = true /\ listed_in (table_T (fst (table_1 k))) k = true.
Proof.
  destruct (table_1_period k) as [Hrow <-]. intros Hadmissible.
  pose proof (all_from_spec 0 144 (fun i => let a := fst (table_1 i) in
    implb (admissible i) (listed_in (table_S a) i && listed_in (table_T a) i))
    ltac:(now vm_compute) (k mod 144) ltac:(arithmetic)) as H.
  cbv beta zeta in H. rewrite Hadmissible, Hrow in H. apply andb_prop in H.
  revert H. unfold table_1.
  repeat match goal with |- context [if ?test then _ else _] => destruct test end;
    cbn [fst table_S table_T listed_in]; [..|easy];
    rewrite !among_period by reflexivity; intros H; (split; [cbv; auto 6|exact H]).
Qed.

Lemma table_1_twist k : admissible k = true -> In (fst (table_1 k)) twists.
Proof. intros H%table_1_rows. exact (in_map fst rows _ (proj1 H)). Qed.

Theorem table_1_in_S_a k : 1 < k -> admissible k = true ->
  jacobi (fst (table_1 k)) (J k) * jacobi (1 + 2 * 4 ^ k) 7 = 1.
Proof.
  intros Hk H. apply lemma_4_8; [now apply table_1_twist|assumption|now apply table_1_rows].
Qed.

Theorem table_1_in_T_a k alpha : 1 < k -> admissible k = true -> alpha_modulo_j k alpha ->
  jacobi (delta (fst (table_1 k)) alpha) (J k) = -1.
Proof.
  intros Hk H Hvanishes.
  apply lemma_4_13; [now apply table_1_twist|assumption..|now apply table_1_rows].
Qed.

(** Step 1 leaves no J_k that shares a prime with 14a, and it refuses no prime. *)

Theorem J_coprime k : 1 < k -> admissible k = true -> rel_prime (J k) (14 * fst (table_1 k)).
Proof.
  intros Hk Hadmissible.
  through_one_period (fun i j => implb (admissible i) (Z.gcd j period_modulus =? 1)) k.
  rewrite (proj2 (table_1_period k)), Hadmissible, Z.gcd_mod by easy.
  intros H%Z.eqb_eq%Zgcd_1_rel_prime. apply rel_prime_sym, (rel_prime_div _ _ _ H).
  apply table_1_twist in Hadmissible.
  repeat destruct Hadmissible as [<-|Hadmissible]; [..|easy]; now apply Z.mod_divide.
Qed.

Theorem prime_admissible k : 1 < k -> prime (J k) -> admissible k = true.
Proof.
  intros Hk Hp. destruct (divisibility k) as (H3 & H5 & _); [lia|].
  pose proof (J_size k). pose proof (Z.pow_le_mono_r 2 2 k).
  unfold admissible, among. cbn [existsb].
  destruct (Z.eqb_spec (k mod 8) 0) as [E%H3%(prime_divisors _ Hp)|]; [lia|].
  destruct (Z.eqb_spec (k mod 24) 6) as [E%H5%(prime_divisors _ Hp)|]; [lia|reflexivity].
Qed.
