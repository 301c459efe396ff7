(* The statement gives the meaning of docs/formats.md to some files, and none to others. *)
From Coq Require Import List ZArith Strings.Byte.
From Xnf Require Import Statement WeightStatement.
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

Definition problem_in lines := problem_of (file lines).
Definition plus v : lineral := [(false, v)].
Definition minus v : lineral := [(true, v)].

Example a_cnf_is_all_hard : problem_in ["p cnf 2 1"; "1"; "-2 0"] = Some [Hard [plus 1; minus 2]].
Proof. reflexivity. Qed.

Example knf :
  problem_in ["c"; "p knf 5 3"; "k 7 3*1 2*-2 4+5 0 c why"; ""; "3 1 0"; "x2 -3 0"]
  = Some [AtLeast 7 [(3%N, plus 1); (2%N, minus 2); (1%N, plus 4 ++ plus 5)];
          Hard [plus 3; plus 1]; Hard [plus 2 ++ minus 3]].
Proof. reflexivity. Qed.

Example wcnf_with_top :
  problem_in ["p wcnf 2 5 10"; "10 1 0"; "9 1 2 0"; "x11 1 -2 0"; "x 0 2 0"; "k 0 0"]
  = Some [Hard [plus 1]; Soft 9 [plus 1; plus 2]; Hard [plus 1 ++ minus 2]; Soft 0 [plus 2];
          AtLeast 0 []].
Proof. reflexivity. Qed.

Example wcnf_without_top :
  problem_in ["p wcnf 1 2"; "99 1 0"; "3 0"] = Some [Soft 99 [plus 1]; Soft 3 []].
Proof. reflexivity. Qed.

Example wcnf_without_header :
  problem_in ["2 1 0"; "h -1 0"; "x h 1 2 0"]
  = Some [Soft 2 [plus 1]; Hard [minus 1]; Hard [plus 1 ++ plus 2]].
Proof. reflexivity. Qed.

Example bounds_and_costs :
  let p k := [AtLeast k [(3%N, plus 1); (2%N, minus 2); (1%N, plus 1)];
              Soft 5 [minus 1]; Soft 7 [plus 1]; Soft 1 []] in
  let a _ := true in (is_model a (p 4%N), is_model a (p 5%N), cost a (p 4%N)) = (true, false, 6%N).
Proof. reflexivity. Qed.

Example no_weighted_meaning :
  map problem_in [["2 1 0"]; ["k 1 1 0"]; ["p cnf 1 1"; "k 1 1 0"]; ["p knf 1 1"; "h 1 0"];
                  ["p wcnf 1 1 2"; "h 1 0"]; ["p wcnf 1 1"; "-2 1 0"]; ["p wcnf 1 1"; "2 x1 0"];
                  ["p knf 1 1"; "k -1 1 0"]; ["p knf 1 1"; "k 1 -2*1 0"]; ["h 1"; "2 0"];
                  ["h 1 0 h 2 0"]; ["h 1 0"; "p wcnf 1 1"]]
  = repeat None 12.
Proof. reflexivity. Qed.
