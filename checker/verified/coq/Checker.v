(* The two checkers, and the theorems that they keep the promises of Statement.v. *)
From Coq Require Import Bool List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement Trie Word Row Basis Propagation ParseWords ParseClauses ParseFile.
Import ListNotations.
Local Open Scope uint63_scope.

(** Proofs *)

Inductive step := Add (id : int) (lemma : rows) (hints : list int) | Delete (id : int).

(* [trivial] says that the formula has the empty clause, so that a proof need not add it. *)
Inductive state :=
| Checking (trivial : bool) (live_count : int) (live : trie rows)
| Refuted
| Wrong (why : flaw).

Definition load_clause (loaded : bool * int * trie rows) (c : input_clause) :=
  let '(trivial, count, live) := loaded in
  (trivial || is_empty_clause (linerals c), count + 1, insert (count + 1) (linerals c) live).

Definition load (parsed : list input_clause) : state :=
  let '(trivial, count, live) := fold_left load_clause (reverse parsed) (false, 0, Empty) in
  Checking trivial count live.

Definition check_step (s : state) (next : step) : state :=
  match s, next with
  | Checking trivial count live, Add id lemma hints =>
      match find id live with
      | Some _ => Wrong IdIsLive
      | None =>
          match find_flaw live lemma hints with
          | Some why => Wrong why
          | None => if is_empty_clause lemma then Refuted
                    else Checking trivial (count + 1) (insert id lemma live)
          end
      end
  | Checking trivial count live, Delete id =>
      match find id live with
      | Some _ => Checking trivial (count - 1) (Trie.remove id live)
      | None => s
      end
  | _, _ => s
  end.

Definition is_refuted (s : state) :=
  match s with Checking trivial _ _ => trivial | Refuted => true | Wrong _ => false end.

(* The program makes these same calls, but as the bytes and the steps arrive. *)
Definition accepts_proof (file : text) (proof : list step) : bool :=
  match finish (fold_left read_byte file AtStart) with
  | Parsed (_, parsed) => is_refuted (fold_left check_step proof (load parsed))
  | Refused _ => false
  end.

(** Models *)

(* For each literal: is it negated? Its variable. *)
Definition model := list (bool * int).

Definition literals (m : model) : list literal := map (fun l => (fst l, to_Z (snd l))) m.

(* Passes over a literal that contradicts earlier ones, which [judge_model] then finds. *)
Definition assume_literal (s : basis) (l : bool * int) :=
  match assume s (reduce s (add_literal (negb (fst l)) (snd l) Zero)) with
  | Some s => s
  | None => s
  end.

Definition is_set (s : basis) variable := is_zero (reduce s (add_literal true variable Zero)).

Inductive model_verdict := Satisfies | Contradicts (variable : int) | Fails (c : input_clause).

(* A clause holds in every completion of the model if its negation contradicts the model. *)
Definition judge_model (parsed : list input_clause) (m : model) : model_verdict :=
  let s := fold_left assume_literal m Empty in
  match List.find (fun l => negb (xorb (fst l) (is_set s (snd l)))) m with
  | Some l => Contradicts (snd l)
  | None =>
      match List.find (fun c => negb (is_implied s (linerals c))) (reverse parsed) with
      | Some c => Fails c
      | None => Satisfies
      end
  end.

Definition accepts_model (file : text) (m : model) : bool :=
  match finish (fold_left read_byte file AtStart) with
  | Parsed (_, parsed) => match judge_model parsed m with Satisfies => true | _ => false end
  | Refused _ => false
  end.

(** Soundness *)

Section Satisfied.
  Variable a : Z -> bool.

  Definition is_compatible (s : state) :=
    match s with
    | Checking trivial _ live => trivial = false /\ all_true a live
    | Refuted => False
    | Wrong _ => True
    end.

  Lemma true_is_not_empty c : any_true a c = true -> is_empty_clause c = false.
  Proof.
    intros H. apply not_true_is_false. intros E. apply (empty_clause_false a) in E. congruence.
  Qed.

  Lemma load_compatible parsed : all_hold a parsed = true -> is_compatible (load parsed).
  Proof.
    unfold load. rewrite reverse_rev. induction parsed as [|c parsed IH]; [now split|].
    intros H. apply andb_prop in H as [Hc H]. cbn [rev]. rewrite fold_left_app.
    destruct (fold_left _ (rev parsed) _) as [[trivial count] live]. destruct (IH H) as [-> Hlive].
    split; [now apply true_is_not_empty|now apply all_insert].
  Qed.

  Lemma step_compatible s next : is_compatible s -> is_compatible (check_step s next).
  Proof.
    destruct s as [trivial count live| |], next as [id lemma hints|id]; try easy; intros [-> H];
      cbn [check_step]; destruct (find id live); try easy.
    - destruct (find_flaw live lemma hints) eqn:E; [exact I|].
      apply (flawless_lemma_true a) in E; [|exact H]. rewrite true_is_not_empty by exact E.
      split; [reflexivity|now apply all_insert].
    - split; [reflexivity|now apply all_remove].
  Qed.

  Lemma never_refuted proof :
    forall s, is_compatible s -> is_refuted (fold_left check_step proof s) = false.
  Proof.
    induction proof; intros s H; [now destruct s; cbn in *|]. now apply IHproof, step_compatible.
  Qed.

  Lemma model_holds m : forall s, holds a s -> forallb (literal_holds a) (literals m) = true ->
    holds a (fold_left assume_literal m s).
  Proof.
    induction m as [|[negated v] m IH]; intros s Hs H; [exact Hs|].
    apply andb_prop in H as [Hl H]. apply IH; [|exact H]. unfold assume_literal. cbn [fst snd].
    set (r := reduce s _). assert (F : fits a (assume s r)); [|now destruct (assume s r)].
    apply assume_fits; [exact Hs|]. subst r. rewrite value_reduce, value_add_literal by exact Hs.
    unfold literal_holds in Hl. cbn [fst snd] in Hl. now destruct negated, (a (to_Z v)).
  Qed.
End Satisfied.

Theorem proofs_are_sound : sound_for_proofs accepts_proof.
Proof.
  intros file proof. unfold accepts_proof. fold (parse file).
  destruct (parse file) as [[h parsed]|] eqn:E; [|discriminate]. intros H.
  apply parsed_formula in E as (f & Hf & E). exists f. split; [exact Hf|]. intros a.
  rewrite E. apply not_true_is_false. intros Ha.
  now rewrite (never_refuted a) in H by now apply load_compatible.
Qed.

Theorem models_are_sound : sound_for_models literals accepts_model.
Proof.
  intros file m. unfold accepts_model, judge_model. fold (parse file).
  destruct (parse file) as [[h parsed]|] eqn:E; [|discriminate].
  apply parsed_formula in E as (f & Hf & E). set (s := fold_left assume_literal m Empty).
  destruct (List.find _ m) eqn:Hliterals; [discriminate|].
  destruct (List.find _ (reverse parsed)) eqn:Hclauses; [discriminate|]. intros _.
  exists f. repeat split; [exact Hf| |].
  - exists (fun v => is_set s (of_Z v)). apply forallb_forall. intros l H.
    apply in_map_iff in H as (l' & <- & H). apply (find_none _ _ Hliterals), negb_false_iff in H.
    unfold literal_holds. cbn [fst snd]. now rewrite of_to_Z.
  - intros a Ha. rewrite E. apply forallb_forall. intros c H. rewrite reverse_rev in Hclauses.
    apply in_rev, (find_none _ _ Hclauses), negb_false_iff in H.
    apply (implied_true a s); [|exact H]. now apply model_holds.
Qed.
