(* Just enough JSON for certificates. Nothing here is proved, so it is kept short. *)

type t =
  | Object of (string * t) list
  | Array of t list
  | String of string (* escapes stay as written: no key or number needs one *)
  | Word of string (* a number, true, false or null *)

exception Unreadable of string

let fail format = Printf.ksprintf (fun cause -> raise (Unreadable cause)) format

let digits text = text <> "" && String.for_all (String.contains "0123456789") text

let unsigned signs text =
  if text <> "" && String.contains signs text.[0] then String.sub text 1 (String.length text - 1)
  else text

let is_number word =
  let whole text = digits text && (text = "0" || text.[0] <> '0') in
  let decimal text =
    match String.split_on_char '.' (unsigned "-" text) with
    | [ before ] -> whole before
    | [ before; after ] -> whole before && digits after
    | _ -> false
  in
  match String.split_on_char 'e' (String.lowercase_ascii word) with
  | [ mantissa ] -> decimal mantissa
  | [ mantissa; exponent ] -> decimal mantissa && digits (unsigned "+-" exponent)
  | _ -> false

let distinct members =
  let keys = List.sort_uniq compare (List.rev_map fst members) in
  if List.length keys < List.length members then fail "a key is repeated" else members

(* The values in the text, one after another: one for JSON, many for JSON Lines. *)
let values text =
  let at = ref 0 and size = String.length text in
  let expected what =
    let line = List.length (String.split_on_char '\n' (String.sub text 0 (min !at size))) in
    fail "line %d: expected %s" line what
  in
  let span allowed =
    let start = !at in
    while !at < size && allowed text.[!at] do incr at done;
    String.sub text start (!at - start)
  in
  let at_end () = ignore (span (String.contains " \t\r\n")); !at = size in
  let take c = (not (at_end ())) && text.[!at] = c && (incr at; true) in
  let need c = if not (take c) then expected (Printf.sprintf "'%c'" c) in
  let skip allowed what = if !at < size && allowed text.[!at] then incr at else expected what in
  let escape () =
    skip (String.contains "\"\\/bfnrtu") "an escape";
    if text.[!at - 1] = 'u' then
      for _ = 1 to 4 do skip (String.contains "0123456789abcdefABCDEF") "an escape" done
  in
  (* A string ends on its own line, so a lost quote cannot swallow the next certificate. *)
  let rest_of_string () =
    let start = !at in
    while !at = size || text.[!at] <> '"' do
      skip (fun c -> c >= ' ') "the end of a string";
      if text.[!at - 1] = '\\' then escape ()
    done;
    incr at;
    String.sub text start (!at - 1 - start)
  in
  let rec items item close found =
    let found = item () :: found in
    if take ',' then items item close found else (need close; List.rev found)
  in
  let until close item = if take close then [] else items item close [] in
  let rec value depth () =
    let inner () = if depth < 32 then depth + 1 else expected "nesting of at most 32" in
    if take '{' then Object (distinct (until '}' (member (inner ()))))
    else if take '[' then Array (until ']' (value (inner ())))
    else if take '"' then String (rest_of_string ())
    else
      match span (String.contains "0123456789+-.Eaeflnrstu") with
      | word when is_number word || List.mem word [ "true"; "false"; "null" ] -> Word word
      | _ -> expected "a value"
  and member depth () =
    need '"';
    let key = rest_of_string () in
    need ':';
    (key, value depth ())
  in
  let rec all found = if at_end () then List.rev found else all (value 0 () :: found) in
  all []
