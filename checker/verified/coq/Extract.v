(* Writes the checker as OCaml, with Coq's standard directives alone. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlChar ExtrOCamlInt63.
From Xnf Require Import Checker DistanceChecker.

Set Warnings "-extraction-opaque-accessed".  (* Row.list_length *)
Extraction "proved.ml" accepts_proof accepts_limit accepts_model accepts_distance.
