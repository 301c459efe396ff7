// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(branching_nodes)
XNF_COUNTER(branching_proposals)
XNF_COUNTER(disjoint_cuts)
XNF_COUNTER(parity_gaps)
XNF_COUNTER(information_sets)
