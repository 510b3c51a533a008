(* Lines p,A,x0 and nothing cleverer: whatever is not blank, a comment or the heading must be three
   plain integers. Nothing here is proved, so it is kept short. *)

let is_digit c = '0' <= c && c <= '9'
let is_name cell = cell <> "" && 'A' <= cell.[0] && cell.[0] <= 'z'
let rest text start = String.sub text start (String.length text - start)

(* Every line break of Unicode's ends a line, so that no comment can hide the next row. *)
let breaks =
  [ "\r\n"; "\n"; "\r"; "\x0b"; "\x0c"; "\x1c"; "\x1d"; "\x1e"; "\u{85}"; "\u{2028}"; "\u{2029}" ]

let lines text =
  let size = String.length text in
  let break_at at break =
    let length = String.length break in
    text.[at] = break.[0] && at + length <= size && String.sub text at length = break
  in
  let rec scan start at found =
    if at = size then List.rev (rest text start :: found)
    else
      match List.find_opt (break_at at) breaks with
      | None -> scan start (at + 1) found
      | Some break ->
          let next = at + String.length break in
          scan next next (String.sub text start (at - start) :: found)
  in
  scan 0 0 []

let map f list = List.rev (List.rev_map f list) (* List.map would overflow the stack *)

let words separators text =
  String.map (fun c -> if String.contains separators c then '\n' else c) text
  |> String.split_on_char '\n' |> List.filter (( <> ) "")

(* Whether a text that starts with # is a spreadsheet's error, as #N/A, #NUM! and #NV;7;27 are. *)
let is_sheet_error text =
  let is_number cell = is_digit cell.[0] || cell.[0] = '#' in
  let has_no_digit cell = not (String.exists is_digit cell) in
  let shouts cell =
    match words "!?" cell with
    | name :: _ -> name <> cell && name <> "#" && name = String.uppercase_ascii name
    | [] -> false
  in
  let rec two_numbers = function
    | a :: (x :: _ as later) -> (is_number a && is_number x) || two_numbers later
    | _ -> false
  in
  let by_separators =
    match List.filter (( <> ) []) (map (words " \"") (words ",;|&\t" text)) with
    | [ first ] :: _ when shouts first -> true
    | (first :: _ :: _) :: _ when String.for_all (( = ) '#') first -> false (* ## A title *)
    | first :: later -> List.for_all has_no_digit first && two_numbers (map List.hd later)
    | [] -> false
  in
  let by_blanks =
    match words " " text with
    | [ first; a; x ] when has_no_digit first && two_numbers [ a; x ] -> true
    | first :: next :: _ -> shouts first && is_number next
    | _ -> false
  in
  let has prefix = String.starts_with ~prefix text in
  has "#N/A" || (not (has "# " || has "#\t") && (by_separators || by_blanks))

let without_comment line =
  match String.index_opt line '#' with
  | Some start when not (is_sheet_error (rest line start)) -> String.sub line 0 start
  | _ -> line

(* Whether a line could be one number with its thousands marked, as 5,001,002 could. *)
let is_one_number line =
  let grouped separator =
    match String.split_on_char separator line with
    | [ n; a; x ] when List.mem (String.length n) [ 1; 2; 3 ] && n.[0] <> '0' ->
        String.length a = 3 && String.length x = 3
        && String.for_all is_digit (n ^ a ^ x)
        && (a.[0] = '0' || x.[0] = '0')
    | _ -> false
  in
  grouped ',' || grouped ' '

let unquoted cell =
  let size = String.length cell in
  if size >= 2 && cell.[0] = '"' && cell.[size - 1] = '"' then String.sub cell 1 (size - 2)
  else cell

let cells line =
  let line = String.trim (without_comment line) in
  let pieces =
    match List.find_opt (String.contains line) [ ';'; ',' ] with
    | _ when is_one_number line -> [ line ]
    | Some separator -> String.split_on_char separator line
    | None -> words " \t" line
  in
  let rec without_empty = function "" :: earlier -> without_empty earlier | cells -> cells in
  List.rev (without_empty (List.rev_map (fun piece -> unquoted (String.trim piece)) pieces))

(* The cells of each row that is not blank, a comment or the heading, with its line number. *)
let read text =
  let add (number, found) line =
    match cells line with
    | [] -> (number + 1, found)
    | [ ("p" | "P"); ("a" | "A"); ("x" | "X" | "x0" | "X0") ] when found = [] -> (number + 1, found)
    | row -> (number + 1, (number, row) :: found)
  in
  List.rev (snd (List.fold_left add (1, []) (lines text)))
