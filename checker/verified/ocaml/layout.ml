(* How Word.v and Row.v lay out variables, for the parts that no verdict rests on. *)
open Proved

let block variable = variable / 62
let bit variable = 2 lsl (variable mod 62)

(* Puts [word], which belongs to the block of [variable], before the lower blocks of [row]. *)
let prepend variable word row =
  if word = 0 then row else Cell (Uint63.of_int (block variable), Uint63.of_int word, row)

(* Of the variables that [visit] finds in [x], but for those in [except block]; [floor] if none
   is higher. *)
let highest_variable ?(floor = 0) ?(except = fun _ -> 0) visit x =
  let highest block word so_far =
    let block = Report.to_int block in
    let may_be_higher = 62 * (block + 1) > so_far in
    match if may_be_higher then Report.to_int word land -2 land lnot (except block) else 0 with
    | 0 -> so_far
    | word ->
        let position = Report.to_int (lowest_position (highest_bit (Uint63.of_int word))) in
        Int.max so_far ((62 * block) + position - 1)
  in
  visit highest x floor
