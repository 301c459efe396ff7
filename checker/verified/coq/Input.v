(* What the parser makes of a file. *)
From Coq Require Import Bool List ZArith Uint63.
From Xnf Require Import WeightStatement Propagation Bound.

Record header := Declared { header_line : int; variable_count : int; clause_count : int }.

Record input_clause := InputClause { first_line : int; is_x_line : bool; linerals : rows }.

(* Each list is newest first. A bound comes with its line, and a soft clause with its weight. *)
Record parts := Parts {
  hard_clauses : list input_clause;
  bounds : list (int * bound);
  soft_clauses : list (N * input_clause) }.

Record input := Input { found_header : option header; is_wcnf : bool; content : parts }.

Section Values.
  Variable a : Z -> bool.

  Definition all_hold (closed : list input_clause) :=
    forallb (fun c => any_true a (linerals c)) closed.

  Definition parts_hold (p : parts) :=
    all_hold (hard_clauses p) && forallb (fun b => bound_holds a (snd b)) (bounds p).

  Definition penalty (soft : N * input_clause) :=
    if any_true a (linerals (snd soft)) then 0%N else fst soft.

  Definition is_like (p : problem) (q : parts) :=
    is_model a p = parts_hold q /\ cost a p = sum_of penalty (soft_clauses q).
End Values.
