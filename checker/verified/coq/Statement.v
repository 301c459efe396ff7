(* What the bytes of a CNF, CNF-XOR or XNF file mean. This file uses nothing else of ours.
   WeightStatement.v adds KNF and WCNF, and what xnf-verify promises about all of them. *)
From Coq Require Import Bool List ZArith Strings.Byte.
Import ListNotations.

Definition literal : Type := bool * Z.  (* Is it negated? Its variable. *)
Definition lineral := list literal.
Definition clause := list lineral.
Definition formula := list clause.
Definition literal_holds (a : Z -> bool) (l : literal) := xorb (fst l) (a (snd l)).
Definition lineral_holds a (l : lineral) := fold_right xorb false (map (literal_holds a) l).
Definition satisfies a (f : formula) := forallb (existsb (lineral_holds a)) f.

(* Tools. [split] cuts at each separator; [each] reads all items, and fails if one fails. *)
Notation text := (list byte).
Definition bytes (t : text) := t.
Declare Scope text_scope.  String Notation text bytes bytes : text_scope.  Open Scope text_scope.
Definition one_of (set : text) (b : byte) := existsb (Byte.eqb b) set.
Definition starts (set t : text) := match t with b :: _ => one_of set b | [] => false end.
Fixpoint same (s t : text) :=
  match s, t with [], [] => true | b :: s, c :: t => Byte.eqb b c && same s t | _, _ => false end.
Definition filled {A} (items : list A) := match items with [] => false | _ => true end.
Fixpoint split (separators t : text) : list text :=
  match t with
  | [] => [[]]
  | b :: t => let parts := split separators t in
              if one_of separators b then [] :: parts else (b :: hd [] parts) :: tl parts
  end.
Definition both {A} (x : option A) (xs : option (list A)) :=
  match x, xs with Some x, Some xs => Some (x :: xs) | _, _ => None end.
Definition each {A B} (read : A -> option B) items := fold_right both (Some []) (map read items).

(* Words: "-7" is a literal, "1+-2+3" a lineral, and "x1 -2 3" or "x 1 -2 3" that lineral too. *)
Definition is_number (w : text) := filled w && forallb (one_of "0123456789") w.
Definition decimal (w : text) := fold_left (fun n d => 10 * n + (Z.of_N (to_N d) - 48))%Z w 0%Z.
Definition literal_of (w : text) : option literal :=
  let digits := if starts "-" w then tl w else w in
  if is_number digits && (0 <? decimal digits)%Z then Some (starts "-" w, decimal digits) else None.
Definition clause_of (words : list text) : option clause :=
  if starts "xX" (hd [] words)
  then both (each literal_of (filter filled [tl (hd [] words)] ++ tl words)) (Some [])
  else each (fun w => each literal_of (split "+" w)) words.
(* The word "0" ends each clause. The file may end with "%" or "% 0", as SATLIB's do. *)
Definition is_end_mark words :=
  match words with [m] => same m "%" | [m; z] => same m "%" && same z "0" | _ => false end.
Fixpoint clauses_of (pending words : list text) : option formula :=
  match words with
  | [] => if filled pending then None else Some []
  | w :: rest => if same w "0" then both (clause_of pending) (clauses_of [] rest)
                 else if negb (filled pending) && is_end_mark words then Some []
                 else clauses_of (pending ++ [w]) rest
  end.

(* Lines: a word that starts with c begins a comment. The header's counts change no meaning. *)
Definition words_of (line : text) := filter filled (split [x20; x09; x0d; x1a] line).
Fixpoint uncommented (words : list text) :=
  match words with w :: rest => if starts "cC" w then [] else w :: uncommented rest | [] => [] end.
Definition is_header (words : list text) :=
  match words with
  | p :: kind :: v :: c :: rest =>
      existsb (same p) ["p"; "P"] && existsb (same kind) ["cnf"; "xnf"; "CNF"; "XNF"]
      && is_number v && is_number c && starts "cC" (hd "c" rest)
  | _ => false
  end.
Definition data_of (words : list text) := if is_header words then [] else uncommented words.

(* Files: no control bytes but TAB, LF, CR before LF, and a last Control-Z. A BOM may lead. *)
Fixpoint is_plain (t : text) :=
  match t with
  | [] => true
  | b :: rest => (if Byte.eqb b x0d then starts [x0a] rest
                  else if Byte.eqb b x1a then negb (filled rest)
                  else one_of [x09; x0a] b || (32 <=? to_N b)%N) && is_plain rest
  end.
Definition without_bom file := if same (firstn 3 file) [xef; xbb; xbf] then skipn 3 file else file.
Definition formula_of (file : text) : option formula :=
  let t := without_bom file in
  let lines := map words_of (split [x0a] t) in
  if is_plain t && existsb is_header lines then clauses_of [] (flat_map data_of lines) else None.
