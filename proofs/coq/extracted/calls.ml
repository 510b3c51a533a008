(* The extracted functions one by one, so that tests can compare them with the Python.
   Each line of input is a name and its integers; each gets a line of output. *)

let integer = Z.of_string

open Kernel

let to_string = Big_int_Z.string_of_big_int
let accepted valid = if valid then "valid" else "invalid"
let found = function Some r -> to_string r | None -> "invalid"

let rec pairs = function
  | x :: r :: rest -> (x, r) :: pairs rest
  | [] -> []
  | [ _ ] -> failwith "a point without its r"

let rec rounds = function
  | u :: v :: c :: rest -> ((u, v), c) :: rounds rest
  | [] -> []
  | _ -> failwith "a middle without its challenge"

let call name arguments =
  match (name, arguments) with
  | "J", [ k ] -> to_string (j k Fun.id)
  | "F", [ k ] -> to_string (f k Fun.id)
  | "norm", [ q; c; k ] -> to_string (norm q c k Fun.id)
  | "modulo", [ n; t ] -> to_string (folded n t)
  | "doublings", [ n; a; x; count ] ->
      let x, z = doublings n a x count in
      to_string x ^ " " ^ to_string z
  | "check_curve", [ n; a ] -> accepted (check_curve n a)
  | "check_bound", [ n; r ] -> accepted (check_bound n r)
  | "order", [ n; a; x; most ] -> found (order n a x most)
  | "check_points", n :: a :: points -> accepted (check_points n a (pairs points))
  | "check_segment", n :: a :: i :: points -> accepted (check_segment n a (pairs points) (times i))
  | "check_pomerance", n :: a :: points -> accepted (check_pomerance n a (pairs points))
  | "check_start", [ n; a; x ] -> accepted (check_start n a x)
  | "check_triple", [ n; a; x ] -> found (check_triple n a x)
  | "check_factor", [ n; factor ] -> accepted (check_factor n factor)
  | "check_factor_of_J", [ k; factor ] -> accepted (check_factor_of_J k factor)
  | "check_factor_of_F", [ k; factor ] -> accepted (check_factor_of f k factor)
  | "raised", n :: base :: power :: bits ->
      to_string (raised n base power (List.map (fun bit -> to_string bit = "1") bits))
  | "check_base", [ n; base ] -> (
      let digit bit = if bit then "1" else "0" in
      match check_base n base with
      | Some (s, bits) -> to_string s ^ " " ^ String.concat "" (List.map digit bits)
      | None -> "invalid")
  | "check_witness_from", [ n; base; bits_done; power ] ->
      accepted (check_witness_from n base (times bits_done) power)
  | "check_witness", [ n; base ] -> accepted (check_witness n base)
  | "inverse", [ t; n ] -> found (inverse t n)
  | "combine", [ n; a; b; c; x; y; u; v ] -> (
      match combine n a b c (x, y) (u, v) with
      | Some (x, y) -> to_string x ^ " " ^ to_string y
      | None -> "invalid")
  | "challenges", bits :: count :: numbers ->
      let first i _ = i < int_of_string (to_string count) in
      let middles = pairs (List.filteri (fun i t -> not (first i t)) numbers) in
      challenges bits Sha256.of_transcript (List.filteri first numbers) middles
      |> List.map (fun (_, c) -> to_string c) |> String.concat " "
  | "check_argument", bits :: n :: a :: x :: r :: tail :: u :: v :: rest ->
      accepted (check_argument bits n a x r tail (u, v) (rounds rest))
  | "check_hashed", bits :: n :: a :: x :: r :: tail :: u :: v :: middles ->
      accepted (check_hashed bits Sha256.of_transcript n a x r tail (u, v) (pairs middles))
  | _ -> failwith ("no such call: " ^ name)

let () =
  try
    while true do
      let words = String.split_on_char ' ' (read_line ()) in
      print_endline (call (List.hd words) (List.map integer (List.tl words)))
    done
  with End_of_file -> ()
