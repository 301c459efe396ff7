(* Makes a rule of the parts of an extended step. Not trusted: a misread step is checked like any
   other. *)

(* [numbers] has eight bytes for each, since they run to 2^64 - 1. *)
type parts = { letter : char; linerals : Proved.row list; ids : Uint63.t list; numbers : string }

exception Damaged of string

let damaged format = Printf.ksprintf (fun cause -> raise (Damaged cause)) format
let is_rule letter = String.contains "kfrlt" letter

let read_numbers count read =
  let numbers = Buffer.create 64 in
  let rec more count =
    if count <> 0 then (Buffer.add_int64_le numbers (read ()); more (count - 1))
  in
  more count;
  Buffer.contents numbers

let count parts = String.length parts.numbers / 8
let natural parts i = Numbers.to_natural (String.get_int64_le parts.numbers (8 * i))

(* A number that counts or names something. One that is too large for that stays too large. *)
let small parts i =
  let number = String.get_int64_le parts.numbers (8 * i) in
  if Int64.shift_right_logical number 61 = 0L then Int64.to_int number else 1 lsl 61

let fresh_variable row =
  let y = Uint63.of_int (Layout.highest_variable Proved.visit_row row) in
  if Proved.difference row (Proved.literal_row false y) = Some false then y
  else damaged "its first lineral must be one variable without a minus"

let definition parts y linerals : Proved.rule =
  let add_term (i, terms) row = (i + 1, (natural parts i, row) :: terms) in
  let _, terms = List.fold_left add_term (1, []) linerals in
  Define (fresh_variable y, { at_least = natural parts 0; terms })

(* The readings and the nodes, which follow the first number. *)
let read_tree parts =
  let table = Array.of_list parts.linerals in
  let negations = Array.map Proved.negate table and next = ref 1 in
  let skip what =
    if !next = count parts then damaged "its numbers end inside %s" what;
    incr next;
    !next - 1
  in
  let take what = small parts (skip what) in
  let literal code =
    if code / 2 >= Array.length table then damaged "it names a literal that is not in its table";
    (if code land 1 = 0 then table else negations).(code / 2)
  in
  let rec literals length rows =
    if length = 0 then rows else literals (length - 1) (literal (take "a reading") :: rows)
  in
  let cite cited id : (Uint63.t * Proved.reading) list =
    match take "the readings" with
    | 0 -> (id, AsBound) :: cited
    | 1 -> (id, AsSide1) :: cited
    | code -> (id, AsParity (literals (code - 2) [])) :: cited
  in
  let rec summands length (so_far : Proved.summands) =
    if length = 0 then so_far
    else
      let premise = Uint63.of_int (take "a sum") in
      summands (length - 1) (Summand (premise, natural parts (skip "a sum"), so_far))
  in
  let rec nodes (so_far : Proved.node list) =
    if !next = count parts then List.rev so_far
    else
      let code = take "a node" in
      if code land 1 = 1 then nodes (Case (literal (code / 2)) :: so_far)
      else nodes (SumOf (summands (code / 2) NoSummand) :: so_far)
  in
  let cited = List.rev (List.fold_left cite [] parts.ids) in
  (cited, nodes [])

(* With damaged readings or nodes, the lemma may still be one that needs neither. *)
let tree parts : Proved.rule * string option =
  if count parts = 0 || small parts 0 > List.length parts.linerals then
    damaged "its first number must be the length of its lemma, at most that of its table";
  let length = small parts 0 in
  let lemma = List.filteri (fun i _ -> i < length) parts.linerals in
  match read_tree parts with
  | cited, nodes -> (ByTree (lemma, parts.linerals, cited, nodes), None)
  | exception Damaged cause ->
      let cited = List.rev_map (fun id -> (id, Proved.AsBound)) parts.ids in
      (ByTree (lemma, parts.linerals, cited, []), Some cause)

(* With the cause to report if the checker refuses it, where the parts do not fit the rule. *)
let to_rule parts : Proved.rule * string option =
  let index () = Uint63.of_int (small parts 0) in
  try
    match (parts.letter, parts.linerals, parts.ids, count parts) with
    | 'k', [], [], 1 -> (TakeBound (index ()), None)
    | 'k', _, _, _ -> damaged "it must have one number and nothing else"
    | 'f', y :: linerals, [], count when count = 1 + List.length linerals ->
        (definition parts y linerals, None)
    | 'f', _, _, _ -> damaged "it must have a variable, as many numbers as linerals, and no id"
    | 'r', [ y ], [], 1 -> (Relax (fresh_variable y, index ()), None)
    | 'r', _, _, _ -> damaged "it must have one lineral, one number and no id"
    | 'l', [], ids, 1 -> (Limit (ids, natural parts 0), None)
    | 'l', _, _, _ -> damaged "it must have one number and no lineral"
    | _ -> tree parts
  with Damaged cause -> (Misshapen, Some cause)
