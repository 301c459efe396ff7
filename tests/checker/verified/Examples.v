(* The statement gives the meaning of docs/formats.md to some files, and none to others. *)
From Coq Require Import List ZArith Strings.Byte.
From Xnf Require Import Statement.
Import ListNotations.
Open Scope Z_scope.

Definition file (lines : list text) := flat_map (fun line => line ++ [x0a]) lines.
Definition meaning lines := formula_of (file lines).

Example from_the_manual :
  meaning ["c 1 0"; "p xnf 9 2"; "-1+2+5 4+9"; ""; " 3 0 c 7 0"; "x1 -2 3 0"]
  = Some [[[(true, 1); (false, 2); (false, 5)]; [(false, 4); (false, 9)]; [(false, 3)]];
          [[(false, 1); (true, 2); (false, 3)]]].
Proof. reflexivity. Qed.

Example empty_clauses : meaning ["p cnf 0 2"; "0 x 0"] = Some [[]; [[]]].
Proof. reflexivity. Qed.

Example satlib : meaning ["p cnf 10 1"; "10 0"; "%"; "0"] = Some [[[(false, 10)]]].
Proof. reflexivity. Qed.

Example each_minus_flips :
  map (satisfies (fun _ => true))
      [[[[(true, 1); (false, 2)]]]; [[[(true, 1); (true, 2)]]]; [[]]; []]
  = [true; false; false; true].
Proof. reflexivity. Qed.

Example no_meaning :
  map meaning [["1 0"]; ["p wcnf 1 1"; "1 0"]; ["p cnf 1 1"; "1"]; ["p cnf 1 1"; "1+0 0"];
               ["p cnf 1 1"; "1+ 1 0"]; ["p cnf 1 1"; "-0 0"]; ["p cnf 1 1"; "%"; "1 0"];
               ["p cnf 1 1"; "c" ++ [x0d] ++ "1 0"]; ["p cnf 1 1"; [x1a]; "1 0"]]
  = repeat None 9.
Proof. reflexivity. Qed.
