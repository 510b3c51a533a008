(* The extracted functions one by one, so that tests can compare them with kernel.py.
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

let call name arguments =
  match (name, arguments) with
  | "J", [ k ] -> to_string (j k Fun.id)
  | "modulo", [ n; t ] -> to_string (folded n t)
  | "doublings", [ n; a; x; count ] ->
      let x, z = doublings n a x count in
      to_string x ^ " " ^ to_string z
  | "check_curve", [ n; a ] -> accepted (check_curve n a)
  | "check_bound", [ n; r ] -> accepted (check_bound n r)
  | "order", [ n; a; x; most ] -> found (order n a x most)
  | "check_segment", n :: a :: i :: points -> accepted (check_segment n a (pairs points) (times i))
  | "check_pomerance", n :: a :: points -> accepted (check_pomerance n a (pairs points))
  | "check_triple", [ n; a; x ] -> found (check_triple n a x)
  | "check_factor", [ n; factor ] -> accepted (check_factor n factor)
  | "check_factor_of_J", [ k; factor ] -> accepted (check_factor_of_J k factor)
  | "check_witness", [ n; base ] -> accepted (check_witness n base)
  | _ -> failwith ("no such call: " ^ name)

let () =
  try
    while true do
      let words = String.split_on_char ' ' (read_line ()) in
      print_endline (call (List.hd words) (List.map integer (List.tl words)))
    done
  with End_of_file -> ()
