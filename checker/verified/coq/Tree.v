(* The rule for a tree, whose premises have been looked up: docs/extended-proofs.md states it. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import Flaw Trie Word Row Bound Sum Unknowns.
Import ListNotations.
Local Open Scope uint63_scope.

Inductive summands := NoSummand | Summand (premise : int) (multiplier : N) (rest : summands).
Inductive node := Case (literal : row) | SumOf (parts : summands).

(* A premise whose linerals are still rows. *)
Inductive source := FromBound (b : bound) | FromParity (odd : bool) (literals : list row).

Definition register_source d (s : source) :=
  match s with
  | FromBound b => fold_left (fun d t => register d (snd t)) (terms b) d
  | FromParity _ literals => fold_left register literals d
  end.

Fixpoint name_terms d (terms : list (N * row)) named :=
  match terms with
  | [] => Some named
  | (w, r) :: rest =>
      match atom_of d r with Some l => name_terms d rest ((w, l) :: named) | None => None end
  end.

Fixpoint name_literals d (literals : list row) named :=
  match literals with
  | [] => Some named
  | r :: rest =>
      match atom_of d r with
      | Some l => name_literals d rest (l :: named)
      | None => None
      end
  end.

Definition name_source d (s : source) : option premise :=
  match s with
  | FromBound b => option_map (Inequality (at_least b)) (name_terms d (terms b) [])
  | FromParity odd literals => option_map (Parity odd) (name_literals d literals [])
  end.

Fixpoint name_sources d (sources : list source) index (premises : trie premise) :=
  match sources with
  | [] => Some premises
  | s :: rest =>
      match name_source d s with
      | Some p => name_sources d rest (index + 1) (insert index p premises)
      | None => None
      end
  end.

(* Moves premise 0 into the tally, if it is a bound. *)
Definition track_first (premises : trie premise) :=
  match find 0 premises with
  | Some (Inequality k terms) => (replace 0 (Inequality 0 []) premises, start_tally k terms)
  | _ => (premises, start_tally 0 [])
  end.

Fixpoint scale_of (parts : summands) (scale : N) :=
  match parts with
  | NoSummand => scale
  | Summand index m rest => scale_of rest (if index =? 0 then (scale + m)%N else scale)
  end.

Fixpoint check_summands number (premises : trie premise) scale parts (t : tally) : option flaw :=
  match parts with
  | NoSummand => match slack t with Zneg _ => None | _ => Some (NoContradiction number) end
  | Summand index m rest =>
      match find index premises with
      | None => Some (NoSuchPremise number index)
      | Some p =>
          match add_premise scale (Z.of_N m) p t with
          | Some t => check_summands number premises scale rest t
          | None => Some (NotViolated number index)
          end
      end
  end.

Definition check_sum number premises parts t :=
  let scale := Z.of_N (scale_of parts 0) in
  check_summands number premises scale parts (scaled scale t).

(* [around] has, for each open level, the tally in which its literal is false. *)
Fixpoint check_nodes d premises (nodes : list node) number (t : tally) (around : list tally) :=
  match nodes with
  | [] => Some NodesEnd
  | Case r :: rest =>
      match atom_of d r with
      | None => Some HashesCollide
      | Some l =>
          match make_true l t, make_true (opposite l) t with
          | Assigned inner, Assigned outer =>
              check_nodes d premises rest (number + 1) inner (outer :: around)
          | _, _ => Some (CaseHasValue number)
          end
      end
  | SumOf parts :: rest =>
      match check_sum number premises parts t, around, rest with
      | Some why, _, _ => Some why
      | None, outer :: around, _ => check_nodes d premises rest (number + 1) outer around
      | None, [], [] => None
      | None, [], _ => Some (NodeAfterLast (number + 1))
      end
  end.

Fixpoint check_negated d premises nodes (lemma : list row) t :=
  match lemma with
  | [] => check_nodes d premises nodes 1 t []
  | r :: rest =>
      match atom_of d r with
      | None => Some HashesCollide
      | Some l =>
          match make_true (opposite l) t with
          | Assigned t => check_negated d premises nodes rest t
          | AlreadyTrue => check_negated d premises nodes rest t
          | AlreadyFalse => None
          end
      end
  end.

(* Zero joins the lemma to give the constants their value. *)
Definition check_tree (lemma table : list row) (sources : list source) nodes : option flaw :=
  let d := fold_left register_source sources (fold_left register table Empty) in
  match name_sources d sources 0 Empty with
  | None => Some HashesCollide
  | Some premises =>
      let (premises, t) := track_first premises in check_negated d premises nodes (Zero :: lemma) t
  end.

Section Soundness.
  Variable a : Z -> bool.

  Definition sum_of_rows (literals : list row) :=
    fold_right (fun r => xorb (value a r)) false literals.

  Definition source_holds (s : source) :=
    match s with
    | FromBound b => bound_holds a b = true
    | FromParity odd literals => sum_of_rows literals = odd
    end.

  Section Named.
    Variable d : dictionary.
    Let v := values_by a d.
    Let all_hold := all (fun (_ : int) => premise_holds v).

    Lemma name_terms_spec terms : forall old new, name_terms d terms old = Some new ->
      weight_of v new = (Z.of_N (true_weight a terms) + weight_of v old)%Z.
    Proof.
      induction terms as [|[w r] terms IH]; intros old new; cbn [name_terms]; [now intros [= <-]|].
      destruct (atom_of d r) eqn:E; [|discriminate]. intros ->%IH.
      rewrite true_weight_cons, <- (atom_of_spec a _ _ _ E). unfold weight_of.
      cbn [fold_right fst snd]. fold v. destruct (atom_value v _); lia.
    Qed.

    Lemma name_literals_spec literals : forall old new, name_literals d literals old = Some new ->
      parity_of v new = xorb (sum_of_rows literals) (parity_of v old).
    Proof.
      induction literals as [|r literals IH]; intros old new; cbn [name_literals].
      { intros [= <-]. symmetry. apply xorb_false_l. }
      destruct (atom_of d r) eqn:E; [|discriminate]. intros ->%IH. unfold parity_of, sum_of_rows.
      cbn [fold_right]. rewrite <- (atom_of_spec a _ _ _ E). fold v. boolean.
    Qed.

    Lemma name_source_spec s p : source_holds s -> name_source d s = Some p -> premise_holds v p.
    Proof.
      destruct s; cbn [source_holds name_source]; intros H.
      - destruct (name_terms _ _ _) eqn:E; intros [= <-]. apply name_terms_spec in E.
        apply N.leb_le in H. cbn [premise_holds]. change (weight_of v []) with 0%Z in E. lia.
      - destruct (name_literals _ _ _) eqn:E; intros [= <-]. apply name_literals_spec in E.
        cbn [premise_holds]. rewrite E, H. apply xorb_false_r.
    Qed.

    Lemma name_sources_spec sources : Forall source_holds sources -> forall index old new,
      all_hold old -> name_sources d sources index old = Some new -> all_hold new.
    Proof.
      induction 1; intros index old new Hold; cbn [name_sources]; [now intros [= <-]|].
      destruct (name_source d _) eqn:E; [|discriminate]. apply IHForall, all_insert; [|assumption].
      eapply name_source_spec; eassumption.
    Qed.

    Lemma track_first_spec premises : all_hold premises ->
      all_hold (fst (track_first premises)) /\ is_true_case v (snd (track_first premises)).
    Proof.
      intros H. unfold track_first. destruct (find 0 premises) as [[]|] eqn:E; cbn [fst snd];
        split; try apply start_tally_spec; try easy.
      - now apply all_replace.
      - exact (all_find _ _ _ _ H E).
    Qed.

    Lemma true_case_has_no_sum number premises parts t :
      all_hold premises -> is_true_case v t -> check_sum number premises parts t <> None.
    Proof.
      intros Hall H. unfold check_sum. specialize (H _ (N2Z.is_nonneg (scale_of parts 0))).
      revert H.
      generalize (Z.of_N (scale_of parts 0)). intros scale. generalize (scaled scale t).
      induction parts as [|index m parts IH]; intros s H; cbn [check_summands].
      - apply true_sum_has_slack in H. now destruct (slack s).
      - destruct (find index premises) as [p|] eqn:E; [|discriminate].
        destruct (add_premise _ _ _ _) eqn:S; [|discriminate]. apply IH.
        exact (add_premise_spec v _ _ _ _ _ (N2Z.is_nonneg m) (all_find _ _ _ _ Hall E) H S).
    Qed.

    Lemma opposite_value l : atom_value v (opposite l) = negb (atom_value v l).
    Proof. unfold atom_value. cbn [opposite is_negated unknown]. boolean. Qed.

    (* One of the cases that are left is always the true one, and no sum closes that. *)
    Lemma true_case_stays_open premises nodes : all_hold premises -> forall number t around,
      Exists (is_true_case v) (t :: around) -> check_nodes d premises nodes number t around <> None.
    Proof.
      intros Hall. induction nodes as [|[r|parts] nodes IH]; intros number t around H%Exists_cons;
        cbn [check_nodes]; [discriminate| |].
      - destruct (atom_of d r) as [l|]; [|discriminate].
        pose proof (make_true_spec v l t) as Hinner.
        pose proof (make_true_spec v (opposite l) t) as Houter.
        rewrite opposite_value in Houter.
        destruct (make_true l t), (make_true (opposite l) t); try discriminate. apply IH.
        destruct H, (atom_value v l); auto.
      - destruct (check_sum _ _ _ _) eqn:E; [discriminate|].
        destruct H as [H|H]; [now apply true_case_has_no_sum in E|].
        destruct around; [inversion H|now apply IH].
    Qed.

    Lemma false_lemma_is_flawed premises nodes lemma : all_hold premises ->
      existsb (value a) lemma = false -> forall t, is_true_case v t ->
      check_negated d premises nodes lemma t <> None.
    Proof.
      intros Hall. induction lemma as [|r lemma IH]; intros Hfalse t H; cbn [check_negated].
      { apply true_case_stays_open; auto. }
      apply orb_false_elim in Hfalse as [Hr Hfalse].
      destruct (atom_of d r) as [l|] eqn:E; [|discriminate].
      apply (make_true_spec v (opposite l)) in H as Hnext.
      - destruct (make_true _ t); auto.
      - rewrite opposite_value. unfold v. now rewrite (atom_of_spec a _ _ _ E), Hr.
    Qed.
  End Named.

  Theorem flawless_tree_true lemma table sources nodes : Forall source_holds sources ->
    check_tree lemma table sources nodes = None -> existsb (value a) lemma = true.
  Proof.
    unfold check_tree.
    generalize (fold_left register_source sources (fold_left register table Empty)).
    intros d Hsources.
    destruct (name_sources _ _ _ _) as [premises|] eqn:E; [|discriminate].
    apply name_sources_spec, track_first_spec in E as [Hall H]; try easy.
    destruct (track_first premises). intros T. apply not_false_is_true. intros Hfalse.
    now apply false_lemma_is_flawed in T.
  Qed.
End Soundness.
