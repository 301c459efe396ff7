(* The steps of a proof, and what follows from them. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import WeightStatement Flaw Trie Word Row Propagation Bound Input.
From Xnf Require Import Fresh Objective Premises Extended.
Local Open Scope uint63_scope.

Inductive step :=
| Add (id : int) (lemma : rows) (hints : list int)
| Extend (id : int) (r : rule)
| Delete (id : int).

(* [trivial] says that the formula has the empty clause, so that a proof need not add it. *)
Inductive state :=
| Checking (trivial : bool) (live_count : int) (live : trie rows) (g : given) (e : extension)
| Refuted (least : option N)
| Wrong (why : flaw).

Definition load_clause (loaded : bool * int * trie rows) (c : input_clause) :=
  let '(trivial, count, live) := loaded in
  (trivial || is_empty_clause (linerals c), count + 1, insert (count + 1) (linerals c) live).

Definition load_bound (loaded : int * trie bound) (b : int * bound) :=
  (fst loaded + 1, insert (fst loaded + 1) (snd b) (snd loaded)).

Definition visit_parts {S} visit (p : parts) (s : S) :=
  let s := fold_left (fun s c => visit_clause visit (linerals c) s) (hard_clauses p) s in
  let s := fold_left (fun s b => visit_bound visit (snd b) s) (bounds p) s in
  fold_left (fun s c => visit_clause visit (linerals (snd c)) s) (soft_clauses p) s.

Definition load (parsed : input) : state :=
  let p := content parsed in
  let g := Given (snd (fold_left load_bound (reverse (bounds p)) (0, Empty)))
                 (objective_of (soft_clauses p)) (is_wcnf parsed) in
  let in_use := visit_parts mark_word p (all_up_to (visit_parts raise_top p (0, 0))) in
  let '(trivial, count, live) :=
    fold_left load_clause (reverse (hard_clauses p)) (false, 0, Empty)
  in
  Checking trivial count live g (Extension Empty in_use None).

Definition add_clause trivial count live g (e : extension) id c :=
  if is_empty_clause c then Refuted (least_limit e)
  else Checking trivial (count + 1) (insert id c live) g e.

Definition without_fact id (e : extension) :=
  if find id (facts e) then Extension (Trie.remove id (facts e)) (in_use e) (least_limit e) else e.

Definition check_step (s : state) (next : step) : state :=
  match s, next with
  | Checking trivial count live g e, Add id lemma hints =>
      if is_live live (facts e) id then Wrong IdIsLive
      else match find_flaw live lemma hints with
           | Some why => Wrong why
           | None => add_clause trivial count live g e id lemma
           end
  | Checking trivial count live g e, Extend id r =>
      if is_live live (facts e) id then Wrong IdIsLive
      else match apply_rule g live e id r with
           | Flawed why => Wrong why
           | Good (Some c, e) => add_clause trivial count live g e id c
           | Good (None, e) => Checking trivial count live g e
           end
  | Checking trivial count live g e, Delete id =>
      if find id live then Checking trivial (count - 1) (Trie.remove id live) g (without_fact id e)
      else Checking trivial count live g (without_fact id e)
  | _, _ => s
  end.

Inductive conclusion := Nothing | NoModel | NoneBelow (lower : N).

Definition conclude (s : state) :=
  match s with
  | Checking true _ _ _ (Extension _ _ least) | Refuted least =>
      match least with Some lower => NoneBelow lower | None => NoModel end
  | _ => Nothing
  end.

(* A conclusion leaves room for a model of this cost. *)
Definition allows (c : conclusion) cost :=
  match c with Nothing => True | NoModel => False | NoneBelow lower => (lower <= cost)%N end.

Lemma true_is_not_empty a c : any_true a c = true -> is_empty_clause c = false.
Proof.
  intros H. apply not_true_is_false. intros E. apply (empty_clause_false a) in E. congruence.
Qed.

Lemma load_clause_spec a clauses : all_hold a clauses = true ->
  let '(trivial, _, live) := fold_left load_clause (reverse clauses) (false, 0, Empty) in
  trivial = false /\ all_true a live.
Proof.
  rewrite reverse_rev. induction clauses as [|c clauses IH]; [now split|].
  intros H. apply andb_prop in H as [Hc H]. cbn [rev]. rewrite fold_left_app.
  destruct (fold_left _ (rev clauses) _) as [[trivial count] live]. destruct (IH H) as [-> Hlive].
  split; [now apply (true_is_not_empty a)|now apply all_insert].
Qed.

Lemma load_bound_spec a bounds : forallb (fun b => bound_holds a (snd b)) bounds = true ->
  all (fun _ b => bound_holds a b = true) (snd (fold_left load_bound (reverse bounds) (0, Empty))).
Proof.
  rewrite reverse_rev. induction bounds as [|b bounds IH]; [easy|]. intros [Hb H]%andb_prop.
  cbn [rev]. rewrite fold_left_app. apply all_insert; auto.
Qed.

Lemma marked_list {A B} a a' (mark : taken -> A -> taken) (f : (Z -> bool) -> A -> B) items :
  (forall x s, agree (mark s x) a a' -> agree s a a' /\ f a x = f a' x) ->
  forall s, agree (fold_left mark items s) a a' ->
            agree s a a' /\ map (f a) items = map (f a') items.
Proof.
  intros Hmark. induction items as [|x items IH]; intros s H; [easy|]. cbn [map].
  apply IH in H as [H ->]. now apply Hmark in H as [H ->].
Qed.

Lemma same_forallb {A} (f g : A -> bool) items :
  map f items = map g items -> forallb f items = forallb g items.
Proof. induction items; [reflexivity|]. cbn [map forallb]. now intros [= -> ->%IHitems]. Qed.

Lemma marked_parts a a' p s : agree (visit_parts mark_word p s) a a' ->
  parts_hold a p = parts_hold a' p /\
  sum_of (penalty a) (soft_clauses p) = sum_of (penalty a') (soft_clauses p).
Proof.
  unfold visit_parts, parts_hold, all_hold, sum_of. intros H.
  apply (marked_list a a' _ penalty) in H as [H ->].
  2: { unfold penalty. now intros ? ? [? ->]%marked_clause. }
  apply (marked_list a a' _ (fun a b => bound_holds a (snd b))) in H as [H ->%same_forallb].
  2: { intros ?. apply marked_bound. }
  apply (marked_list a a' _ (fun a c => any_true a (linerals c))) in H as [H ->%same_forallb];
    [easy|intros ?; apply marked_clause].
Qed.

Section OneModel.
  Variable its_cost : N.

  Definition is_compatible (s : state) :=
    match s with
    | Checking trivial _ live g e =>
        trivial = false /\ (is_below its_cost (least_limit e) -> is_satisfiable g its_cost live e)
    | Refuted least => ~ is_below its_cost least
    | Wrong _ => True
    end.

  Lemma load_compatible a parsed : parts_hold a (content parsed) = true ->
    its_cost = sum_of (penalty a) (soft_clauses (content parsed)) -> is_compatible (load parsed).
  Proof.
    intros H Hcost. unfold load. set (p := content parsed) in *.
    pose proof (fun a (H : parts_hold a p = true) =>
                  load_clause_spec a _ (proj1 (andb_prop _ _ H))) as Hlive.
    destruct (fold_left load_clause _ _) as [[trivial count] live]. split; [apply (Hlive a H)|].
    intros _. exists a. intros a' [E C]%marked_parts. rewrite E in H. rewrite Hcost, C.
    split; [split|split; [apply (Hlive a' H)|exact I]]; [|apply objective_of_spec].
    apply load_bound_spec. now apply andb_prop in H.
  Qed.

  Lemma add_clause_compatible count live g e id c :
    (is_below its_cost (least_limit e) -> exists a, forall a', agree (in_use e) a a' ->
       everything_holds g its_cost a' live e /\ any_true a' c = true) ->
    is_compatible (add_clause false count live g e id c).
  Proof.
    intros H. unfold add_clause. destruct (is_empty_clause c) eqn:E.
    - intros [a Ha]%H. now rewrite (true_is_not_empty a) in E by now apply Ha.
    - split; [reflexivity|]. intros [a Ha]%H. exists a. intros a' [(G & C & F) Hc]%Ha.
      split; [assumption|]. split; [now apply all_insert|assumption].
  Qed.

  Lemma step_compatible s next : is_compatible s -> is_compatible (check_step s next).
  Proof.
    destruct s as [trivial count live g e| |], next as [id lemma hints|id r|id]; try easy;
      intros [-> H]; cbn [check_step].
    - destruct (is_live live (facts e) id), (find_flaw live lemma hints) eqn:E; try exact I.
      apply add_clause_compatible. intros [a Ha]%H. exists a. intros a' Hall%Ha.
      split; [assumption|]. apply (flawless_lemma_true a') in E; [assumption|apply Hall].
    - destruct (is_live _ _ _); [exact I|].
      destruct (apply_rule g live e id r) as [[added e']|] eqn:E; [|exact I].
      pose proof (limits_only_fall g its_cost _ _ _ _ _ _ E) as Hfall.
      pose proof (fun B => apply_rule_spec _ _ _ _ _ _ _ _ E B (H (Hfall B))) as R.
      destruct added; [apply add_clause_compatible|split; [reflexivity|]];
        intros [a Ha]%R; exists a; intros a' [? ?]%Ha; auto.
    - unfold without_fact. destruct (find id live), (find id (facts e)); (split; [reflexivity|]);
        intros [a Ha]%H; exists a; intros a' (G & C & F)%Ha; (split; [assumption|]);
        split; try assumption; now apply all_remove.
  Qed.

  Lemma compatible_is_allowed proof :
    forall s, is_compatible s -> allows (conclude (fold_left check_step proof s)) its_cost.
  Proof.
    induction proof; intros s H; [|now apply IHproof, step_compatible].
    destruct s as [|[lower|]|]; cbn in *; [now destruct H as [-> _]|lia|tauto..].
  Qed.
End OneModel.

Theorem conclusion_allows_models a parsed proof : parts_hold a (content parsed) = true ->
  allows (conclude (fold_left check_step proof (load parsed)))
         (sum_of (penalty a) (soft_clauses (content parsed))).
Proof. intros H. now apply compatible_is_allowed, (load_compatible _ a). Qed.
