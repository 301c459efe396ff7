(* Why a step is wrong. Hints, ids and nodes count from 1, and premises from 0. *)
From Coq Require Import Uint63.

Inductive flaw :=
| IdIsLive
| HintNotLive (number id : int)
| HintOpen (number id : int)
| NoConflict
| BreaksItsRule
| NotLive (id : int)
| NoSuchBound
| NoSuchSoftClause
| NotFresh (variable : int)
| NoObjective
| NotARelaxation (id : int)
| RelaxedTwice (id : int)
| WrongReading (id : int)
| WrongParity (id : int)
| HashesCollide
| CaseHasValue (node : int)
| NoSuchPremise (node premise : int)
| NotViolated (node premise : int)
| NoContradiction (node : int)
| NodeAfterLast (node : int)
| NodesEnd.

Inductive checked A := Good (x : A) | Flawed (why : flaw).
Arguments Good {A}.
Arguments Flawed {A}.
