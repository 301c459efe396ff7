(* Reads one line of a KNF or WCNF file, in constant stack. *)
From Coq Require Import Bool Lia List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement WeightStatement Word Row Propagation Bound Input.
From Xnf Require Import ParseWords ParseClauses.
Import ListNotations.
Local Open Scope N_scope.

Definition max_total_weight := 9223372036854775807.
Definition max_number := 18446744073709551615.

(* The length comes first, since the time to convert a number grows with its square. *)
Definition exceeds limit (w : text) :=
  is_number w && (filled (skipn 64 w) || (limit <? number w)).

Definition cut_at_stars (w : text) :=
  fold_left (fun parts b => if one_of "*" b then [] :: parts else (b :: hd [] parts) :: tl parts)
            (reverse w) [[]].

Definition read_term (w : text) : option (N * row) :=
  match cut_at_stars w with
  | [l] => option_map (pair 1) (read_lineral l)
  | [weight; l] => if is_number weight && negb (exceeds max_total_weight weight)
                   then option_map (pair (number weight)) (read_lineral l) else None
  | _ => None
  end.

Fixpoint read_terms (words : list text) terms :=
  match words with
  | [] => Parsed terms
  | w :: rest =>
      match read_term w with
      | Some t => read_terms rest (t :: terms)
      | None => Refused (BadTerm w)
      end
  end.

Fixpoint read_or (words : list text) c :=
  match words with
  | [] => Parsed c
  | w :: rest =>
      match read_lineral w with
      | Some r => read_or rest (or_row r c)
      | None => Refused (BadItemWord w)
      end
  end.

Fixpoint read_xor (words : list text) r :=
  match words with
  | [] => Parsed (or_row r NoRow)
  | w :: rest =>
      match read_literal w r with Some r => read_xor rest r | None => Refused (BadItemWord w) end
  end.

Definition read_bound line (k : text) words (p : parts) :=
  if negb (is_number k) || exceeds max_total_weight k then Refused (BadBound k)
  else match read_terms words [] with
       | Refused cause => Refused cause
       | Parsed terms =>
           if max_total_weight <? total_weight terms then Refused HeavyBound
           else Parsed (Parts (hard_clauses p) ((line, Bound (number k) terms) :: bounds p)
                              (soft_clauses p))
       end.

Definition read_clause line d words (p : parts) :=
  let weight := hd [] (without_x words) in
  let rest := match d with Knf => without_x words | _ => tl (without_x words) end in
  match (if is_xor words then read_xor rest Zero else read_or rest NoRow) with
  | Refused cause => Refused cause
  | Parsed c =>
      let c := InputClause line (is_xor words) c in
      if match d with Knf => false | _ => exceeds max_number weight end
      then Refused (HugeNumber weight)
      else if is_hard d weight
      then Parsed (Parts (c :: hard_clauses p) (bounds p) (soft_clauses p))
      else if is_number weight
      then Parsed (Parts (hard_clauses p) (bounds p) ((number weight, c) :: soft_clauses p))
      else Refused (BadWeight weight)
  end.

Definition read_item line d (words : list text) (p : parts) : result parts :=
  match reverse words with
  | [] => Refused UnclosedLine
  | closing :: backwards =>
      let words := reverse backwards in
      if negb (same closing "0") then Refused UnclosedLine
      else if same (hd [] words) "k" then read_bound line (nth 1 words []) (skipn 2 words) p
      else read_clause line d words p
  end.

Lemma cut_at_stars_spec w : cut_at_stars w = split "*" w.
Proof.
  unfold cut_at_stars. rewrite reverse_rev. induction w; [reflexivity|]. cbn [rev split].
  now rewrite fold_left_app, IHw.
Qed.

Section Soundness.
  Variable a : Z -> bool.

  Let weigh (t : N * lineral) := if lineral_holds a (snd t) then fst t else 0.

  Lemma read_term_spec w n r : read_term w = Some (n, r) ->
    exists l, term_of w = Some (n, l) /\ value a r = lineral_holds a l.
  Proof.
    unfold read_term, term_of, lineral_of. rewrite cut_at_stars_spec.
    destruct (split "*" w) as [|x [|y [|]]]; try discriminate.
    2: destruct (is_number x), (negb _); try discriminate.
    all: destruct (read_lineral _) eqn:E; [|discriminate]; intros [= <- <-].
    all: apply (read_lineral_spec a) in E as (l & -> & V); now exists l.
  Qed.

  Lemma read_terms_spec words : forall old new, read_terms words old = Parsed new ->
    exists l, each term_of words = Some l /\ true_weight a new = sum_of weigh l + true_weight a old.
  Proof.
    induction words as [|w words IH]; intros old new; cbn [read_terms].
    { intros [= <-]. now exists []. }
    destruct (read_term w) as [[n r]|] eqn:E; [|discriminate]. intros H.
    apply read_term_spec in E as (x & E & V). apply IH in H as (l & El & ->).
    exists ((n, x) :: l). rewrite each_cons, E, El, true_weight_cons, sum_of_cons, V.
    split; [reflexivity|]. unfold weigh. cbn [fst snd]. lia.
  Qed.

  Lemma read_or_spec words : forall old new, read_or words old = Parsed new ->
    exists l, each lineral_of words = Some l /\
              any_true a new = existsb (lineral_holds a) l || any_true a old.
  Proof.
    induction words as [|w words IH]; intros old new; cbn [read_or].
    { intros [= <-]. now exists []. }
    destruct (read_lineral w) eqn:E; [|discriminate]. intros H.
    apply (read_lineral_spec a) in E as (x & E & V). apply IH in H as (l & El & ->).
    exists (x :: l). rewrite each_cons, El, any_true_or_row, V. unfold lineral_of. rewrite E.
    split; [reflexivity|]. cbn [existsb]. boolean.
  Qed.

  Lemma read_xor_spec words : forall r c, read_xor words r = Parsed c ->
    exists l, each literal_of words = Some l /\ any_true a c = xorb (lineral_holds a l) (value a r).
  Proof.
    induction words as [|w words IH]; intros r c; cbn [read_xor].
    { intros [= <-]. exists []. rewrite any_true_or_row. now destruct (value a r). }
    destruct (read_literal w r) eqn:E; [|discriminate]. intros H.
    apply (read_literal_spec a) in E as (x & E & V). apply IH in H as (l & El & ->).
    exists (x :: l). rewrite each_cons, E, El, V. split; [reflexivity|].
    unfold lineral_holds. cbn [map fold_right]. boolean.
  Qed.

  Definition adds (i : item) (p q : parts) :=
    parts_hold a q = item_holds a i && parts_hold a p /\
    sum_of (penalty a) (soft_clauses q) = item_cost a i + sum_of (penalty a) (soft_clauses p).

  Lemma read_bound_spec line k words p q : read_bound line k words p = Parsed q ->
    exists i, bound_of k words = Some i /\ adds i p q.
  Proof.
    unfold read_bound, bound_of. destruct (is_number k), (exceeds _ k); try discriminate.
    cbn [negb orb]. destruct (read_terms words []) as [new|] eqn:E; [|discriminate].
    destruct (_ <? _); [discriminate|]. intros [= <-]. apply read_terms_spec in E as (l & -> & V).
    eexists. repeat split. unfold parts_hold. cbn [hard_clauses bounds forallb snd item_holds].
    unfold bound_holds at 1. cbn [at_least terms]. rewrite V, N.add_0_r. unfold weigh. boolean.
  Qed.

  Lemma read_clause_spec line d words p q : read_clause line d words p = Parsed q ->
    exists i, weighted_clause_of d words = Some i /\ adds i p q.
  Proof.
    unfold read_clause, weighted_clause_of. set (rest := match d with Knf => _ | _ => tl _ end).
    set (spelled := if is_xor words then both _ _ else _).
    destruct (if is_xor words then read_xor _ _ else _) as [c|] eqn:E; [|discriminate].
    assert (exists l, spelled = Some l /\ any_true a c = existsb (lineral_holds a) l)
      as (l & -> & V).
    { subst spelled. destruct (is_xor words).
      - apply read_xor_spec in E as (l & -> & ->). exists [l]. split; [reflexivity|].
        cbn [existsb value]. boolean.
      - apply read_or_spec in E as (l & -> & ->). exists l.
        split; [reflexivity|apply orb_false_r]. }
    destruct (match d with Knf => false | _ => _ end); [discriminate|].
    destruct (is_hard d _); [|destruct (is_number _); [|discriminate]]; intros [= <-];
      eexists; repeat split; cbn [item_holds item_cost]; rewrite <- V; [|reflexivity].
    symmetry. apply andb_assoc.
  Qed.

  Lemma read_item_spec line d words p q : read_item line d words p = Parsed q ->
    exists i, item_of d words = Some i /\ adds i p q.
  Proof.
    unfold read_item, item_of. rewrite reverse_rev.
    destruct words as [|closing words _] using rev_ind; [discriminate|].
    rewrite rev_unit, reverse_rev, rev_involutive, last_last, removelast_last.
    destruct (negb _); [discriminate|].
    destruct (same _ "k"); [apply read_bound_spec|apply read_clause_spec].
  Qed.

  Lemma adds_like items i p q : is_like a items p -> adds i p q -> is_like a (items ++ [i]) q.
  Proof.
    intros [Hp Cp] [Hq Cq]. unfold is_like, is_model, cost in *.
    rewrite forallb_app, sum_of_snoc, Hq, Cq, Hp, Cp. split; [cbn [forallb]; boolean|reflexivity].
  Qed.
End Soundness.
