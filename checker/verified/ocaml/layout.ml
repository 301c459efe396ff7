(* How Word.v and Row.v lay out variables, for the parts that no verdict rests on. *)
open Proved

let block variable = variable / 62
let bit variable = 2 lsl (variable mod 62)

(* Puts [word], which belongs to the block of [variable], before the lower blocks of [row]. *)
let prepend variable word row =
  if word = 0 then row else Cell (Uint63.of_int (block variable), Uint63.of_int word, row)

(* [f so_far block word] for each word of a clause, without its constant. *)
let fold_words f so_far clause =
  let word so_far block word = f so_far (Report.to_int block) (Report.to_int word land -2) in
  let rec trie so_far = function
    | Empty -> so_far
    | Leaf (block, w) -> word so_far block w
    | Fork (_, low, high) -> trie (trie so_far low) high
  in
  let rec row so_far = function
    | Zero -> so_far
    | Cell (block, w, rest) -> row (word so_far block w) rest
    | Long words -> trie so_far words
  in
  let rec rows so_far = function
    | NoRow -> so_far
    | OrWord (block, w, rest) -> rows (word so_far block w) rest
    | OrRow (r, rest) -> rows (row so_far r) rest
  in
  rows so_far clause

(* Of the variables that are not in [except block]; 0 if there is none. *)
let highest_variable ?(except = fun _ -> 0) clause =
  let highest so_far block word =
    match word land lnot (except block) with
    | 0 -> so_far
    | word ->
        let position = Report.to_int (lowest_position (highest_bit (Uint63.of_int word))) in
        Int.max so_far ((62 * block) + position - 1)
  in
  fold_words highest 0 clause
