(* What a code's logical operators and their weights are, and what xnf-verify promises about a
   distance. Of ours, this uses the two statements below. DistanceChecker.v proves the promise. *)
From Coq Require Import Bool List ZArith Strings.Byte.
From Xnf Require Import Statement MatrixStatement.
Import ListNotations.
Local Open Scope Z_scope.

(* Algebra over GF(2). A vector of length n is its entries 1 to n. *)
Definition vector := Z -> bool.
Definition is_null n (x : vector) := forall j, 1 <= j <= n -> x j = false.
Definition sum_over {A} (f : A -> bool) items := fold_right xorb false (map f items).
Definition times m (x : vector) : vector :=
  fun i => sum_over (fun one => (fst one =? i) && x (snd one)) (ones m).
Definition sum_of_rows m (chosen : vector) : vector :=
  fun j => sum_over (fun one => (snd one =? j) && chosen (fst one)) (ones m).
Definition is_sum_of_rows m (x : vector) :=
  exists chosen, forall j, 1 <= j <= width m -> x j = sum_of_rows m chosen j.
Definition count_to n (f : Z -> bool) :=
  Z.of_nat (length (filter f (map Z.of_nat (seq 1 (Z.to_nat n))))).

(* A side of a code: its checks, and which of the vectors that pass them are logical operators. *)
Inductive logic := Nonzero | Flips (observables : matrix) | Outside (generators : matrix).
Record side := Side { side_name : text; checks : matrix; logic_of : logic; is_symplectic : bool }.
Definition columns s := width (checks s).

(* In a symplectic side, qubit j has the entries j and q + j, which the checks see exchanged. *)
Definition qubits s := columns s / 2.
Definition partner s j := if j <=? qubits s then qubits s + j else j - qubits s.
Definition passes s (x : vector) :=
  is_null (height (checks s))
          (times (checks s) (fun j => x (if is_symplectic s then partner s j else j))).
Definition weight_of s (x : vector) :=
  if is_symplectic s then count_to (qubits s) (fun j => x j || x (qubits s + j))
  else count_to (columns s) x.

Definition is_logical s (x : vector) :=
  passes s x /\ match logic_of s with
                | Nonzero => ~ is_null (columns s) x
                | Flips l => ~ is_null (height l) (times l x)
                | Outside g => ~ is_sum_of_rows g x
                end.

(* The widths agree, and the generators commute with the checks. *)
Definition is_consistent s :=
  (is_symplectic s = true -> columns s = 2 * qubits s) /\
  match logic_of s with
  | Nonzero => True
  | Flips l => width l = columns s
  | Outside g => width g = columns s /\ forall chosen, passes s (sum_of_rows g chosen)
  end.

(* The sides that are asked for. A complex matrix comes alone, and is a stabiliser code. *)
Inductive question := Classical | Observed | Css | CssX | CssZ | Stabiliser.
Definition x_side hx hz := Side "x" hz (Outside hx) false.
Definition z_side hx hz := Side "z" hx (Outside hz) false.
Definition sides_of (q : question) (matrices : list matrix) :=
  match q, matrices, existsb is_complex matrices with
  | Classical, [h], false => Some [Side "code" h Nonzero false]
  | Observed, [h; l], false => Some [Side "code" h (Flips l) false]
  | Css, [hx; hz], false => Some [x_side hx hz; z_side hx hz]
  | CssX, [hx; hz], false => Some [x_side hx hz]
  | CssZ, [hx; hz], false => Some [z_side hx hz]
  | Stabiliser, [s], _ | Classical, [s], true => Some [Side "code" s (Outside s) true]
  | _, _, _ => None
  end.

(* The least weight of a logical operator of any of the sides is from [lower] to [upper]. *)
Definition has_distance (sides : list side) lower upper :=
  (forall s x, In s sides -> is_logical s x -> lower <= weight_of s x) /\
  (exists s x, In s sides /\ is_logical s x /\ weight_of s x <= upper).

(* An accepted certificate, whatever it is: the files spell a code with such a distance. *)
Definition sound_for_distances {Certificate}
    (accepts : question -> list text -> Certificate -> option (Z * Z)) :=
  forall q files certificate lower upper, accepts q files certificate = Some (lower, upper) ->
  exists matrices sides, each matrix_of files = Some matrices /\ sides_of q matrices = Some sides /\
                         Forall is_consistent sides /\ has_distance sides lower upper.
