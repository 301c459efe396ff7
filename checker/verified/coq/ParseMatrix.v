(* Reads a MatrixMarket file a byte at a time, with the statement's own functions for each line. *)
From Coq Require Import Bool Lia List ZArith Strings.Byte Uint63.
From Xnf Require Import Statement MatrixStatement Bound ParseWords ParseClauses ParseFile.
Import ListNotations.
Local Open Scope Z_scope.

Inductive matrix_refusal :=
| ForbiddenByte (cause : refusal) | LongLine | NotPlain | OtherField | BadBanner
| BadSizes (b : banner) | TooLarge | BadEntry (b : banner) (s : sizes) (words : list text)
| ExtraEntry (s : sizes) | NoSizes | MissingEntries (s : sizes) (found : Z).

Inductive phase :=
| AtBanner
| AtSizes (b : banner)
| InEntries (b : banner) (s : sizes) (k : Z) (newest_first : list (Z * Z)).

Inductive matrix_parser :=
| InLine (backwards : text) (length : int) (p : phase)
| MatrixStopped (cause : matrix_refusal).

(* These bound the stack that a line takes, and the memory that a size line can ask for. *)
Definition max_line_length := 8192%uint63.
Definition max_size := 4194304.

Definition take_data p words : phase + matrix_refusal :=
  match p with
  | AtBanner => inr BadBanner
  | AtSizes b =>
      match sizes_of b words with
      | Some s => if Z.max (row_count s) (column_count s) <=? max_size
                  then inl (InEntries b s 0 []) else inr TooLarge
      | None => inr (BadSizes b)
      end
  | InEntries b s k earlier =>
      if k =? entry_count s then inr (ExtraEntry s)
      else match entry_of b s k words with
           | Some found => inl (InEntries b s (k + 1) (rev_append found earlier))
           | None => inr (BadEntry b s words)
           end
  end.

Definition take_line p line : phase + matrix_refusal :=
  let words := words_of line in
  if negb (is_plain (line ++ [x0a])) then inr NotPlain
  else if negb (is_over_gf2 words) then inr OtherField
  else match p with
       | AtBanner => match banner_of line with Some b => inl (AtSizes b) | None => inr BadBanner end
       | _ => if is_data words then take_data p words else inl p
       end.

Definition start_matrix := InLine [] 0 AtBanner.

Definition read_matrix_byte (parser : matrix_parser) (b : byte) :=
  match parser with
  | InLine backwards length p =>
      if Byte.eqb b x0a
      then match take_line p (reverse backwards) with
           | inl p => InLine [] 0 p
           | inr cause => MatrixStopped cause
           end
      else match kind_of backwards b with
           | Forbidden cause => MatrixStopped (ForbiddenByte cause)
           | _ => if (length <? max_line_length)%uint63 then InLine (b :: backwards) (length + 1) p
                  else MatrixStopped LongLine
           end
  | MatrixStopped _ => parser
  end.

Definition finish_phase p : matrix + matrix_refusal :=
  match p with
  | InEntries b s k found =>
      let m := matrix_with b s [] in
      if k =? entry_count s then inl (Matrix (is_complex m) (height m) (width m) (reverse found))
      else inr (MissingEntries s k)
  | _ => inr NoSizes
  end.

Definition finish_matrix (parser : matrix_parser) : matrix + matrix_refusal :=
  match parser with
  | InLine backwards _ p =>
      match take_line p (reverse backwards) with inl p => finish_phase p | inr why => inr why end
  | MatrixStopped cause => inr cause
  end.

Definition parse_matrix (file : text) :=
  match finish_matrix (fold_left read_matrix_byte file start_matrix) with
  | inl m => Some m
  | inr _ => None
  end.

(* What the file means if these lines are still to come. *)
Definition meaning_after p (lines : list text) :=
  let data lines := filter is_data (map words_of lines) in
  match p with
  | AtBanner =>
      match banner_of (hd [] lines) with Some b => body_of b (data (tl lines)) | None => None end
  | AtSizes b => body_of b (data lines)
  | InEntries b s k earlier =>
      option_map (fun later => matrix_with b s (rev earlier :: later))
                 (entries_of b s k (data lines))
  end.

Lemma take_line_spec p line p' lines : take_line p line = inl p' ->
  is_allowed line = true /\ meaning_after p (line :: lines) = meaning_after p' lines.
Proof.
  unfold take_line, is_allowed. destruct (is_plain _), (is_over_gf2 _); try discriminate.
  cbn [negb]. intros H. split; [reflexivity|].
  destruct p as [|b|b s k earlier]; cbn [meaning_after hd tl map filter].
  { destruct (banner_of line); [now injection H as <-|discriminate]. }
  all: destruct (is_data _); [cbn [take_data] in H|now injection H as <-].
  - unfold body_of. cbn [hd tl]. destruct (sizes_of _ _); [|discriminate].
    destruct (_ <=? _); [now injection H as <-|discriminate].
  - cbn [entries_of]. destruct (k =? _), (entry_of _ _ _ _); try discriminate. injection H as <-.
    cbn [meaning_after]. destruct (entries_of _ _ _ _); [|reflexivity].
    unfold matrix_with. cbn [both option_map concat].
    now rewrite rev_append_rev, rev_app_distr, rev_involutive, app_assoc.
Qed.

Lemma finish_phase_spec p m : finish_phase p = inl m -> meaning_after p [] = Some m.
Proof.
  destruct p as [| |b s k found]; try discriminate.
  cbn [finish_phase meaning_after map filter entries_of]. destruct (k =? _); [|discriminate].
  intros [= <-]. unfold matrix_with. cbn [option_map concat]. now rewrite reverse_rev, app_nil_r.
Qed.

Lemma stays_stopped file cause :
  fold_left read_matrix_byte file (MatrixStopped cause) = MatrixStopped cause.
Proof. now induction file. Qed.

Lemma read_matrix_spec m file : forall backwards length p,
  finish_matrix (fold_left read_matrix_byte file (InLine backwards length p)) = inl m ->
  let lines := (rev backwards ++ hd [] (split [x0a] file)) :: tl (split [x0a] file) in
  forallb is_allowed lines = true /\ meaning_after p lines = Some m.
Proof.
  induction file as [|b file IH]; intros backwards length p;
    cbn [fold_left finish_matrix read_matrix_byte split one_of existsb]; rewrite reverse_rev;
    [|destruct (Byte.eqb b x0a)]; cbn [orb hd tl]; rewrite ?app_nil_r.
  - destruct (take_line _ _) eqn:E; [|discriminate]. intros H%finish_phase_spec. cbn [forallb].
    now destruct (take_line_spec _ _ _ [] E) as [-> ->].
  - destruct (take_line _ _) eqn:E; [|now rewrite stays_stopped]. intros H%IH.
    cbn [rev app] in H. rewrite <- split_parts in H. cbn [forallb].
    now destruct (take_line_spec _ _ _ (split [x0a] file) E) as [-> ->].
  - destruct (kind_of _ _), (length <? max_line_length)%uint63; rewrite ?stays_stopped;
      try discriminate; intros H%IH; cbn [rev] in H; now rewrite <- app_assoc in H.
Qed.

Theorem parse_matrix_spec file m : parse_matrix file = Some m -> matrix_of file = Some m.
Proof.
  unfold parse_matrix, matrix_of. destruct (finish_matrix _) eqn:E; intros [= <-].
  apply read_matrix_spec in E. cbn [rev app] in E. rewrite <- split_parts in E.
  now destruct E as [-> <-].
Qed.

(* The ones are inside the matrix, and its sizes leave machine integers plenty of room. *)
Definition is_inside m (one : Z * Z) := 1 <= fst one <= height m /\ 1 <= snd one <= width m.
Definition is_proper m := height m < 2 ^ 32 /\ width m < 2 ^ 32 /\ Forall (is_inside m) (ones m).

Lemma each_forall {A B} (read : A -> option B) (P : B -> Prop) items :
  (forall x y, read x = Some y -> P y) -> forall ys, each read items = Some ys -> Forall P ys.
Proof.
  intros H. induction items as [|x items IH]; [now intros ? [= <-]|]. rewrite each_cons.
  destruct (read x) eqn:E, (each read items); intros ? [= <-]. eauto.
Qed.

Lemma sizes_are_small b words s : sizes_of b words = Some s ->
  row_count s < 2 ^ 31 /\ column_count s < 2 ^ 31.
Proof.
  unfold sizes_of. destruct (each _ _) as [numbers|] eqn:E; [|now destruct (is_array b)].
  apply (each_forall _ (fun n => n < 2 ^ 31)) in E.
  - rewrite Forall_forall in E. destruct (is_array b), numbers as [|m [|n [|k []]]];
      intros [= <-]; split; apply E; cbn; auto.
  - unfold natural_of. intros w n. destruct (is_number w); [|discriminate].
    destruct (Z.ltb_spec (decimal w) 2147483648); now intros [= <-].
Qed.

Lemma only_complex_is_imaginary b words re :
  bits_of b words = Some [re; true] -> values b = Complex.
Proof.
  unfold bits_of. destruct (values b); try reflexivity;
    destruct (if is_array b then words else _) as [|v []]; try discriminate;
    [now destruct (bit_of v)|now destruct (real_bit_of v)].
Qed.

Lemma entry_is_inside b s k words found :
  entry_of b s k words = Some found -> Forall (is_inside (matrix_with b s [])) found.
Proof.
  unfold entry_of. destruct (place_of _ _ _ _) as [[|i [|j []]]|]; try discriminate.
  destruct (bits_of _ _) as [[|re [|im []]]|] eqn:E; try discriminate.
  destruct (_ && _) eqn:R; intros [= <-]. rewrite !andb_true_iff, !Z.leb_le in R.
  apply Forall_app. split; [destruct re|destruct im]; constructor; try constructor;
    cbn [matrix_with height width fst snd]; try lia.
  - destruct (values b); lia.
  - rewrite (only_complex_is_imaginary _ _ _ E). lia.
Qed.

Lemma entries_are_inside b s lines : forall k entries, entries_of b s k lines = Some entries ->
  Forall (is_inside (matrix_with b s [])) (concat entries).
Proof.
  induction lines as [|words lines IH]; intros k entries; cbn [entries_of].
  - destruct (k =? _); intros [= <-]. constructor.
  - destruct (entry_of _ _ _ _) eqn:E, (entries_of _ _ _ _) eqn:F; intros [= <-].
    apply Forall_app. eauto using entry_is_inside.
Qed.

Theorem matrices_are_proper file m : matrix_of file = Some m -> is_proper m.
Proof.
  unfold matrix_of, body_of. destruct (forallb _ _); [|discriminate].
  destruct (banner_of _) as [b|]; [|discriminate].
  destruct (sizes_of _ _) as [s|] eqn:S; [|discriminate]. apply sizes_are_small in S.
  destruct (entries_of _ _ _ _) eqn:E; intros [= <-]. apply entries_are_inside in E.
  repeat split; [..|exact E]; cbn [matrix_with height width]; destruct (values b); lia.
Qed.
