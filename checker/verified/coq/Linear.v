(* A matrix times a vector of rows. One such product stands for the product with every vector that
   the rows can take as their values. All of it runs in constant stack. *)
From Coq Require Import Bool Lia List ZArith Uint63.
From Xnf Require Import MatrixStatement DistanceStatement Word Row Bound Unknowns ParseMatrix.
Import ListNotations.
Local Open Scope Z_scope.

(* As [flat_map]. *)
Definition gather {A B} (f : A -> list B) items :=
  reverse (fold_left (fun found x => rev_append (f x) found) items []).

Definition step_down (at_j : Z * list Z) := (fst at_j - 1, fst at_j :: snd at_j).
Definition up_to n := snd (Z.iter n step_down (n, [])).
Definition tabulate {A} n (f : Z -> A) := gather (fun j => [f j]) (up_to n).

Lemma gather_spec {A B} (f : A -> list B) items : gather f items = flat_map f items.
Proof.
  unfold gather. rewrite reverse_rev. induction items using rev_ind; [reflexivity|].
  rewrite fold_left_app, flat_map_app. cbn [fold_left flat_map].
  now rewrite rev_append_rev, rev_app_distr, rev_involutive, IHitems, app_nil_r.
Qed.

Lemma up_to_spec n : up_to n = map Z.of_nat (seq 1 (Z.to_nat n)).
Proof.
  destruct (Z.le_gt_cases 0 n) as [H|]; [|now destruct n]. unfold up_to.
  rewrite iter_nat_of_Z, Zabs2Nat.abs_nat_nonneg by assumption.
  assert (forall k, (k <= Z.to_nat n)%nat -> nat_rect _ (n, []) (fun _ => step_down) k =
            (n - Z.of_nat k, map Z.of_nat (seq (S (Z.to_nat n - k)) k))) as ->;
    [|now rewrite Nat.sub_diag|reflexivity].
  induction k as [|k IH]; intros; cbn [nat_rect]; [now rewrite Z.sub_0_r|]. rewrite IH by lia.
  unfold step_down. cbn [seq map fst snd]. f_equal; [lia|]. f_equal; [lia|]. do 2 f_equal. lia.
Qed.

Lemma in_up_to n j : In j (up_to n) <-> 1 <= j <= n.
Proof.
  rewrite up_to_spec, in_map_iff. setoid_rewrite in_seq.
  split; [intros (k & ?)|exists (Z.to_nat j)]; lia.
Qed.

Lemma tabulate_spec {A} n (f : Z -> A) : tabulate n f = map f (up_to n).
Proof. unfold tabulate. rewrite gather_spec. induction (up_to n); cbn; congruence. Qed.

(* Maps from the statement's integers, which are lists of bits. *)
Inductive store (A : Type) := Blank | Node (here : option A) (zero one : store A).
Arguments Blank {A}.
Arguments Node {A}.

Definition path_of j := match j with Z0 => xH | Zpos p => xO p | Zneg p => xI p end.

Fixpoint fetch_along {A} path (t : store A) :=
  match t, path with
  | Blank, _ => None
  | Node here _ _, xH => here
  | Node _ zero _, xO path => fetch_along path zero
  | Node _ _ one, xI path => fetch_along path one
  end.

Fixpoint keep_along {A} path (x : A) t :=
  match path, t with
  | xH, Blank => Node (Some x) Blank Blank
  | xO path, Blank => Node None (keep_along path x Blank) Blank
  | xI path, Blank => Node None Blank (keep_along path x Blank)
  | xH, Node _ zero one => Node (Some x) zero one
  | xO path, Node here zero one => Node here (keep_along path x zero) one
  | xI path, Node here zero one => Node here zero (keep_along path x one)
  end.

Definition fetch {A} (default : A) t j :=
  match fetch_along (path_of j) t with Some x => x | None => default end.
Definition keep {A} j (x : A) t := keep_along (path_of j) x t.

Lemma fetch_keep {A} (default x : A) i j t :
  fetch default (keep i x t) j = if i =? j then x else fetch default t j.
Proof.
  assert (forall p q t, fetch_along q (keep_along p x t) =
                        if (p =? q)%positive then Some x else fetch_along q t) as H.
  { induction p; intros [] []; cbn; rewrite ?IHp; try reflexivity;
      repeat match goal with p : positive |- _ => now destruct p end. }
  unfold fetch, keep. rewrite H.
  replace (path_of i =? path_of j)%positive with (i =? j) by now destruct i, j.
  now destruct (i =? j).
Qed.

(* The items under the keys 1, 2, and so on. *)
Definition numbered {A} (items : list A) :=
  snd (fold_left (fun '(j, t) x => (j + 1, keep j x t)) items (1, Blank)).

Definition variable j := literal_row false (of_Z j).
Definition constant (b : bool) := if b then Cell 0 1 Zero else Zero.
Definition is_always b r := match as_constant r with Some c => Bool.eqb c b | None => false end.

Definition collect {A} (key : A -> Z) (term : A -> row) items :=
  fold_left (fun t x => keep (key x) (add (term x) (fetch Zero t (key x))) t) items Blank.

(* The statement's [times] and [sum_of_rows]. *)
Definition product m (f : Z -> row) :=
  let t := collect fst (fun one => f (snd one)) (ones m) in tabulate (height m) (fetch Zero t).
Definition row_sums m (f : Z -> row) := collect snd (fun one => f (fst one)) (ones m).

Definition add_all (f : Z -> row) places := fold_left (fun sum j => add (f j) sum) places Zero.

(* A row of bits, in words whose highest set bit only marks their end. The lowest comes first. *)
Definition bits := list int.

Fixpoint add_chosen_from (rows : list row) word (later : bits) sum :=
  match rows with
  | [] => sum
  | r :: rows =>
      let sum := if word land 1 =? 0 then sum else add r sum in
      if 3 <? word then add_chosen_from rows (word >> 1) later sum
      else match later with [] => sum | word :: later => add_chosen_from rows word later sum end
  end%uint63.

Definition add_chosen rows (chosen : bits) sum :=
  match chosen with [] => sum | word :: later => add_chosen_from rows word later sum end.

Lemma sum_over_ext {A} (f g : A -> bool) items :
  (forall x, In x items -> f x = g x) -> sum_over f items = sum_over g items.
Proof. intros H. unfold sum_over. f_equal. now apply map_ext_in. Qed.

Lemma sum_over_snoc {A} (f : A -> bool) items x :
  sum_over f (items ++ [x]) = xorb (f x) (sum_over f items).
Proof. unfold sum_over. induction items; cbn [app map fold_right]; rewrite ?IHitems; boolean. Qed.

Lemma sum_over_false {A} (f : A -> bool) items :
  (forall x, In x items -> f x = false) -> sum_over f items = false.
Proof. intros ->%sum_over_ext. unfold sum_over. induction items; cbn; now rewrite ?IHitems. Qed.

Lemma inside m one : is_proper m -> In one (ones m) -> is_inside m one.
Proof. intros (_ & _ & H). now apply Forall_forall. Qed.

Section Values.
  Variable a : Z -> bool.

  Definition stands_for n (f : Z -> row) (x : vector) :=
    forall j, 1 <= j <= n -> value a (f j) = x j.
  Definition all_false rows := Forall (fun r => value a r = false) rows.

  Lemma value_variable j : 0 <= j < 2 ^ 40 -> value a (variable j) = a j.
  Proof.
    intros. unfold variable. rewrite value_literal_row, of_Z_spec, Z.mod_small; [boolean|].
    change wB with (2 ^ 63). lia.
  Qed.

  Lemma value_constant b : value a (constant b) = b.
  Proof. destruct b; cbn [constant value]; now rewrite ?word_value_1. Qed.

  Lemma is_always_spec b r : is_always b r = true -> value a r = b.
  Proof.
    unfold is_always. destruct (as_constant r) eqn:E; [|discriminate]. intros <-%eqb_prop.
    now apply as_constant_spec.
  Qed.

  Lemma value_collect {A} (key : A -> Z) term items i :
    value a (fetch Zero (collect key term items) i) =
    sum_over (fun x => (key x =? i) && value a (term x)) items.
  Proof.
    unfold collect. induction items as [|x items IH] using rev_ind; [now destruct i|].
    rewrite fold_left_app, sum_over_snoc, <- IH. cbn [fold_left]. rewrite fetch_keep.
    destruct (Z.eqb_spec (key x) i) as [->|]; rewrite ?value_add; boolean.
  Qed.

  Lemma all_false_tabulate n f x : stands_for n f x -> all_false (tabulate n f) <-> is_null n x.
  Proof.
    intros H. unfold all_false. rewrite tabulate_spec, Forall_map, Forall_forall.
    setoid_rewrite in_up_to. split; intros Hall j Hj; [rewrite <- H|rewrite H]; auto.
  Qed.

  Lemma product_spec m f x : is_proper m -> stands_for (width m) f x ->
    all_false (product m f) <-> is_null (height m) (times m x).
  Proof.
    intros Hm H. apply all_false_tabulate. intros i _. rewrite value_collect. apply sum_over_ext.
    intros one [_ ?]%(inside m); [now rewrite H|assumption].
  Qed.

  Lemma row_sums_spec m f chosen j : is_proper m -> stands_for (height m) f chosen ->
    value a (fetch Zero (row_sums m f) j) = sum_of_rows m chosen j.
  Proof.
    intros Hm H. unfold row_sums. rewrite value_collect. apply sum_over_ext.
    intros one [? _]%(inside m); [now rewrite H|assumption].
  Qed.

  Lemma value_add_all f places :
    value a (add_all f places) = sum_over (fun j => value a (f j)) places.
  Proof.
    unfold add_all. induction places as [|j places IH] using rev_ind; [reflexivity|].
    rewrite fold_left_app, sum_over_snoc, <- IH. apply value_add.
  Qed.

  Lemma value_add_chosen rows chosen sum :
    all_false rows -> value a (add_chosen rows chosen sum) = value a sum.
  Proof.
    intros H. destruct chosen as [|word later]; [reflexivity|]. cbn [add_chosen].
    revert word later sum. induction H as [|r rows Hr _ IH]; intros; [reflexivity|].
    cbn [add_chosen_from]. destruct (3 <? word)%uint63, later, (_ =? 0)%uint63;
      rewrite ?IH, ?value_add, ?Hr; boolean.
  Qed.
End Values.
