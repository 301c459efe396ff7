(* What the bytes of a MatrixMarket file mean, over GF(2). Of ours, this uses only the tools for
   text in Statement.v. *)
From Coq Require Import Bool List ZArith Strings.Byte.
From Xnf Require Import Statement.
Import ListNotations.
Local Open Scope Z_scope.

(* The sum of a 1 at each (row, column) of [ones], counted from 1. So repeated entries cancel. *)
Record matrix := Matrix { is_complex : bool; height : Z; width : Z; ones : list (Z * Z) }.

(* Lines: the banner is a comment too. No comment may declare a field or ring other than GF(2). *)
Definition lower_case (b : byte) :=
  match of_N (to_N b + 32) with
  | Some small => if one_of "ABCDEFGHIJKLMNOPQRSTUVWXYZ" b then small else b
  | None => b
  end.
Definition begins (prefix t : text) := same prefix (firstn (length prefix) t).
Definition is_comment (words : list text) := starts "%" (hd [] words).
Definition is_data words := filled words && negb (is_comment words).
Fixpoint says_gf2 (t : text) :=
  implb (begins "fieldgf(" t) (begins "fieldgf(2)" t) &&
  match t with [] => true | _ :: rest => says_gf2 rest end.
Definition is_over_gf2 (words : list text) :=
  negb (is_comment words) ||
  let without marks := map lower_case (concat (split marks (concat words))) in
  implb (begins "field:" (without "%") || begins "ring:" (without "%"))
        (begins "field:gf(2)" (without "%")) && says_gf2 (without "%:=").
Definition is_allowed (line : text) := is_plain (line ++ [x0a]) && is_over_gf2 (words_of line).

(* The banner, as in "%%MatrixMarket matrix coordinate integer general". *)
Inductive field := Pattern | Integer | Real | Complex.
Record banner := Banner { is_array : bool; values : field }.
Definition field_of (w : text) :=
  if same w "pattern" then Some Pattern else if same w "integer" then Some Integer
  else if same w "real" then Some Real else if same w "complex" then Some Complex else None.
Definition banner_of (line : text) :=
  match words_of (map lower_case line) with
  | [mark; object; layout; f; symmetry] =>
      if same mark "%%matrixmarket" && same object "matrix" && same symmetry "general"
         && (same layout "coordinate" || same layout "array" && negb (same f "pattern"))
      then option_map (Banner (same layout "array")) (field_of f) else None
  | _ => None
  end.

(* Numbers are below 2^31. A value counts mod 2, and a real one may end as 1.0 or 1.00e+00 do. *)
Definition natural_of (w : text) :=
  if is_number w then let n := decimal w in if n <? 2147483648 then Some n else None else None.
Definition bit_of (w : text) := option_map Z.odd (natural_of (if starts "-" w then tl w else w)).
Definition real_bit_of (w : text) :=
  match map (split "eE") (split "." w) with
  | [[whole]] => bit_of whole
  | [[whole]; zeros :: exponent] =>
      if forallb (one_of "0") zeros && forallb (same "+00") exponent && (length exponent <=? 1)%nat
      then bit_of whole else None
  | _ => None
  end.

(* The first line of data has the rows, the columns and, but for an array, the number of entries. *)
Record sizes := Sizes { row_count : Z; column_count : Z; entry_count : Z }.
Definition sizes_of (b : banner) (words : list text) :=
  match is_array b, each natural_of words with
  | false, Some [m; n; entries] => Some (Sizes m n entries)
  | true, Some [m; n] => Some (Sizes m n (m * n))
  | _, _ => None
  end.

(* Each other line is an entry, here the one after k others. An array goes column by column.
   A complex matrix of n columns stands for (real parts | imaginary parts), which has 2n. *)
Definition place_of b s k (words : list text) :=
  if is_array b then Some [k mod row_count s + 1; k / row_count s + 1]
  else each natural_of (firstn 2 words).
Definition bits_of b (words : list text) :=
  match values b, (if is_array b then words else skipn 2 words) with
  | Pattern, [] => Some [true; false]
  | Integer, [v] => both (bit_of v) (Some [false])
  | Real, [v] => both (real_bit_of v) (Some [false])
  | Complex, [re; im] => each real_bit_of [re; im]
  | _, _ => None
  end.
Definition entry_of b s k words :=
  match place_of b s k words, bits_of b words with
  | Some [i; j], Some [re; im] =>
      if (1 <=? i) && (i <=? row_count s) && (1 <=? j) && (j <=? column_count s)
      then Some ((if re then [(i, j)] else []) ++ (if im then [(i, column_count s + j)] else []))
      else None
  | _, _ => None
  end.
Fixpoint entries_of b s k (lines : list (list text)) :=
  match lines with
  | [] => if k =? entry_count s then Some [] else None
  | words :: rest => both (entry_of b s k words) (entries_of b s (k + 1) rest)
  end.

Definition matrix_with b s entries :=
  let complex := match values b with Complex => true | _ => false end in
  Matrix complex (row_count s) ((if complex then 2 else 1) * column_count s) (concat entries).
Definition body_of b (data : list (list text)) :=
  match sizes_of b (hd [] data) with
  | Some s => option_map (matrix_with b s) (entries_of b s 0 (tl data))
  | None => None
  end.
Definition matrix_of (file : text) : option matrix :=
  let lines := split [x0a] file in
  match forallb is_allowed lines, banner_of (hd [] lines) with
  | true, Some b => body_of b (filter is_data (map words_of (tl lines)))
  | _, _ => None
  end.
