(* The statement reads matrices, and weighs operators, as docs/distance-certificates.md does. *)
From Coq Require Import Lia List ZArith Strings.Byte.
From Xnf Require Import Statement MatrixStatement DistanceStatement.
Import ListNotations.
Open Scope Z_scope.

Definition meaning (kind : text) (lines : list text) :=
  matrix_of ("%%MatrixMarket matrix " ++ flat_map (fun line => line ++ [x0a]) (kind :: lines)).
Definition integers := meaning "coordinate integer general".

Example values_count_mod_2 :
  integers ["% Field: GF(2)"; ""; "2 3 3"; "1 3 1"; "2 1 2"; "2 2 -3"]
  = Some (Matrix false 2 3 [(1, 3); (2, 2)]).
Proof. reflexivity. Qed.

Example an_array_goes_by_columns :
  meaning "array real general" ["2 2"; "0"; "1.0"; "0.0"; "1.00e+00"]
  = Some (Matrix false 2 2 [(2, 1); (2, 2)]).
Proof. reflexivity. Qed.

Example imaginary_parts_come_second :
  meaning "coordinate complex general" ["1 3 2"; "1 1 1 1"; "1 2 0 1"]
  = Some (Matrix true 1 6 [(1, 1); (1, 4); (1, 5)]).
Proof. reflexivity. Qed.

Example no_meaning :
  map integers [["% Field: GF(5)"; "1 1 0"]; ["1 1 1"]; ["1 1 0"; "1 1 1"]; ["1 1 1"; "1 2 1"];
                ["1 1 1"; "0 1 1"]; ["1 1 1"; "1 1 1.0"]; ["1 1 1"; "1 1"]; []]
  = repeat None 8.
Proof. reflexivity. Qed.

Example repeated_entries_cancel :
  map (times (Matrix false 2 1 [(1, 1); (2, 1); (1, 1)]) (fun _ => true)) [1; 2] = [false; true].
Proof. reflexivity. Qed.

Definition at_places (places : list Z) j := existsb (Z.eqb j) places.
Definition xx := Matrix false 1 4 [(1, 1); (1, 2)].
Definition stabilised := Side "code" xx (Outside xx) true.

Example a_y_weighs_one : map (weight_of stabilised) (map at_places [[1; 3]; [1; 4]]) = [1; 2].
Proof. reflexivity. Qed.

Example z_does_not_commute_with_xx : ~ passes stabilised (at_places [3]).
Proof. intros H. now discriminate (H 1). Qed.

Example xx_is_not_logical : ~ is_logical stabilised (at_places [1; 2]).
Proof.
  intros [_ H]. apply H. exists (fun _ => true). cbn [width xx]. intros j ?.
  assert (j = 1 \/ j = 2 \/ j = 3 \/ j = 4) as [->|[->|[->| ->]]] by lia; reflexivity.
Qed.

Example x_is_logical : is_logical stabilised (at_places [1]).
Proof.
  split; [intros i ?; now replace i with 1 by (cbn in *; lia)|]. intros [chosen H].
  assert (true = false); [|discriminate].
  transitivity (sum_of_rows xx chosen 1); [now apply (H 1)|]. rewrite (H 2 ltac:(easy) : false = _).
  cbn. now destruct (chosen 1).
Qed.
