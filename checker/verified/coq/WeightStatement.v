(* What the bytes of a KNF or WCNF file mean, and what xnf-verify promises about any file. Of ours,
   this uses Statement.v alone. Checker.v proves the three promises at the end. *)
From Coq Require Import Bool List ZArith Strings.Byte.
From Xnf Require Import Statement.
Import ListNotations.
Local Open Scope N_scope.

Inductive item :=
| Hard (c : clause) | Soft (weight : N) (c : clause) | AtLeast (k : N) (terms : list (N * lineral)).
Definition problem := list item.
Definition sum_of {A} (f : A -> N) items := fold_right N.add 0 (map f items).
Definition item_holds a (i : item) :=
  match i with
  | Hard c => existsb (lineral_holds a) c
  | Soft _ _ => true
  | AtLeast k terms => k <=? sum_of (fun t => if lineral_holds a (snd t) then fst t else 0) terms
  end.
Definition item_cost a (i : item) :=
  match i with Soft weight c => if existsb (lineral_holds a) c then 0 else weight | _ => 0 end.
Definition is_model a (p : problem) := forallb (item_holds a) p.
Definition cost a (p : problem) := sum_of (item_cost a) p.

(* Headers: "p knf V C", "p wcnf V C TOP", "p wcnf V C", or none. V and C change no meaning. *)
Inductive dialect := Knf | WithTop (top : N) | AllSoft | Headless.
Definition number (w : text) := Z.to_N (decimal w).
Definition dialect_of (line : list text) :=
  let is kind count := same (nth 0 line []) "p" && same (nth 1 line []) kind
                       && forallb is_number (skipn 2 line) && (length line =? count)%nat in
  if is "knf" 4%nat then Knf
  else if is "wcnf" 5%nat then WithTop (number (nth 4 line []))
  else if is "wcnf" 4%nat then AllSoft else Headless.

(* Bounds: "k 7 3*1 -2 4+5" has the terms "1", "-2" and "4+5", with the weights 3, 1 and 1. *)
Definition lineral_of (w : text) := each literal_of (split "+" w).
Definition term_of (w : text) :=
  match split "*" w with
  | [l] => option_map (pair 1) (lineral_of l)
  | [weight; l] =>
      if is_number weight then option_map (pair (number weight)) (lineral_of l) else None
  | _ => None
  end.
Definition bound_of (k : text) terms :=
  if is_number k then option_map (AtLeast (number k)) (each term_of terms) else None.

(* Clauses: in WCNF the first word, after the x if there is one, is a weight or "h". *)
Definition is_xor (words : list text) := starts "xX" (hd [] words).
Definition without_x words :=
  if is_xor words then filter filled [tl (hd [] words)] ++ tl words else words.
Definition is_marked_h words := same (hd [] (without_x words)) "h".
Definition is_hard d (weight : text) :=
  match d with
  | Knf => true
  | WithTop top => is_number weight && (top <=? number weight)
  | AllSoft => false
  | Headless => same weight "h"
  end.
Definition weighted_clause_of d words :=
  let weight := hd [] (without_x words) in
  let rest := match d with Knf => without_x words | _ => tl (without_x words) end in
  let c := if is_xor words then both (each literal_of rest) (Some []) else each lineral_of rest in
  if is_hard d weight then option_map Hard c
  else if is_number weight then option_map (Soft (number weight)) c else None.

(* Lines: each is one item and its closing 0. A file without a header needs an "h". *)
Definition item_of d (line : list text) :=
  let words := removelast line in
  if negb (same (last line []) "0") then None
  else if same (hd [] words) "k" then bound_of (nth 1 words []) (skipn 2 words)
  else weighted_clause_of d words.
Definition items_of (lines : list (list text)) :=
  match dialect_of (hd [] lines) with
  | Headless => if existsb is_marked_h lines then each (item_of Headless) lines else None
  | d => each (item_of d) (tl lines)
  end.

(* Files: one with a cnf or xnf header means what Statement.v says. *)
Definition problem_of (file : text) : option problem :=
  let lines := map words_of (split [x0a] (without_bom file)) in
  if existsb is_header lines then option_map (map Hard) (formula_of file)
  else if is_plain (without_bom file)
       then items_of (filter filled (map uncommented lines)) else None.

(* An accepted proof, whatever it is: the file holds a problem that has no model. *)
Definition sound_for_proofs {Proof} (accepts : text -> Proof -> bool) :=
  forall file proof, accepts file proof = true ->
  exists p, problem_of file = Some p /\ forall a, is_model a p = false.

(* A proof that is accepted with a lower bound: no model costs less. *)
Definition sound_for_limits {Proof} (accepts : text -> Proof -> option N) :=
  forall file proof lower, accepts file proof = Some lower ->
  exists p, problem_of file = Some p /\ forall a, is_model a p = true -> lower <= cost a p.

(* Literals that are accepted with an upper bound: they can all hold, and each assignment in which
   they do is a model that costs no more. *)
Definition sound_for_models {Model} (literals : Model -> list literal) accepts :=
  forall (file : text) model upper, accepts file model = Some upper ->
  let agrees a := forallb (literal_holds a) (literals model) = true in
  exists p, problem_of file = Some p /\ (exists a, agrees a) /\
            forall a, agrees a -> is_model a p = true /\ cost a p <= upper.
