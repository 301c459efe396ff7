// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_SWITCH(branch_and_bound, true, "search the terms of a bound by branch and bound, in an extended proof")
XNF_SWITCH(disjoint_cuts, true, "bound that search by odd sums of parities that share no term")
XNF_SWITCH(information_sets, true, "search them by information sets too, as suits dense parities")
XNF_SWITCH(parity_gaps, true, "lower its limit where the parities fix whether the count is odd")
XNF_INTERVAL(tree_numbers, 100000, 1, 10000000, "numbers after which a part of its tree becomes a lemma")
