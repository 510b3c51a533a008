(* jkverify FILE...: reads certificates, censuses, arguments and triples, and prints what the code
   extracted from Coq says of them. Exit codes are jkcheck's: 0 valid, 1 invalid, 2 unreadable. *)

open Json

(* Reading *)

let natural text =
  let is_hex = String.length text > 2 && String.lowercase_ascii (String.sub text 0 2) = "0x" in
  let digits = if is_hex then String.sub text 2 (String.length text - 2) else text in
  let allowed = if is_hex then "0123456789abcdefABCDEF" else "0123456789" in
  if digits = "" || not (String.for_all (String.contains allowed) digits) then
    fail "%S is not an integer" (String.sub text 0 (min 20 (String.length text)));
  Z.of_string_base (if is_hex then 16 else 10) digits

let integer text =
  if text <> "" && text.[0] = '-' then Z.neg (natural (String.sub text 1 (String.length text - 1)))
  else natural text

let members = function Object members -> members | _ -> fail "expected a JSON object"

let only keys json =
  members json
  |> List.iter (fun (key, _) -> if not (List.mem key keys) then fail "unknown key %S" key)

let find key json = List.assoc_opt key (members json)

let number key json =
  match find key json with
  | Some (String text | Word text) -> integer text
  | _ -> fail "%S must be an integer" key

(* A sequence's name, its model, and its largest k. *)
let sequences =
  [ ("J", (Kernel.Sequence_J, 50_000_000)); ("F", (Kernel.Sequence_F, 25_000_000)) ]

let sequence ?(default = "J") json =
  match find "sequence" json with
  | None -> default
  | Some _ when find "n" json <> None -> fail "\"sequence\" cannot stand beside \"n\""
  | Some (String name) when List.mem_assoc name sequences -> name
  | Some _ -> fail "the sequence is not J or F"

let model name = fst (List.assoc name sequences)

let index name key json =
  let k = number key json and limit = snd (List.assoc name sequences) in
  if Z.gt (Z.abs k) (Z.of_int limit) then fail "%S is beyond %d" key limit;
  k

let header = [ "format"; "version"; "comment"; "meta"; "sequence" ]

let check_header ?(format = "jk-certificate") ~optional json =
  let left_out key = optional && find key json = None in
  if not (left_out "format" || find "format" json = Some (String format)) then
    fail "the format is not %s" format;
  if not (left_out "version" || Z.equal (number "version" json) Z.one) then
    fail "the version is not 1"

let certificate subject json =
  let keys own = only ((subject :: "kind" :: own) @ header) json in
  let point json = (number "x" json, number "r" json) in
  match find "kind" json with
  | Some (String "pomerance") ->
      keys [ "A"; "x"; "r"; "points" ];
      let later =
        match find "points" json with
        | None -> []
        | Some (Array later) when later <> [] && List.length later <= 7 -> later
        | Some _ -> fail "\"points\" must list 1 to 7 points"
      in
      List.iter (only [ "x"; "r" ]) later;
      Kernel.Pomerance (number "A" json, List.map point (json :: later))
  | Some (String "factor") -> keys [ "factor" ]; Kernel.Factor (number "factor" json)
  | Some (String "witness") -> keys [ "base" ]; Kernel.Witness (number "base" json)
  | _ -> fail "the kind is not pomerance, factor or witness"

(* Judging: a verdict is Some claim, or None for invalid. *)

let judge accepted claim = if accepted then Some claim else None

let term name k = name ^ "_" ^ Z.to_string k

let single json () =
  check_header ~optional:false json;
  let name = sequence json in
  let claim name c = name ^ if Kernel.claims_prime c then " is prime" else " is composite" in
  if find "n" json = None then
    let k = index name "k" json and c = certificate "k" json in
    judge (Kernel.check_term Kernel.check_pomerance (model name) k c) (claim (term name k) c)
  else
    let n = number "n" json and c = certificate "n" json in
    judge (Kernel.check_n Kernel.check_pomerance n c) (claim "N" c)

let census json rest () =
  check_header ~optional:false json;
  only ([ "kind"; "from"; "to" ] @ header) json;
  let name = sequence json in
  let first = index name "from" json and last = index name "to" json in
  (* A line about another number settles no k. It gets k = 0, which no census holds. *)
  let line json =
    check_header ~optional:true json;
    let own = sequence ~default:name json in
    if find "n" json <> None then (Z.zero, certificate "n" json)
    else
      let k = index own "k" json in
      ((if own = name then k else Z.zero), certificate "k" json)
  in
  let lines = List.rev (List.rev_map line rest) in
  let listed = List.map Z.to_string (Kernel.listed lines) in
  judge
    (Kernel.check_census_of Kernel.check_pomerance (model name) first last lines)
    (Printf.sprintf "for k from %s to %s, %s_k is prime exactly for k in {%s}" (Z.to_string first)
       (Z.to_string last) name (String.concat ", " listed))

let argument json () =
  check_header ~format:"jk-argument" ~optional:false json;
  let name = sequence json and subject = if find "n" json = None then "k" else "n" in
  only ([ subject; "A"; "x"; "r"; "tail"; "end"; "middles" ] @ header) json;
  let point json = only [ "x"; "y" ] json; (number "x" json, number "y" json) in
  let a = number "A" json and x = number "x" json in
  let r = number "r" json and tail = number "tail" json in
  let last, middles =
    match (find "end" json, find "middles" json) with
    | Some last, Some (Array middles) when middles <> [] && List.length middles <= 20 ->
        (point last, List.map point middles)
    | _ -> fail "an argument needs \"end\", and 1 to 20 \"middles\""
  in
  let check label n =
    judge
      (Kernel.check_hashed (Z.of_int 128) Sha256.of_transcript n a x r tail last middles)
      ("the primality of " ^ label ^ " is argued")
  in
  if subject = "n" then check "N" (number "n" json)
  else
    let k = index name "k" json in
    if Z.sign k > 0 then check (term name k) (Kernel.sEQUENCES (model name) k Fun.id) else None

let item = function
  | Object members as json when List.mem ("format", String "jk-argument") members -> argument json
  | json -> single json

let triple row () =
  match row with
  | [ line ] when Rows.is_one_number line ->
      fail "%S could be one number: leave out the leading zeros" line
  | [ n; a; x ] ->
      let n = integer n and a = integer a and x = integer x in
      judge (Kernel.check_triple n a x <> None) (Z.to_string n ^ " is prime")
  | _ -> fail "expected a JSON object or a triple p,A,x0"

(* Reporting *)

let exit_code = ref 0

let say path code message =
  exit_code := max !exit_code code;
  Printf.printf "%s: %s\n%!" path message

let report path verdict =
  match verdict () with
  | Some claim -> say path 0 claim
  | None -> say path 1 "invalid"
  | exception Unreadable cause -> say path 2 ("unreadable: " ^ cause)
  | exception (Stack_overflow | Out_of_memory) -> say path 2 "unreadable: too large"

let check_json path text =
  match values text with
  | exception Unreadable cause -> say path 2 ("unreadable: " ^ cause)
  | (Object members as json) :: rest when List.mem ("kind", String "census") members ->
      report path (census json rest)
  | certificates -> List.iter (fun json -> report path (item json)) certificates

let contents path =
  let channel = open_in_bin path and buffer = Buffer.create 65536 in
  Fun.protect ~finally:(fun () -> close_in channel) @@ fun () ->
  (try while true do Buffer.add_channel buffer channel 65536 done with End_of_file -> ());
  Buffer.contents buffer

let check_file path =
  match contents path with
  | exception Sys_error cause -> say path 2 ("unreadable: " ^ cause)
  | text ->
      let has prefix = String.starts_with ~prefix text in
      let text = if has "\xef\xbb\xbf" then String.sub text 3 (String.length text - 3) else text in
      if has "\xff\xfe" || has "\xfe\xff" || has "\x1f\x8b" then
        say path 2 "unreadable: UTF-16 or gzip; convert it to plain UTF-8"
      else if String.starts_with ~prefix:"{" (String.trim text) then check_json path text
      else
        match Rows.read text with
        | [] -> say path 2 "unreadable: the file holds no certificate"
        | (_, [ n; a; x ]) :: _ when List.for_all Rows.is_name [ n; a; x ] ->
            say path 2 "unreadable: the only heading that is understood is p,A,x0"
        | rows ->
            let check (line, row) = report (Printf.sprintf "%s:%d" path line) (triple row) in
            List.iter check rows

let () =
  match List.tl (Array.to_list Sys.argv) with
  | [] | [ ("-h" | "--help") ] ->
      prerr_endline "usage: jkverify FILE...   (certificates, censuses, arguments or lines p,A,x0)";
      exit 2
  | paths -> List.iter check_file paths; exit !exit_code
