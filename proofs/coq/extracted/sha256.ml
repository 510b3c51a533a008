(* SHA-256 (FIPS 180-4), and an argument's transcript. Nothing here is proved. *)

let word t = t land 0xffff_ffff
let rotate t by = word ((t lsr by) lor (t lsl (32 - by)))

(* The first 32 bits after the point in this root of each of the first primes. *)
let roots degree count =
  let prime = ref Z.one in
  Array.init count (fun _ ->
      prime := Z.nextprime !prime;
      word (Z.to_int (Z.root (Z.shift_left !prime (32 * degree)) degree)))

let constants = roots 3 64

let compress state padded start =
  let w = Array.make 64 0 in
  let round s i =
    let small t a b c = rotate t a lxor rotate t b lxor (t lsr c) in
    let big t a b c = rotate t a lxor rotate t b lxor rotate t c in
    w.(i) <-
      word
        (if i < 16 then Int32.to_int (Bytes.get_int32_be padded (start + (4 * i)))
         else w.(i - 16) + small w.(i - 15) 7 18 3 + w.(i - 7) + small w.(i - 2) 17 19 10);
    let choice = s.(4) land s.(5) lxor (lnot s.(4) land s.(6)) in
    let majority = s.(0) land s.(1) lor (s.(2) land (s.(0) lor s.(1))) in
    let t = s.(7) + big s.(4) 6 11 25 + choice + constants.(i) + w.(i) in
    let first = word (t + big s.(0) 2 13 22 + majority) in
    [| first; s.(0); s.(1); s.(2); word (s.(3) + t); s.(4); s.(5); s.(6) |]
  in
  Array.map2 (fun a b -> word (a + b)) state (Array.fold_left round state (Array.init 64 Fun.id))

let digest text =
  let size = String.length text in
  let blocks = ((size + 8) / 64) + 1 in
  let padded = Bytes.make (64 * blocks) '\000' and state = ref (roots 2 8) in
  Bytes.blit_string (text ^ "\x80") 0 padded 0 (size + 1);
  Bytes.set_int64_be padded ((64 * blocks) - 8) (Int64.of_int (8 * size));
  for block = 0 to blocks - 1 do state := compress !state padded (64 * block) done;
  Array.fold_left (fun high low -> Z.add (Z.shift_left high 32) (Z.of_int low)) Z.zero !state

let of_transcript numbers =
  digest (String.concat " " ("jk-argument 1" :: List.map (Z.format "%x") numbers))
