(* Maps from machine integers: digital search trees. Unlike Trie.v, they are proved to forget
   nothing, which fresh variables and limits depend on. *)
From Coq Require Import Uint63.
Local Open Scope uint63_scope.

Inductive table (A : Type) := Vacant | Slot (key : int) (value : A) (even odd : table A).
Arguments Vacant {A}.
Arguments Slot {A}.

(* [path] is what is left of the key's bits. *)
Fixpoint get_along {A} path key (t : table A) :=
  match t with
  | Vacant => None
  | Slot k value even odd =>
      if k =? key then Some value
      else if path land 1 =? 0 then get_along (path >> 1) key even
      else get_along (path >> 1) key odd
  end.

Fixpoint put_along {A} path key (value : A) t :=
  match t with
  | Vacant => Slot key value Vacant Vacant
  | Slot k v even odd =>
      if k =? key then Slot k value even odd
      else if path land 1 =? 0 then Slot k v (put_along (path >> 1) key value even) odd
      else Slot k v even (put_along (path >> 1) key value odd)
  end.

Definition get {A} key (t : table A) := get_along key key t.
Definition put {A} key (value : A) t := put_along key key value t.

Lemma get_put {A} key (value : A) k t :
  get k (put key value t) = if key =? k then Some value else get k t.
Proof.
  unfold get, put. destruct (key =? k) eqn:E.
  - apply eqb_correct in E as ->. generalize k at 1 3.
    induction t as [|j]; intros path; cbn [put_along get_along]; [now rewrite eqb_refl|].
    destruct (j =? k) eqn:J, (path land 1 =? 0) eqn:P; cbn [get_along]; rewrite J, ?P; auto.
  - generalize k at 1 3, key at 1.
    induction t as [|j]; intros p q; cbn [put_along get_along];
      [rewrite E; now destruct (p land 1 =? 0)|].
    destruct (j =? key) eqn:J; [apply eqb_correct in J as ->; cbn [get_along]; now rewrite E|].
    destruct (q land 1 =? 0); cbn [get_along]; destruct (j =? k), (p land 1 =? 0); auto.
Qed.
