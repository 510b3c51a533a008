(** J_k and F_k, as the theorem of an exported certificate means them.

    Statements.v writes these definitions out again, and Coq checks there that they are the same. *)

From Coq Require Import ZArith.
Local Open Scope Z_scope.

(** The pair (u, v) is u + v alpha, where alpha^2 = alpha - q. *)
Definition alpha_power (q k : Z) : Z * Z := Z.iter k (fun '(u, v) => (- q * v, u + v)) (1, 0).
Definition Norm (q : Z) '(u, v) : Z := u * u + u * v + q * v * v.
Definition norm_of (q c k : Z) : Z := let (u, v) := alpha_power q k in Norm q (1 + c * u, c * v).

(** Norm(1 + 2 alpha^k) in Q(sqrt(-7)), and Norm(1 - 4 alpha^k) in Q(sqrt(-15)). *)
Definition J : Z -> Z := norm_of 2 2.
Definition F : Z -> Z := norm_of 4 (-4).
