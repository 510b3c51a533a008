(* Lines p,A,x0 and nothing cleverer: whatever is not blank, a comment or the heading must be three
   plain integers. Nothing here is proved, so it is kept short. *)

let is_digit c = '0' <= c && c <= '9'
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

let words separators text =
  String.map (fun c -> if String.contains separators c then ' ' else c) text
  |> String.split_on_char ' ' |> List.filter (( <> ) "")

(* Whether a text that starts with # is a spreadsheet's error, as #N/A or #SPILL!,7,27 is. *)
let is_sheet_error text =
  let is_number cell = is_digit cell.[0] || cell.[0] = '#' || cell.[0] = '-' in
  match words ",;|&\t\"" text with
  | [] | "#" :: _ -> false
  | cell :: _ when is_digit cell.[1] -> false
  | cell :: later ->
      let shouts =
        cell = String.uppercase_ascii cell && String.contains "!?" cell.[String.length cell - 1]
      in
      let fills_row = match later with a :: x :: _ -> is_number a && is_number x | _ -> false in
      String.starts_with ~prefix:"#N/A" cell || shouts || fills_row

let without_comment line =
  match String.index_opt line '#' with
  | Some start when not (is_sheet_error (rest line start)) -> String.sub line 0 start
  | _ -> line

let cells line =
  let line = String.trim (without_comment line) in
  match List.find_opt (String.contains line) [ ';'; ',' ] with
  | Some separator -> List.rev (List.rev_map String.trim (String.split_on_char separator line))
  | None -> words "\t" line

(* Whether three cells could be one number with its thousands marked, as 5,001,002 could. *)
let is_one_number n a x =
  String.length n <= 3 && String.length a = 3 && String.length x = 3
  && String.for_all is_digit (n ^ a ^ x)
  && (a.[0] = '0' || x.[0] = '0')

(* The cells of each row that is not blank, a comment or the heading, with its line number. *)
let read text =
  let add (number, found) line =
    match cells line with
    | [] -> (number + 1, found)
    | [ ("p" | "P"); ("a" | "A"); ("x" | "X" | "x0" | "X0") ] when found = [] -> (number + 1, found)
    | row -> (number + 1, (number, row) :: found)
  in
  List.rev (snd (List.fold_left add (1, []) (lines text)))
