(* Reads numbers, literals and linerals from the bytes of one word, in constant stack. *)
From Coq Require Import Bool Lia List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement Word Row Bound.
Import ListNotations.
Local Open Scope uint63_scope.

(* 10 for any other byte. *)
Definition digit (b : byte) : int :=
  match b with
  | "0" => 0 | "1" => 1 | "2" => 2 | "3" => 3 | "4" => 4
  | "5" => 5 | "6" => 6 | "7" => 7 | "8" => 8 | "9" => 9 | _ => 10
  end%byte.

(* Numbers have at most 18 digits that count, so that none can overflow. *)
Fixpoint read_digits n (w : text) : option int :=
  match w with
  | [] => Some n
  | b :: rest =>
      let d := digit b in
      if (d <? 10) && (n <? 100000000000000000) then read_digits (10 * n + d) rest else None
  end.

Definition max_variable := 2147483647.

Definition add_variable negated (digits : text) r : option row :=
  match read_digits 0 digits with
  | Some v => if (0 <? v) && (v <=? max_variable) then Some (add_literal negated v r) else None
  | None => None
  end.

Definition read_literal (w : text) r : option row :=
  match w with
  | [] => None
  | b :: digits => if Byte.eqb b "-" then add_variable true digits r else add_variable false w r
  end.

(* [part] is what has been seen of the current literal, backwards. *)
Fixpoint read_sum (part w : text) r : option row :=
  match w with
  | [] => read_literal (reverse part) r
  | b :: rest =>
      if Byte.eqb b "+"
      then match read_literal (reverse part) r with Some r => read_sum [] rest r | None => None end
      else read_sum (b :: part) rest r
  end.

Definition read_lineral w := read_sum [] w Zero.

(* Two tests that each word of a clause meets. Spelled out, they compare bytes without a call. *)
Definition is_closing (w : text) := match w with [b] => Byte.eqb b "0" | _ => false end.
Definition opens_comment (w : text) :=
  match w with b :: _ => Byte.eqb b "c" || Byte.eqb b "C" | [] => false end.

Lemma is_closing_spec w : is_closing w = same w "0".
Proof. destruct w as [|b []]; cbn [is_closing same]; boolean. Qed.

Lemma opens_comment_spec w : opens_comment w = starts "cC" w.
Proof. destruct w; cbn [opens_comment starts one_of existsb]; boolean. Qed.

Lemma same_eq s : forall t, same s t = true -> s = t.
Proof.
  induction s; intros [|]; try easy. cbn [same]. intros H. apply andb_prop in H as [H ?].
  apply byte_dec_bl in H. f_equal; auto.
Qed.

Lemma split_parts separators t :
  split separators t = hd [] (split separators t) :: tl (split separators t).
Proof. destruct t; cbn [split]; [|destruct (one_of _ _)]; reflexivity. Qed.

Lemma each_cons {A B} (read : A -> option B) w ws :
  each read (w :: ws) = both (read w) (each read ws).
Proof. reflexivity. Qed.

Lemma each_snoc {A B} (read : A -> option B) ws w x : read w = Some x ->
  forall xs, each read ws = Some xs -> each read (ws ++ [w]) = Some (xs ++ [x]).
Proof.
  intros H. induction ws as [|v ws IH]; cbn [app]; intros xs; rewrite !each_cons.
  - intros [= <-]. now rewrite H.
  - destruct (read v), (each read ws); try discriminate. intros [= <-]. now rewrite (IH _ eq_refl).
Qed.

Lemma digit_spec b : (digit b <? 10) = true ->
  one_of "0123456789" b = true /\ to_Z (digit b) = (Z.of_N (to_N b) - 48)%Z.
Proof. destruct b; try discriminate; now split. Qed.

Lemma read_digits_spec w : forall n v, read_digits n w = Some v ->
  forallb (one_of "0123456789") w = true /\
  to_Z v = fold_left (fun n d => 10 * n + (Z.of_N (to_N d) - 48))%Z w (to_Z n).
Proof.
  induction w as [|b w IH]; intros n v; cbn [read_digits forallb fold_left]; [now intros [= ->]|].
  destruct (digit b <? 10) eqn:Hd, (n <? _) eqn:Hn; try discriminate. intros H.
  apply IH in H as [-> ->]. destruct (digit_spec b Hd) as [-> <-]. split; [reflexivity|f_equal].
  apply ltb_spec in Hd, Hn. pose proof (to_Z_bounded n). pose proof (to_Z_bounded (digit b)).
  rewrite add_spec, mul_spec. change (to_Z 10) with 10%Z in *.
  change (to_Z 100000000000000000) with 100000000000000000%Z in Hn.
  change wB with 9223372036854775808%Z. rewrite (Z.mod_small (10 * _)), Z.mod_small; lia.
Qed.

Section Soundness.
  Variable a : Z -> bool.

  Lemma add_variable_spec negated digits r r' : add_variable negated digits r = Some r' ->
    is_number digits && (0 <? decimal digits)%Z = true /\
    value a r' = xorb (literal_holds a (negated, decimal digits)) (value a r).
  Proof.
    unfold add_variable. destruct (read_digits 0 digits) as [v|] eqn:E; [|discriminate].
    destruct (0 <? v) eqn:Hv, (v <=? _); try discriminate. intros H.
    assert (r' = add_literal negated v r) as -> by (cbn [andb] in H; congruence).
    apply read_digits_spec in E as [Hdigits E]. change (to_Z v = decimal digits) in E.
    apply ltb_spec, Z.ltb_lt in Hv. rewrite E in Hv. rewrite value_add_literal, E.
    split; [|reflexivity].
    unfold is_number. rewrite Hdigits. now destruct digits.
  Qed.

  Lemma read_literal_spec w r r' : read_literal w r = Some r' ->
    exists l, literal_of w = Some l /\ value a r' = xorb (literal_holds a l) (value a r).
  Proof.
    destruct w as [|b w]; [discriminate|]. unfold read_literal, literal_of.
    cbn [starts one_of existsb tl].
    destruct (Byte.eqb b "-"); cbn [orb]; intros H; apply add_variable_spec in H as [-> H]; eauto.
  Qed.

  Lemma read_sum_spec w : forall part r r', read_sum part w r = Some r' ->
    exists l, each literal_of ((rev part ++ hd [] (split "+" w)) :: tl (split "+" w)) = Some l /\
              value a r' = xorb (lineral_holds a l) (value a r).
  Proof.
    induction w as [|b w IH]; intros part r r'; cbn [read_sum split one_of existsb];
      rewrite reverse_rev; [|destruct (Byte.eqb b "+")]; cbn [orb hd tl]; rewrite ?app_nil_r.
    - intros H. apply read_literal_spec in H as (l & E & ->). exists [l]. rewrite each_cons, E.
      split; [reflexivity|]. cbn. boolean.
    - destruct (read_literal _ r) eqn:H; [|discriminate].
      apply read_literal_spec in H as (l & E & V).
      intros H. apply IH in H as (ls & Es & ->). cbn [rev app] in Es. rewrite <- split_parts in Es.
      exists (l :: ls). rewrite each_cons, E, Es, V. split; [reflexivity|].
      unfold lineral_holds. cbn [map fold_right]. boolean.
    - intros H. apply IH in H. cbn [rev] in H. now rewrite <- app_assoc in H.
  Qed.

  Lemma read_lineral_spec w r : read_lineral w = Some r ->
    exists l, each literal_of (split "+" w) = Some l /\ value a r = lineral_holds a l.
  Proof.
    intros H. apply read_sum_spec in H as (l & E & ->). exists l. rewrite split_parts.
    split; [exact E|apply xorb_false_r].
  Qed.
End Soundness.
