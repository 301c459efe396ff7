(* Reads a KNF or WCNF file, a line at a time. *)
From Coq Require Import Bool List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement WeightStatement Bound Input.
From Xnf Require Import ParseWords ParseClauses ParseLines ParseItems.
Import ListNotations.

Record started := Started {
  its_dialect : dialect;
  its_header : option header;
  opening : int * text;  (* The first word outside comments, with its line. *)
  has_h : bool;
  soft_total : N;
  so_far : parts }.

(* The words of the line are newest first. Those of a comment line are not kept. *)
Record weighted := Weighted {
  line_number : int; line_words : option (list text); progress : option started }.

Definition no_items := Weighted 1 (Some []) None.

Definition keep_word (s : weighted) (w : text) :=
  match line_words s with
  | None => s
  | Some words =>
      let is_comment := negb (filled words) && starts "cC" w in
      Weighted (line_number s) (if is_comment then None else Some (w :: words)) (progress s)
  end.

Definition before_comment (backwards : list text) :=
  fold_left (fun words w => if starts "cC" w then [] else w :: words) backwards [].

Definition is_headless d := match d with Headless => true | _ => false end.

(* Until its first h, a file without a header may be a CNF that has lost it. *)
Definition lacks_h (s : started) := is_headless (its_dialect s) && negb (has_h s).

Definition no_hard_line (s : started) := NoHardLine (fst (opening s)) (snd (opening s)).

Definition weight_on line (p : parts) :=
  match soft_clauses p with
  | (weight, c) :: _ => if (first_line c =? line)%uint63 then weight else 0%N
  | [] => 0%N
  end.

Definition next_item line words (s : started) : result started :=
  match read_item line (its_dialect s) words (so_far s) with
  | Refused cause =>
      Refused (if lacks_h s && negb (is_marked_h words) then no_hard_line s (Some cause) else cause)
  | Parsed p =>
      let total := (weight_on line p + soft_total s)%N in
      if (max_total_weight <? total)%N then Refused HeavyObjective
      else Parsed (Started (its_dialect s) (its_header s) (opening s) (has_h s || is_marked_h words)
                           total p)
  end.

(* [whole] has the comment too, since "cnf" would pass for one. *)
Definition first_item line (whole words : list text) : result started :=
  let start d h := Started d h (line, hd [] words) (is_marked_h words) 0 (Parts [] [] []) in
  if starts "pP" (hd [] words)
  then if filled (skipn 5 words) then Refused (BadHeader whole)
       else if exceeds max_number (nth 4 words []) then Refused (HugeNumber (nth 4 words []))
       else match is_headless (dialect_of words), read_counts line words with
            | false, Some h => Parsed (start (dialect_of words) (Some h))
            | _, _ => Refused (BadHeader whole)
            end
  else next_item line words (start Headless None).

Definition end_item (s : weighted) : result weighted :=
  let line := line_number s in
  let backwards := match line_words s with Some words => words | None => [] end in
  let words := before_comment backwards in
  let go_on progress := Parsed (Weighted (line + 1) (Some []) progress) in
  let after next := match next with Parsed next => go_on (Some next) | Refused c => Refused c end in
  if negb (filled words) then go_on (progress s)
  else match progress s with
       | None => if is_header (reverse backwards) then Refused (BadHeader (reverse backwards))
                 else after (first_item line (reverse backwards) words)
       | Some earlier => if starts "pP" (hd [] words) then Refused SecondHeader
                         else after (next_item line words earlier)
       end.

Definition end_items (s : weighted) : result input :=
  match end_item s with
  | Refused cause => Refused cause
  | Parsed s =>
      match progress s with
      | None => Refused (MissingHeader [])
      | Some s =>
          if lacks_h s then Refused (no_hard_line s None)
          else Parsed (Input (its_header s) (match its_dialect s with Knf => false | _ => true end)
                             (so_far s))
      end
  end.

Lemma before_comment_spec words : before_comment (rev words) = uncommented words.
Proof.
  unfold before_comment. induction words; [reflexivity|]. cbn [rev uncommented].
  now rewrite fold_left_app, IHwords.
Qed.

Lemma no_header_without_p words :
  starts "pP" (hd [] (uncommented words)) = false -> is_header words = false.
Proof.
  destruct words as [|w words]; [reflexivity|]. cbn [uncommented].
  destruct (starts "cC" w) eqn:E; intros H; apply not_a_header; auto using comment_is_no_header.
Qed.

Lemma headless_without_p words : starts "pP" (hd [] words) = false -> dialect_of words = Headless.
Proof.
  destruct words as [|w words]; [reflexivity|]. unfold dialect_of. cbn [hd nth].
  destruct (same w "p") eqn:E; [apply same_eq in E; now subst|reflexivity].
Qed.

Section Soundness.
  Variable a : Z -> bool.

  Definition item_lines (lines : list (list text)) := filter filled (map uncommented lines).

  Definition has_items (lines : list (list text)) (progress : option started) :=
    match progress with
    | None => lines = []
    | Some s =>
        let d := its_dialect s in
        filled lines = true /\ dialect_of (hd [] lines) = d /\
        existsb is_marked_h lines = has_h s /\
        exists p, each (item_of d) (if is_headless d then lines else tl lines) = Some p /\
                  is_like a p (so_far s)
    end.

  Definition has_read_items before (words : list text) (s : weighted) :=
    existsb is_header before = false /\ has_items (item_lines before) (progress s) /\
    match line_words s with
    | Some backwards => backwards = rev words
    | None => starts "cC" (hd [] words) = true
    end.

  Lemma has_read_no_items : has_read_items [] [] no_items.
  Proof. now repeat split. Qed.

  Lemma keep_word_spec before words s w :
    has_read_items before words s -> has_read_items before (words ++ [w]) (keep_word s w).
  Proof.
    intros (Hheader & Hitems & H). unfold keep_word, has_read_items.
    destruct (line_words s) eqn:E; [|rewrite E; now destruct words].
    repeat split; trivial. cbn [line_words]. subst. rewrite rev_unit.
    destruct words as [|v words _] using rev_ind; [|now rewrite rev_unit].
    cbn [rev filled negb andb app hd]. now destruct (starts "cC" w).
  Qed.

  Lemma next_item_spec line words s s' lines p : next_item line words s = Parsed s' ->
    each (item_of (its_dialect s)) lines = Some p -> is_like a p (so_far s) ->
    its_dialect s' = its_dialect s /\ has_h s' = has_h s || is_marked_h words /\
    exists q, each (item_of (its_dialect s)) (lines ++ [words]) = Some q /\ is_like a q (so_far s').
  Proof.
    unfold next_item. destruct (read_item _ _ _ _) eqn:E; [|discriminate].
    destruct (_ <? _)%N; [discriminate|]. intros [= <-] Hp Hlike.
    apply (read_item_spec a) in E as (i & E & Hi). repeat split. exists (p ++ [i]).
    split; [now apply each_snoc|eapply adds_like; eassumption].
  Qed.

  Lemma first_item_spec line whole words s :
    first_item line whole words = Parsed s -> has_items [words] (Some s).
  Proof.
    unfold first_item, has_items. cbn [hd tl existsb]. rewrite orb_false_r.
    destruct (starts "pP" _) eqn:Hp.
    - destruct (filled (skipn 5 words)), (exceeds max_number (nth 4 words [])); try discriminate.
      destruct (is_headless (dialect_of words)) eqn:E, (read_counts line words); try discriminate.
      intros [= <-]. cbn [its_dialect]. rewrite E. repeat split. now exists [].
    - intros H. apply (next_item_spec _ _ _ _ [] []) in H as (-> & -> & H); try easy.
      cbn [its_dialect has_h]. rewrite orb_diag. auto using headless_without_p.
  Qed.

  Lemma later_item_spec line words lines s s' : has_items lines (Some s) ->
    next_item line words s = Parsed s' -> has_items (lines ++ [words]) (Some s').
  Proof.
    intros (Hfilled & Hd & Hh & p & Hp & Hlike) H. unfold has_items.
    destruct (next_item_spec _ _ _ _ _ _ H Hp Hlike) as (-> & -> & Hq).
    rewrite existsb_app, Hh. destruct lines; [discriminate|]. repeat split; trivial.
    - cbn [existsb]. now rewrite orb_false_r.
    - now destruct (is_headless _).
  Qed.

  Lemma end_item_spec before words s s' :
    has_read_items before words s -> end_item s = Parsed s' ->
    has_read_items (before ++ [words]) [] s'.
  Proof.
    intros (Hheader & Hitems & Hwords). unfold end_item, has_read_items, item_lines in *.
    rewrite existsb_app, Hheader, map_app, filter_app. cbn [existsb orb map filter].
    rewrite orb_false_r. destruct (line_words s).
    2: { intros [= <-]. assert (E : uncommented words = []).
         { destruct words; [reflexivity|]. cbn [hd uncommented] in *. now rewrite Hwords. }
         rewrite no_header_without_p by now rewrite E. rewrite E. cbn [filled].
         now rewrite app_nil_r. }
    subst. rewrite before_comment_spec, reverse_rev, rev_involutive.
    destruct (filled (uncommented words)) eqn:Hfilled; cbn [negb].
    2: { intros [= <-].
         rewrite app_nil_r, no_header_without_p; [easy|now destruct (uncommented words)]. }
    destruct (progress s).
    - destruct (starts "pP" _) eqn:Hp; [discriminate|].
      destruct (next_item _ _ _) eqn:E; intros [= <-].
      split; [now apply no_header_without_p|]. split; [|reflexivity].
      eapply later_item_spec; eassumption.
    - destruct (is_header words); [discriminate|]. destruct (first_item _ _ _) eqn:E; intros [= <-].
      cbn [has_items] in Hitems. rewrite Hitems. now apply first_item_spec in E.
  Qed.

  Lemma end_items_spec before words s parsed :
    has_read_items before words s -> end_items s = Parsed parsed ->
    existsb is_header (before ++ [words]) = false /\
    exists p, items_of (item_lines (before ++ [words])) = Some p /\ is_like a p (content parsed).
  Proof.
    intros H. unfold end_items. destruct (end_item s) as [s'|] eqn:E; [|discriminate].
    destruct (end_item_spec _ _ _ _ H E) as (Hheader & Hitems & _).
    destruct (progress s') as [final|]; [|discriminate]. destruct Hitems as (_ & Hd & Hh & Hp).
    destruct (lacks_h final) eqn:Hlacks; [discriminate|]. intros [= <-]. split; [assumption|].
    unfold items_of, lacks_h in *. rewrite Hd, Hh. now destruct (its_dialect final), (has_h final).
  Qed.
End Soundness.
