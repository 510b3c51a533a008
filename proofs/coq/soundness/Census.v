(** Whole certificates and the census, for either sequence and any sound test of primes. *)

From Coq Require Import Bool List ZArith Znumtheory Lia.
From JK Require Import Kernel Sequence Composite.
Local Open Scope Z_scope.

Section Census.
  Context (pomerance : Z -> Z -> list (Z * Z) -> bool).
  Context (sound : forall n A points, pomerance n A points = true -> prime n) (s : sequence).

  Theorem n_sound n c : check_n pomerance n c = true -> claims_prime c = true <-> prime n.
  Proof.
    destruct c; cbn; [intros H%sound|intros H%factor_sound|intros H%witness_sound]; easy.
  Qed.

  Theorem term_sound k c :
    check_term pomerance s k c = true -> claims_prime c = true <-> prime (term s k).
  Proof.
    destruct c; [|now intros H%factor_of_sound|]; intros [Hk%Z.leb_le H]%andb_prop;
      rewrite kernel_term in H by assumption; now apply n_sound.
  Qed.

  Lemma lines_spec last lines : forall next, check_lines pomerance s next last lines = true ->
    next <= last + 1 /\ forall k, In k (listed lines) <-> next <= k <= last /\ prime (term s k).
  Proof.
    induction lines as [|[j c] rest IH]; intros next; cbn [check_lines].
    - intros H%Z.eqb_eq. split; [lia|]. split; [easy|lia].
    - intros [->%Z.eqb_eq [Hc%term_sound [Hle Hrest]%IH]%andb_prop]%andb_prop. split; [lia|].
      intros k. assert (H : In k (listed ((next, c) :: rest)) <->
                            next = k /\ prime (term s next) \/ In k (listed rest)).
      { rewrite <- Hc. unfold listed. cbn. destruct (claims_prime c); cbn; intuition discriminate. }
      rewrite H, Hrest. clear - Hle. destruct (Z.eq_dec next k) as [<-|]; intuition lia.
  Qed.

  Theorem census_sound first last lines : check_census_of pomerance s first last lines = true ->
    forall k, In k (listed lines) <-> first <= k <= last /\ prime (term s k).
  Proof. now intros [_ H%lines_spec]%andb_prop. Qed.
End Census.
