(** The paper's tables of the sets S_a and T_a, and its delta_a. This file holds no proof.

    A pair (m, classes) stands for the k > 1 that are in one of the classes modulo m. *)

From Coq Require Import List ZArith.
From JK Require Import Algorithm.
Import ListNotations.
Local Open Scope Z_scope.

Definition twists : list Z := [-1; -5; -6; -17; -111].

Definition listed_in '(m, classes) (k : Z) : bool := among k m classes.

(** Table 2 *)
Definition table_S (a : Z) : Z * list Z :=
  match a with
  | -1 => (3, [0; 2])
  | -5 => (24, [0; 2; 4; 5; 7; 9; 12; 13; 16; 18; 21; 22; 23])
  | -6 => (24, [3; 7; 9; 10; 11; 12; 13; 17; 20; 22])
  | -17 => (144, [0; 1; 5; 7; 9; 10; 13; 14; 15; 18; 19; 20; 22; 23; 27; 30; 31; 33; 34;
                  36; 42; 43; 44; 45; 49; 50; 53; 56; 61; 62; 63; 66; 67; 68; 70; 71;
                  72; 73; 75; 76; 78; 79; 80; 81; 82; 83; 90; 91; 92; 93; 97; 99; 100;
                  104; 106; 108; 110; 111; 112; 114; 117; 118; 121; 122; 123; 125;
                  126; 128; 129; 133; 135; 136; 137; 138; 139; 141; 143])
  | -111 => (72, [2; 4; 6; 9; 14; 15; 18; 20; 22; 23; 25; 30; 33; 34; 35; 37; 38; 39; 41;
                  42; 43; 47; 49; 50; 52; 53; 54; 55; 57; 58; 63; 65; 66; 67; 68; 70])
  | _ => (1, [])
  end.

(** Lemma 4.11, with 2 alpha - 1 for sqrt(-7) *)
Definition delta (a alpha : Z) : Z :=
  match a with
  | -1 | -17 => alpha
  | -5 => -5 * alpha
  | -6 => -3 * (2 * alpha - 1)
  | -111 => -3
  | _ => 0
  end.

(** Lemma 4.13 *)
Definition table_T (a : Z) : Z * list Z :=
  match a with
  | -1 | -17 => (1, [0])
  | -5 => (24, [3; 4; 7; 8; 11; 13; 14; 15; 16; 17; 20; 22])
  | -6 => (24, [1; 5; 10; 12; 15; 19; 20; 21; 22; 23])
  | -111 => (8, [1; 2; 3; 6])
  | _ => (1, [])
  end.
