(* The numbers of a proof. Ids run to 2^64 - 1, beyond OCaml's integers, so each number from 2^62
   on is given a negative alias, which lasts until that id is deleted. *)

let aliases : (int64, int) Hashtbl.t = Hashtbl.create 16
let originals : (int, int64) Hashtbl.t = Hashtbl.create 16
let last_alias = ref 0

let of_unsigned number =
  if Int64.shift_right_logical number 62 = 0L then Int64.to_int number
  else
    match Hashtbl.find_opt aliases number with
    | Some alias -> alias
    | None ->
        decr last_alias;
        Hashtbl.add aliases number !last_alias;
        Hashtbl.add originals !last_alias number;
        !last_alias

let forget number =
  if number < 0 then begin
    Option.iter (Hashtbl.remove aliases) (Hashtbl.find_opt originals number);
    Hashtbl.remove originals number
  end

let to_string number =
  match Hashtbl.find_opt originals number with
  | Some original -> Printf.sprintf "%Lu" original
  | None -> string_of_int number

(* The number as Coq has it. Small ones are shared, since a tree has many multipliers. *)
let to_natural : int64 -> Proved.n =
  let rec bits number : Proved.positive =
    if number = 1L then XH
    else
      let half = bits (Int64.shift_right_logical number 1) in
      if Int64.logand number 1L = 0L then XO half else XI half
  in
  let convert number : Proved.n = if number = 0L then N0 else Npos (bits number) in
  let small = lazy (Array.init 4096 (fun i -> convert (Int64.of_int i))) in
  fun number ->
    if Int64.shift_right_logical number 12 = 0L then (Lazy.force small).(Int64.to_int number)
    else convert number

let to_integer number = Proved.Z.of_N (to_natural (Int64.of_int number))

(* For sizes and positions, which are never negative. *)
let of_integer : Proved.z -> int =
  let rec value : Proved.positive -> int = function
    | XH -> 1
    | XO half -> 2 * value half
    | XI half -> (2 * value half) + 1
  in
  function Zpos number -> value number | Z0 | Zneg _ -> 0

let max_variable = Report.to_int Proved.max_variable
let is_variable number = 0 < number && number <= max_variable
