#!/bin/sh
# faulty_solver.sh FAULT XNF-SOLVE FORMULA [PROOF]
# A solver with one fault, which shows only on some formulas.
fault=$1
solver=$2
formula=$3

has_long_clause() {
  grep -Eq '^(-?[0-9+]+ ){3}' "$formula"
}

case $fault in
  wrong-unsat)
    # Forgets all but the first two linerals of a clause.
    sed -E 's/^(-?[0-9+]+ [-0-9+]+) .* 0$/\1 0/' "$formula" | "$solver" -q -n
    ;;
  long-sum)
    # Refutes whatever has a lineral of three variables, and gives up on the rest.
    if grep -Eq '\+-?[0-9]+\+' "$formula"; then echo 's UNSATISFIABLE'; else echo 's UNKNOWN'; fi
    ;;
  empty-drat)
    # Claims the empty clause at once.
    echo 0 >"$4"
    exec "$solver" -q "$formula"
    ;;
  unused-lemma)
    # A true refutation of (1 2) (1 -2) (-1 2) (-1 -2), after a lemma that is neither RUP nor RAT.
    printf '3 4 0\n1 0\n0\n' >"$4"
    exec "$solver" -q "$formula"
    ;;
  wrong-model)
    "$solver" -q "$formula" | sed -E '/^v/s/ 3 / -3 /'
    ;;
  broken-proof)
    # Loses the first hint of each step that has several.
    "$solver" -q --proof-format=lrup "$formula" "$4.whole"
    code=$?
    sed -E 's/ 0 [0-9]+ ([1-9])/ 0 \1/' "$4.whole" >"$4"
    rm "$4.whole"
    exit $code
    ;;
  all-false)
    # Takes the assignment of zeros for an optimum, with no o line.
    printf 's OPTIMUM FOUND\nv 0\n'
    exit 30
    ;;
  no-bounds)
    grep -v '^k' "$formula" | sed 's/^p knf/p xnf/' | "$solver" -q
    ;;
  crash)
    if has_long_clause; then kill -ABRT $$; fi
    exec "$solver" -q "$formula"
    ;;
  hang)
    # Leaves the id of a child of its own in the file given as PROOF.
    sleep 1000 &
    echo $! >>"$4"
    wait
    ;;
  garbage)
    echo 's SATISFIABLE'
    echo 'v 1 two 0'
    ;;
  mismatch)
    echo 's UNSATISFIABLE'
    exit 10
    ;;
  picky)
    # Crashes under one of its options.
    shift 2
    case " $* " in
      ' --list-options ')
        printf 'tidy\tswitch\ttrue\tfalse\ttrue\t\nmode\tchoice\ta\ta|b\t\t\n'
        printf 'pause\tinterval\t5000\t1\t9999\t\n'
        ;;
      *' --no-tidy '*) exit 3 ;;
      *) echo 's UNKNOWN' ;;
    esac
    ;;
esac
