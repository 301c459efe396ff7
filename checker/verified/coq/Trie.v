(* Maps from machine integers: big-endian Patricia tries. Their depth is at most 63, and their size
   follows the keys that they hold. Soundness needs only that they return what was put in. *)
From Coq Require Import Lia ZArith Uint63.
Local Open Scope uint63_scope.

(* The lowest set bit of [middle] is the one that the keys below differ in. They share the bits
   above it, so the keys in [low] are those less than [middle]. *)
Inductive trie (A : Type) :=
| Empty
| Leaf (key : int) (value : A)
| Fork (middle : int) (low high : trie A).
Arguments Empty {A}.
Arguments Leaf {A}.
Arguments Fork {A}.

Definition lowest_bit x := x land (0 - x).

Definition highest_bit x :=
  let x := x lor (x >> 1) in let x := x lor (x >> 2) in let x := x lor (x >> 4) in
  let x := x lor (x >> 8) in let x := x lor (x >> 16) in let x := x lor (x >> 32) in
  x lxor (x >> 1).

Definition covers middle key := (key lxor middle) >> 1 <? lowest_bit middle.

(* Joins two tries whose ranges are apart, given a number from each range. *)
Definition join {A} j (s : trie A) k (t : trie A) :=
  let bit := highest_bit (j lxor k) in
  let middle := (j lor bit) land (0 - bit) in
  if j <? middle then Fork middle s t else Fork middle t s.

Definition fork {A} middle (low high : trie A) :=
  match low with
  | Empty => high
  | _ => match high with Empty => low | _ => Fork middle low high end
  end.

Fixpoint find {A} key (t : trie A) : option A :=
  match t with
  | Empty => None
  | Leaf k value => if k =? key then Some value else None
  | Fork middle low high => if key <? middle then find key low else find key high
  end.

Fixpoint insert {A} key value (t : trie A) :=
  match t with
  | Empty => Leaf key value
  | Leaf k _ => if k =? key then Leaf key value else join key (Leaf key value) k t
  | Fork middle low high =>
      if covers middle key
      then if key <? middle then Fork middle (insert key value low) high
           else Fork middle low (insert key value high)
      else join key (Leaf key value) middle t
  end.

Fixpoint remove {A} key (t : trie A) :=
  match t with
  | Empty => t
  | Leaf k _ => if k =? key then Empty else t
  | Fork middle low high =>
      if key <? middle then fork middle (remove key low) high else fork middle low (remove key high)
  end.

(* Does nothing to a key that is not there. *)
Fixpoint replace {A} key value (t : trie A) :=
  match t with
  | Empty => t
  | Leaf k _ => if k =? key then Leaf key value else t
  | Fork middle low high =>
      if key <? middle then Fork middle (replace key value low) high
      else Fork middle low (replace key value high)
  end.

Fixpoint map_values {A B} (f : A -> B) (t : trie A) :=
  match t with
  | Empty => Empty
  | Leaf key value => Leaf key (f value)
  | Fork middle low high => Fork middle (map_values f low) (map_values f high)
  end.

Section Contents.
  Context {A : Type} (P : int -> A -> Prop).

  Fixpoint all (t : trie A) : Prop :=
    match t with
    | Empty => True
    | Leaf key value => P key value
    | Fork _ low high => all low /\ all high
    end.

  Lemma all_join j s k t : all s -> all t -> all (join j s k t).
  Proof. unfold join. destruct (j <? _); cbn; auto. Qed.

  Lemma all_fork middle low high : all low -> all high -> all (fork middle low high).
  Proof. destruct low, high; cbn; auto. Qed.

  Lemma all_find key t value : all t -> find key t = Some value -> P key value.
  Proof.
    induction t as [|k v|middle low ? high ?]; cbn; [discriminate| |].
    - destruct (k =? key) eqn:E; [apply eqb_correct in E|]; congruence.
    - destruct (key <? middle); tauto.
  Qed.

  Lemma all_insert key value t : P key value -> all t -> all (insert key value t).
  Proof.
    induction t as [|k v|middle low ? high ?]; cbn [insert]; intros; auto.
    - destruct (k =? key); auto using all_join.
    - destruct (covers middle key); [|auto using all_join].
      destruct (key <? middle); cbn in *; tauto.
  Qed.

  Lemma all_remove key t : all t -> all (remove key t).
  Proof.
    induction t as [|k v|middle low ? high ?]; cbn; auto.
    - destruct (k =? key); cbn; auto.
    - destruct (key <? middle); intros; apply all_fork; tauto.
  Qed.

  Lemma all_replace key value t : P key value -> all t -> all (replace key value t).
  Proof.
    induction t as [|k v|middle low ? high ?]; cbn; auto.
    - destruct (k =? key); cbn; auto.
    - destruct (key <? middle); cbn; tauto.
  Qed.
End Contents.

Section Totals.
  Context {A : Type} (f : int -> A -> Z).

  Fixpoint total (t : trie A) : Z :=
    match t with
    | Empty => 0
    | Leaf key value => f key value
    | Fork _ low high => total low + total high
    end%Z.

  Lemma total_join j s k t : total (join j s k t) = (total s + total t)%Z.
  Proof. unfold join. destruct (j <? _); cbn [total]; lia. Qed.

  Lemma total_insert key value t :
    find key t = None -> total (insert key value t) = (total t + f key value)%Z.
  Proof.
    induction t as [|k v|middle low IHl high IHh]; cbn [find insert]; [reflexivity| |].
    - destruct (k =? key); [discriminate|]. rewrite total_join. cbn [total]. lia.
    - destruct (covers middle key); [|rewrite total_join; cbn [total]; lia].
      destruct (key <? middle); intros H; cbn [total]; rewrite ?(IHl H), ?(IHh H); lia.
  Qed.

  Lemma total_replace key value old t :
    find key t = Some old -> total (replace key value t) = (total t + f key value - f key old)%Z.
  Proof.
    induction t as [|k v|middle low IHl high IHh]; cbn [find replace]; [discriminate| |].
    - destruct (k =? key) eqn:E; intros [= <-]. apply eqb_correct in E as ->. cbn [total]. lia.
    - destruct (key <? middle); intros H; cbn [total]; rewrite ?(IHl H), ?(IHh H); lia.
  Qed.
End Totals.
