(* Bounds over rows, and the two sides of a definition. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import WeightStatement Word Row Propagation.
Import ListNotations.
Local Open Scope N_scope.

Definition reverse {A} (items : list A) := rev_append items [].

Record bound := Bound { at_least : N; terms : list (N * row) }.

(* As [sum_of], in constant stack. *)
Definition add_up {A} (f : A -> N) items := fold_left (fun sum x => f x + sum) items 0.

Definition total_weight (terms : list (N * row)) := add_up fst terms.

Fixpoint unit_terms (c : rows) (terms : list (N * row)) :=
  match c with
  | NoRow => terms
  | OrWord b w rest => unit_terms rest ((1, Cell b w Zero) :: terms)
  | OrRow r rest => unit_terms rest ((1, r) :: terms)
  end.

Definition clause_as_bound c := Bound 1 (unit_terms c []).

Definition only_row (c : rows) :=
  match c with OrWord b w NoRow => Some (Cell b w Zero) | OrRow r NoRow => Some r | _ => None end.

Definition negate_terms (terms : list (N * row)) :=
  fold_left (fun negated t => (fst t, negate (snd t)) :: negated) terms [].

(* y implies the bound. *)
Definition side_0 y (b : bound) := Bound (at_least b) ((at_least b, negate y) :: terms b).

(* The bound implies y. Subtraction stops at 0. *)
Definition side_1 y (b : bound) :=
  let j := total_weight (terms b) + 1 - at_least b in Bound j ((j, y) :: negate_terms (terms b)).

Lemma reverse_rev {A} (items : list A) : reverse items = rev items.
Proof. symmetry. apply rev_alt. Qed.

Lemma sum_of_cons {A} (f : A -> N) x items : sum_of f (x :: items) = f x + sum_of f items.
Proof. reflexivity. Qed.

Lemma sum_of_nil {A} (f : A -> N) : sum_of f [] = 0.
Proof. reflexivity. Qed.

Lemma sum_of_snoc {A} (f : A -> N) x items : sum_of f (items ++ [x]) = f x + sum_of f items.
Proof. induction items; cbn [app]; rewrite !sum_of_cons; lia. Qed.

Lemma sum_of_le {A} (f g : A -> N) items :
  (forall x, f x <= g x) -> sum_of f items <= sum_of g items.
Proof. intros H. induction items; [easy|]. rewrite !sum_of_cons. now apply N.add_le_mono. Qed.

Lemma add_up_spec {A} (f : A -> N) items : add_up f items = sum_of f items.
Proof.
  unfold add_up. induction items using rev_ind; [reflexivity|].
  now rewrite fold_left_app, sum_of_snoc, <- IHitems.
Qed.

Section Values.
  Variable a : Z -> bool.

  Definition true_weight (terms : list (N * row)) :=
    sum_of (fun t => if value a (snd t) then fst t else 0) terms.

  Definition bound_holds (b : bound) := at_least b <=? true_weight (terms b).

  Lemma true_weight_cons w r terms :
    true_weight ((w, r) :: terms) = (if value a r then w else 0) + true_weight terms.
  Proof. reflexivity. Qed.

  Lemma clause_as_bound_holds c : any_true a c = true -> bound_holds (clause_as_bound c) = true.
  Proof.
    intros H. apply N.leb_le. cbn [clause_as_bound at_least terms].
    enough (forall terms, any_true a c = true \/ 1 <= true_weight terms ->
                          1 <= true_weight (unit_terms c terms)) by auto.
    clear H. induction c as [|b w c IH|r c IH]; cbn [any_true unit_terms]; intros terms H;
      [now destruct H|..]; apply IH; rewrite true_weight_cons; destruct (value a _), H; auto; lia.
  Qed.

  Lemma only_row_spec c r : only_row c = Some r -> any_true a c = value a r.
  Proof. destruct c as [|b w []|r' []]; intros [= <-]; apply orb_false_r. Qed.

  Lemma negate_terms_spec terms :
    true_weight (negate_terms terms) + true_weight terms = total_weight terms.
  Proof.
    unfold total_weight, negate_terms. rewrite add_up_spec.
    induction terms as [|[w r] terms IH] using rev_ind; [reflexivity|]. rewrite fold_left_app.
    cbn [fold_left]. rewrite true_weight_cons, value_negate. unfold true_weight in *.
    rewrite !sum_of_snoc. cbn [fst snd]. destruct (value a r); cbn [negb]; lia.
  Qed.

  Lemma sides_hold y b : value a y = bound_holds b ->
    bound_holds (side_0 y b) = true /\ bound_holds (side_1 y b) = true.
  Proof.
    unfold bound_holds. cbn [side_0 side_1 at_least terms].
    rewrite !true_weight_cons, value_negate, !N.leb_le. intros ->.
    pose proof (negate_terms_spec (terms b)).
    destruct (N.leb_spec (at_least b) (true_weight (terms b))); cbn [negb]; lia.
  Qed.
End Values.
