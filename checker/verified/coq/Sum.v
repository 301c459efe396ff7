(* Sums of inequalities over unknowns that are 0 or 1, in exact arithmetic. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import Trie.
Import ListNotations.
Local Open Scope Z_scope.

(* An unknown, or its negation. *)
Record atom := Atom { unknown : int; is_negated : bool }.

Definition opposite l := Atom (unknown l) (negb (is_negated l)).

(* An open unknown has a coefficient. A [Base] one is from premise 0, and is still to be multiplied
   by the [scale] of a sum, so that a sum touches only the unknowns of its other premises. *)
Inductive entry := Known (x : bool) | Base (c : Z) | Summed (c : Z).

(* An inequality "left side >= 0". [slack] is the most that the left side can be. *)
Record tally := Tally { entries : trie entry; slack : Z }.

Definition coefficient scale (e : option entry) :=
  match e with Some (Base c) => c * scale | Some (Summed c) => c | _ => 0 end.

(* [old] is what [find] gave for the unknown. *)
Definition store (old : option entry) u (e : entry) t :=
  match old with Some _ => replace u e t | None => insert u e t end.

(* By how much the positive part of a number rises. *)
Definition rise from to :=
  match to, from with
  | Zpos _, Zpos _ => to - from
  | Zpos _, _ => to
  | _, Zpos _ => - from
  | _, _ => 0
  end.

Definition add_open scale old (l : atom) w (t : tally) :=
  let c := coefficient scale old in
  let c' := if is_negated l then c - w else c + w in
  Tally (store old (unknown l) (Summed c') (entries t))
        (slack t + if is_negated l then rise (- c) (- c') else rise c c').

Definition add_constant w (t : tally) := Tally (entries t) (slack t + w).

Fixpoint add_terms scale multiplier (terms : list (N * atom)) (t : tally) :=
  match terms with
  | [] => t
  | (w, l) :: rest =>
      add_terms scale multiplier rest
        match find (unknown l) (entries t) with
        | Some (Known x) =>
            if xorb (is_negated l) x then add_constant (Z.of_N w * multiplier) t else t
        | old => add_open scale old l (Z.of_N w * multiplier) t
        end
  end.

(* Adds the open literals of a parity, if it is violated. [odd] is the parity of those left. *)
Fixpoint add_violated scale multiplier odd (literals : list atom) (t : tally) :=
  match literals with
  | [] => if odd : bool then Some t else None
  | l :: rest =>
      match find (unknown l) (entries t) with
      | Some (Known x) => add_violated scale multiplier (xorb odd (xorb (is_negated l) x)) rest t
      | old => add_violated scale multiplier odd rest (add_open scale old l multiplier t)
      end
  end.

Inductive premise :=
| Inequality (k : N) (terms : list (N * atom))
| Parity (odd : bool) (literals : list atom).

Definition add_premise scale multiplier (p : premise) t : option tally :=
  match p with
  | Inequality k terms =>
      Some (add_terms scale multiplier terms (add_constant (- Z.of_N k * multiplier) t))
  | Parity odd literals =>
      add_violated scale multiplier odd literals (add_constant (- multiplier) t)
  end.

Definition as_base (e : entry) := match e with Summed c => Base c | _ => e end.

Definition start_tally k terms :=
  let t := add_terms 1 1 terms (Tally Empty (- Z.of_N k)) in
  Tally (map_values as_base (entries t)) (slack t).

(* What a term with the coefficient c lacks of its greatest value. *)
Definition shortfall c (x : bool) :=
  match c with Zpos _ => if x then 0 else c | _ => if x then - c else 0 end.

Inductive assignment := Assigned (t : tally) | AlreadyTrue | AlreadyFalse.

Definition make_true (l : atom) (t : tally) :=
  let x := negb (is_negated l) in
  match find (unknown l) (entries t) with
  | Some (Known y) => if xorb (is_negated l) y then AlreadyTrue else AlreadyFalse
  | old => let room := match old with Some (Base c) => slack t - shortfall c x | _ => slack t end in
           Assigned (Tally (store old (unknown l) (Known x) (entries t)) room)
  end.

Definition scaled scale (t : tally) := Tally (entries t) (slack t * scale).

Lemma rise_spec from to : rise from to = Z.max to 0 - Z.max from 0.
Proof. destruct to, from; cbn [rise]; lia. Qed.

Lemma shortfall_spec c x : shortfall c x = Z.max c 0 - if x then c else 0.
Proof. destruct c, x; cbn [shortfall]; lia. Qed.

Lemma shortfall_scaled c scale x : 0 <= scale -> shortfall (c * scale) x = shortfall c x * scale.
Proof. rewrite !shortfall_spec. destruct x; nia. Qed.

Section Soundness.
  Variable v : int -> bool.

  Definition atom_value l := xorb (is_negated l) (v (unknown l)).

  Definition weight_of (terms : list (N * atom)) :=
    fold_right (fun t sum => (if atom_value (snd t) then Z.of_N (fst t) else 0) + sum) 0 terms.

  Definition parity_of literals := fold_right (fun l => xorb (atom_value l)) false literals.

  Definition premise_holds (p : premise) :=
    match p with
    | Inequality k terms => Z.of_N k <= weight_of terms
    | Parity odd literals => parity_of literals = odd
    end.

  Definition is_right u (e : entry) := match e with Known x => v u = x | _ => True end.
  Definition knows (t : tally) := all is_right (entries t).

  Definition lack scale u e := shortfall (coefficient scale (Some e)) (v u).

  (* The value of the left side. *)
  Definition margin scale (t : tally) := slack t - total (lack scale) (entries t).

  Lemma total_store scale u e t :
    total (lack scale) (store (find u t) u e t) =
    total (lack scale) t + lack scale u e - shortfall (coefficient scale (find u t)) (v u).
  Proof.
    destruct (find u t) eqn:E; cbn [store]; [exact (total_replace (lack scale) _ _ _ _ E)|].
    rewrite total_insert by assumption. destruct (v u); cbn [coefficient shortfall]; lia.
  Qed.

  Lemma all_store old u e t : is_right u e -> all is_right t -> all is_right (store old u e t).
  Proof. destruct old; [apply all_replace|apply all_insert]. Qed.

  Lemma margin_constant scale w t : margin scale (add_constant w t) = margin scale t + w.
  Proof. unfold margin. cbn [add_constant slack entries]. lia. Qed.

  Lemma add_open_spec scale l w t : knows t ->
    let t' := add_open scale (find (unknown l) (entries t)) l w t in
    knows t' /\ margin scale t' = margin scale t + if atom_value l then w else 0.
  Proof.
    intros H. split; [now apply all_store|]. unfold margin, add_open, atom_value.
    cbn [slack entries]. rewrite total_store.
    generalize (coefficient scale (find (unknown l) (entries t))).
    intros c. unfold lack at 2. cbn [coefficient]. rewrite !shortfall_spec, !rise_spec.
    destruct (is_negated l), (v (unknown l)); cbn [xorb]; lia.
  Qed.

  Lemma known_value l x t :
    knows t -> find (unknown l) (entries t) = Some (Known x) ->
    xorb (is_negated l) x = atom_value l.
  Proof. intros H E. now rewrite <- (all_find _ _ _ _ H E). Qed.

  Lemma add_terms_spec scale m terms : forall t, knows t ->
    knows (add_terms scale m terms t) /\
    margin scale (add_terms scale m terms t) = margin scale t + weight_of terms * m.
  Proof.
    induction terms as [|[w l] terms IH]; intros t H; cbn [add_terms weight_of fold_right fst snd].
    { split; [assumption|lia]. }
    fold (weight_of terms). set (next := match find _ _ with Some _ => _ | None => _ end).
    enough (knows next /\
            margin scale next = margin scale t + if atom_value l then Z.of_N w * m else 0)
      as [K M].
    { destruct (IH next K) as [? ->]. split; [assumption|]. destruct (atom_value l); lia. }
    subst next. pose proof (add_open_spec scale l (Z.of_N w * m) t H) as Hopen.
    destruct (find _ _) as [[x| |]|] eqn:E; try exact Hopen. rewrite (known_value l x t H E).
    destruct (atom_value l); (split; [assumption|]); rewrite ?margin_constant; lia.
  Qed.

  (* Some open literal is true, unless the parity fails. *)
  Lemma add_violated_spec scale m literals : 0 <= m -> forall odd t t', knows t ->
    add_violated scale m odd literals t = Some t' ->
    knows t' /\
    margin scale t + (if xorb odd (parity_of literals) then 0 else m) <= margin scale t'.
  Proof.
    intros Hm. induction literals as [|l literals IH]; intros odd t t' H;
      cbn [add_violated parity_of fold_right].
    { destruct odd; intros [= <-]. split; [assumption|cbn [xorb]; lia]. }
    fold (parity_of literals). destruct (add_open_spec scale l m t H) as [K M].
    destruct (find _ _) as [[x| |]|] eqn:E; intros R; apply IH in R as [? R]; try assumption;
      rewrite ?(known_value l x t H E) in R; (split; [assumption|]);
      destruct odd, (atom_value l), (parity_of literals); cbn [xorb] in R |- *; lia.
  Qed.

  Definition is_true_sum scale t := knows t /\ 0 <= margin scale t.

  Lemma add_premise_spec scale m p t t' : 0 <= m -> premise_holds p -> is_true_sum scale t ->
    add_premise scale m p t = Some t' -> is_true_sum scale t'.
  Proof.
    intros Hm Hp [K M]. destruct p as [k terms|odd literals]; cbn [add_premise premise_holds] in *.
    - intros [= <-].
      destruct (add_terms_spec scale m terms (add_constant (- Z.of_N k * m) t) K) as [? E].
      split; [assumption|]. rewrite E, margin_constant. nia.
    - intros E. apply add_violated_spec in E as [? E]; try assumption. split; [assumption|].
      rewrite Hp, xorb_nilpotent, margin_constant in E. lia.
  Qed.

  Lemma true_sum_has_slack scale t : is_true_sum scale t -> 0 <= slack t.
  Proof.
    intros [_ M]. enough (0 <= total (lack scale) (entries t)) by (unfold margin in M; lia).
    clear M. induction (entries t) as [|u e|]; cbn [total]; try lia.
    unfold lack. rewrite shortfall_spec. destruct (v u); lia.
  Qed.

  (* The values are right, and so is any multiple of premise 0. *)
  Definition is_true_case t := forall scale, 0 <= scale -> is_true_sum scale (scaled scale t).

  Lemma start_tally_spec k terms :
    Z.of_N k <= weight_of terms -> is_true_case (start_tally k terms).
  Proof.
    intros H scale Hscale. unfold start_tally.
    destruct (add_terms_spec 1 1 terms (Tally Empty (- Z.of_N k)) I) as [K M].
    destruct (add_terms _ _ _ _) as [t s]. unfold is_true_sum, knows, margin in *.
    cbn [scaled entries slack total] in *.
    enough (all is_right (map_values as_base t) /\
            total (lack scale) (map_values as_base t) = total (lack 1) t * scale) as [? ->]
      by (split; [assumption|nia]).
    clear M. induction t as [|u e|m low IHl high IHh]; cbn [map_values total all] in *; [easy| |].
    - split; [now destruct e|]. unfold lack. rewrite <- shortfall_scaled by assumption.
      f_equal. destruct e; cbn [as_base coefficient]; lia.
    - destruct (IHl (proj1 K)) as [? ->], (IHh (proj2 K)) as [? ->]. split; [tauto|lia].
  Qed.

  Lemma make_true_spec l t : is_true_case t -> atom_value l = true ->
    match make_true l t with
    | Assigned t' => is_true_case t' | AlreadyTrue => True | AlreadyFalse => False
    end.
  Proof.
    intros H Hl. assert (K : knows t) by apply (H 0 (Z.le_refl 0)). unfold make_true.
    assert (V : negb (is_negated l) = v (unknown l)).
    { unfold atom_value in Hl. now destruct (is_negated l), (v (unknown l)). }
    rewrite V.
    pose proof (fun m => total_store m (unknown l) (Known (v (unknown l))) (entries t)) as T.
    destruct (find _ _) as [[x|c|c]|] eqn:E; [now rewrite (known_value l x t K E), Hl|..].
    all: intros scale Hscale; split; [now apply all_store|]; destruct (H scale Hscale) as [_ M].
    all: unfold margin in *; cbn [scaled entries slack] in *; rewrite T; unfold lack at 2.
    all: cbn [coefficient]; rewrite ?shortfall_scaled, !shortfall_spec by assumption.
    all: destruct (v (unknown l)); lia.
  Qed.
End Soundness.
