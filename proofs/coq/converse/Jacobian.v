(** A rational point of E_a as (m/D^2, n/D^3), and its z beside D^3. *)

From Coq Require Import ZArith Znumtheory QArith Qcanon Lia.
From JK Require Import Points.
Local Close Scope Qc_scope.
Local Open Scope Z_scope.

(** The fractions need not be in lowest terms. *)
Definition represents (P : point) (m n D : Z) : Prop :=
  match P with
  | Infinity => D = 0
  | Finite x y =>
      D <> 0 /\ (x == inject_Z m / inject_Z (D * D) /\ y == inject_Z n / inject_Z (D * D * D))%Q
  end.

(** Doubling, with h for n^2. *)
Definition tangent (a m Z : Z) := 3 * m * m - 35 * a * a * Z * Z.
Definition next_m (a m h Z : Z) := tangent a m Z * tangent a m Z - 8 * m * h.
Definition next_n (a m h Z : Z) := tangent a m Z * (4 * m * h - next_m a m h Z) - 8 * h * h.

Lemma inject_0 t : (inject_Z t == 0)%Q <-> t = 0.
Proof. exact (inject_Z_injective t 0). Qed.

(** The tangent law, with its denominators cleared. *)
Lemma represents_twice a P m n D : represents P m n D ->
  represents (twice (inject_Z a) P)
    (next_m a m (n * n) (D * D)) (next_n a m (n * n) (D * D)) (2 * n * D).
Proof.
  destruct P as [|x y]; cbn [represents twice]; [lia|]. intros (HD & Hx & Hy).
  rewrite !inject_Z_mult in *. pose proof HD as HD'. rewrite <- inject_0 in HD'.
  assert (Hzero : Qeq_bool y 0 = true <-> n = 0).
  { rewrite Qeq_bool_iff, <- inject_0. split; intros H; [|rewrite Hy, H; now field].
    transitivity (y * (inject_Z D * inject_Z D * inject_Z D))%Q; [rewrite Hy; now field|].
    rewrite H. ring. }
  destruct (Qeq_bool y 0); cbn [represents]; [rewrite (proj1 Hzero); easy|].
  assert (Hn : n <> 0) by (intros H; now apply Hzero in H). split; [lia|].
  rewrite <- inject_0 in Hn. unfold next_n, next_m, tangent, Z.sub.
  repeat (rewrite ?inject_Z_plus, ?inject_Z_opp, ?inject_Z_mult).
  split; rewrite !Qred_correct, Hx, Hy; now field.
Qed.

(** The denominator of t/w divides w, and w over it divides t. *)
Lemma denominator_divides q t w : w <> 0 -> (q == inject_Z t / inject_Z w)%Q ->
  exists g, w = g * Zpos (Qden (Qred q)) /\ (g | t).
Proof.
  intros Hw Hq. pose proof (Qred_identity2 _ (Qred_involutive q)) as Hlowest.
  assert (Hcross : (Qred q * inject_Z w == inject_Z t)%Q).
  { rewrite Qred_correct, Hq. field. now rewrite inject_0. }
  destruct (Qred q) as [u v]. unfold Qeq in Hcross. cbn [Qnum Qden Qmult inject_Z] in *.
  assert ((Zpos v | w)) as [g ->].
  { apply (Z.gauss _ u); [exists t; lia|now rewrite Z.gcd_comm]. }
  exists g. split; [reflexivity|]. exists u. apply (Z.mul_reg_r _ _ (Zpos v)); lia.
Qed.

(** So z is D^3, but for a factor that D^3 shares with n. *)
Theorem z_of_spec x y m n D : represents (Finite x y) m n D ->
  exists g, D * D * D = g * z_of (Finite x y) /\ (g | n).
Proof.
  intros (HD & Hx & Hy). cbn [z_of].
  apply denominator_divides in Hx as (gx & Hx & _), Hy as (gy & Hy & Hn); [|lia..].
  revert Hx Hy. generalize (Qden (Qred x)) (Qden (Qred y)). intros u v Hx Hy.
  destruct (Z.lcm_least (Zpos u) (Zpos v) (D * D * D)) as [g Hg];
    [exists (gx * D); rewrite Hx; ring|now exists gy|].
  exists g. split; [assumption|]. transitivity gy; [|assumption].
  destruct (Z.divide_lcm_r (Zpos u) (Zpos v)) as [j Hj]. exists j.
  apply (Z.mul_reg_r _ _ (Zpos v)); [lia|]. rewrite <- Hy, Hg, Hj. ring.
Qed.

(** And it is the z of the paper's [x, y, z]. *)
Theorem z_of_primitive (x y : Z) (z : positive) :
  Z.gcd (Z.gcd x y) (Zpos z) = 1 -> z_of (Finite (x # z) (y # z)) = Zpos z.
Proof.
  intros Hprimitive. cbn [z_of].
  destruct (denominator_divides (x # z) x (Zpos z)) as (g & Hg & Hx); [easy|apply Qmake_Qdiv|].
  destruct (denominator_divides (y # z) y (Zpos z)) as (h & Hh & Hy); [easy|apply Qmake_Qdiv|].
  revert Hg Hh. generalize (Qden (Qred (x # z))) (Qden (Qred (y # z))). intros u v Hg Hh.
  destruct (Z.lcm_least (Zpos u) (Zpos v) (Zpos z)) as [c Hc]; [now exists g|now exists h|].
  destruct (Z.divide_lcm_l (Zpos u) (Zpos v)) as [i Hi].
  destruct (Z.divide_lcm_r (Zpos u) (Zpos v)) as [j Hj].
  pose proof (Z.lcm_nonneg (Zpos u) (Zpos v)). set (least := Z.lcm _ _) in *.
  assert (Hunit : (c | 1)).
  { rewrite <- Hprimitive. repeat apply Z.gcd_greatest; [transitivity g|transitivity h|]; try easy.
    - exists i. apply (Z.mul_reg_r _ _ (Zpos u)); [easy|]. rewrite <- Hg, Hc, Hi. ring.
    - exists j. apply (Z.mul_reg_r _ _ (Zpos v)); [easy|]. rewrite <- Hh, Hc, Hj. ring.
    - exists least. lia. }
  apply Z.divide_1_r in Hunit as [-> | ->]; lia.
Qed.
