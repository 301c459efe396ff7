(* A machine word as a sum over GF(2). Bit 0 is the constant 1, and in block b the bits 1 to 62
   are the variables 62 b to 62 b + 61. *)
From Coq Require Import Bool Lia ZArith Uint63.
Local Open Scope uint63_scope.

Definition of_bool (b : bool) := if b then 1 else 0.

Definition block_of variable := variable / 62.
Definition word_of negated variable := (1 << (variable mod 62 + 1)) lxor of_bool negated.

Definition fold_half x shift := x lxor (x >> shift).

(* 1 if an odd number of bits are set, else 0. *)
Definition parity x :=
  fold_half (fold_half (fold_half (fold_half (fold_half (fold_half x 32) 16) 8) 4) 2) 1 land 1.

(* [word] if bit [position] of [x] is set, else 0. A branch here would be guessed wrong half of
   the time. *)
Definition select x position word := word land (0 - ((x >> position) land 1)).

(* The position of the lowest set bit, again without a branch. Nothing is proved about it. *)
Definition lowest_position x :=
  let x := (x land (0 - x)) - 1 in
  let x := x - ((x >> 1) land 0x1555555555555555) in
  let x := (x land 0x3333333333333333) + ((x >> 2) land 0x3333333333333333) in
  (((x + (x >> 4)) land 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56.

Local Open Scope Z_scope.

(* Decides an equation between Boolean terms by trying all values of its atoms. *)
Ltac boolean :=
  let rec split_atom t :=
    lazymatch t with
    | true => fail | false => fail
    | xorb ?x ?y => first [split_atom x | split_atom y]
    | andb ?x ?y => first [split_atom x | split_atom y]
    | orb ?x ?y => first [split_atom x | split_atom y]
    | negb ?x => split_atom x
    | _ => generalize t; intros []
    end in
  repeat match goal with |- ?x = ?y => first [split_atom x | split_atom y] end; reflexivity.

Definition bit_at (w : int) (i : Z) := Z.testbit (to_Z w) i.

Fixpoint xor_below (n : nat) (f : Z -> bool) :=
  match n with O => false | S k => xorb (xor_below k f) (f (Z.of_nat k)) end.

(* The sum of the columns [c i] whose bits are set in [w]. *)
Definition dot (c : Z -> bool) w := xor_below 64 (fun i => bit_at w i && c i).

Definition column (a : Z -> bool) block i := if i =? 0 then true else a (62 * to_Z block + i - 1).
Definition word_value a block w := dot (column a block) w.

Lemma xor_below_ext n f g : (forall i, 0 <= i -> f i = g i) -> xor_below n f = xor_below n g.
Proof. intros H. induction n; cbn [xor_below]; [|rewrite IHn, H by lia]; reflexivity. Qed.

Lemma xor_below_xorb n f g :
  xor_below n (fun i => xorb (f i) (g i)) = xorb (xor_below n f) (xor_below n g).
Proof. induction n; cbn [xor_below]; [|rewrite IHn]; boolean. Qed.

Lemma xor_below_plus m n f :
  xor_below (m + n) f = xorb (xor_below n f) (xor_below m (fun i => f (i + Z.of_nat n))).
Proof. induction m; cbn [xor_below plus]; [|rewrite IHm, Nat2Z.inj_add]; boolean. Qed.

Lemma xor_below_single n p f :
  0 <= p -> xor_below n (fun i => (p =? i) && f i) = (p <? Z.of_nat n) && f p.
Proof.
  intros. induction n; cbn [xor_below].
  - destruct (Z.ltb_spec p (Z.of_nat 0)); [lia|reflexivity].
  - rewrite IHn.
    destruct (Z.ltb_spec p (Z.of_nat n)), (Z.ltb_spec p (Z.of_nat (S n))),
      (Z.eqb_spec p (Z.of_nat n)); try lia; subst; boolean.
Qed.

Lemma bit_at_lxor x y i : bit_at (x lxor y) i = xorb (bit_at x i) (bit_at y i).
Proof. unfold bit_at. rewrite lxor_spec'. apply Z.lxor_spec. Qed.

Lemma bit_at_land x y i : bit_at (x land y) i = bit_at x i && bit_at y i.
Proof. unfold bit_at. rewrite land_spec'. apply Z.land_spec. Qed.

Lemma bit_at_lor x y i : bit_at (x lor y) i = bit_at x i || bit_at y i.
Proof. unfold bit_at. rewrite lor_spec'. apply Z.lor_spec. Qed.

Lemma bit_at_0 i : bit_at 0 i = false.
Proof. apply Z.testbit_0_l. Qed.

Lemma bit_at_single p i : 0 <= i -> bit_at (1 << p) i = (to_Z p =? i) && (i <? 63).
Proof.
  intros. pose proof (to_Z_bounded p). unfold bit_at.
  rewrite lsl_spec, to_Z_1, Z.mul_1_l. change wB with (2 ^ 63).
  rewrite Z.testbit_mod_pow2, Z.pow2_bits_eqb by lia. apply andb_comm.
Qed.

Lemma dot_lxor c x y : dot c (x lxor y) = xorb (dot c x) (dot c y).
Proof.
  unfold dot. rewrite <- xor_below_xorb. apply xor_below_ext. intros.
  rewrite bit_at_lxor. boolean.
Qed.

Lemma dot_0 c : dot c 0 = false.
Proof. change 0%uint63 with (0 lxor 0)%uint63. rewrite dot_lxor. apply xorb_nilpotent. Qed.

Lemma dot_single c p : to_Z p < 63 -> dot c (1 << p) = c (to_Z p).
Proof.
  intros. pose proof (to_Z_bounded p). unfold dot.
  rewrite (xor_below_ext _ _ (fun i => (to_Z p =? i) && ((i <? 63) && c i)))
    by (intros; rewrite bit_at_single by assumption; boolean).
  rewrite xor_below_single, !(proj2 (Z.ltb_lt _ _)) by lia. reflexivity.
Qed.

(* A word with at most one bit set has the value of that bit's column. *)
Lemma single_column c p i :
  0 <= i -> bit_at (1 << p) i && c i = bit_at (1 << p) i && dot c (1 << p).
Proof.
  intros. rewrite bit_at_single by assumption.
  destruct (Z.eqb_spec (to_Z p) i), (Z.ltb_spec i 63); try reflexivity.
  subst. now rewrite dot_single.
Qed.

Lemma low_bit x : (x land 1)%uint63 = of_bool (bit_at x 0).
Proof.
  apply to_Z_inj. rewrite land_spec'. change (to_Z 1) with (Z.ones 1).
  rewrite Z.land_ones, <- Z.bit0_mod by lia. unfold bit_at. now destruct (Z.testbit _ 0).
Qed.

Lemma at_most_one w : (w <=? 1)%uint63 = true -> exists b, w = of_bool b.
Proof.
  rewrite leb_spec, to_Z_1. pose proof (to_Z_bounded w). intros.
  assert (to_Z w = 0 \/ to_Z w = 1) as [|] by lia; [exists false|exists true]; now apply to_Z_inj.
Qed.

Lemma select_spec x position word :
  select x position word = 0%uint63 \/ select x position word = word.
Proof.
  unfold select. rewrite low_bit. destruct (bit_at _ 0); [right|left; apply land0_r].
  apply to_Z_inj. rewrite land_spec'. change (to_Z (0 - of_bool true)) with (Z.ones 63).
  rewrite Z.land_ones by lia. apply Z.mod_small, to_Z_bounded.
Qed.

Lemma fold_half_spec n shift x :
  to_Z shift = Z.of_nat n ->
  xor_below n (bit_at (fold_half x shift)) = xor_below (n + n) (bit_at x).
Proof.
  intros E. rewrite xor_below_plus, <- xor_below_xorb. apply xor_below_ext. intros.
  unfold fold_half. rewrite bit_at_lxor. unfold bit_at.
  now rewrite lsr_spec, E, Z.div_pow2_bits by lia.
Qed.

Lemma parity_spec x : parity x = of_bool (xor_below 64 (bit_at x)).
Proof.
  unfold parity. rewrite low_bit. f_equal.
  rewrite <- (fold_half_spec 32 32), <- (fold_half_spec 16 16), <- (fold_half_spec 8 8),
    <- (fold_half_spec 4 4), <- (fold_half_spec 2 2), <- (fold_half_spec 1 1) by reflexivity.
  symmetry. apply xorb_false_l.
Qed.

Lemma position_spec v : to_Z (v mod 62 + 1) = to_Z v mod 62 + 1.
Proof.
  pose proof (Z.mod_pos_bound (to_Z v) 62 eq_refl). rewrite add_spec, mod_spec. apply Z.mod_small.
  change (0 <= to_Z v mod 62 + 1 < 2 ^ 63). lia.
Qed.

Section Values.
  Variable a : Z -> bool.

  Lemma word_value_lxor b x y :
    word_value a b (x lxor y) = xorb (word_value a b x) (word_value a b y).
  Proof. apply dot_lxor. Qed.

  Lemma word_value_0 b : word_value a b 0 = false.
  Proof. apply dot_0. Qed.

  Lemma word_value_1 b : word_value a b 1 = true.
  Proof. exact (dot_single (column a b) 0 eq_refl). Qed.

  Lemma word_value_of_bool b x : word_value a b (of_bool x) = x.
  Proof. destruct x; [apply word_value_1|apply word_value_0]. Qed.

  Lemma word_value_literal negated v :
    word_value a (block_of v) (word_of negated v) = xorb negated (a (to_Z v)).
  Proof.
    unfold word_of. rewrite word_value_lxor, word_value_of_bool, xorb_comm. f_equal.
    pose proof (Z.mod_pos_bound (to_Z v) 62 eq_refl). pose proof (Z.div_mod (to_Z v) 62).
    pose proof (position_spec v) as E.
    unfold word_value. rewrite dot_single by lia. unfold column, block_of.
    rewrite E, div_spec. change (to_Z 62) with 62.
    destruct (Z.eqb_spec (to_Z v mod 62 + 1) 0); [lia|f_equal; lia].
  Qed.

  (* If [ones] marks those of the [fixed] columns that are 1, their sum is a count of bits. *)
  Lemma word_value_fixed b fixed ones w :
    (forall i, 0 <= i -> bit_at fixed i && column a b i = bit_at ones i) ->
    word_value a b (parity (w land ones)) = word_value a b (w land fixed).
  Proof.
    intros H. rewrite parity_spec, word_value_of_bool. apply xor_below_ext. intros.
    rewrite !bit_at_land, <- H by assumption. apply andb_assoc.
  Qed.
End Values.

Lemma word_value_ext a a' b w :
  (forall i, 1 <= i <= 62 -> bit_at w i = true -> column a b i = column a' b i) ->
  word_value a b w = word_value a' b w.
Proof.
  intros H. apply xor_below_ext. intros i Hi. destruct (bit_at w i) eqn:E; [|reflexivity].
  destruct (Z.eq_dec i 0) as [->|]; [reflexivity|]. apply H; [|exact E].
  destruct (Z.le_gt_cases i 62); [lia|]. unfold bit_at in E.
  rewrite <- (Z.mod_small _ (2 ^ 63) (to_Z_bounded w)), Z.mod_pow2_bits_high in E by lia.
  discriminate.
Qed.

Global Opaque word_value.
