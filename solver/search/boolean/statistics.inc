// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(boolean_conflicts)
XNF_COUNTER(boolean_deleted_clauses)
XNF_COUNTER(boolean_eliminated_atoms)
XNF_COUNTER(boolean_flips)
XNF_COUNTER(boolean_gauss_conflicts)
XNF_COUNTER(boolean_gauss_propagations)
XNF_COUNTER(boolean_restored_atoms)
XNF_COUNTER(boolean_subsumed_clauses)
XNF_COUNTER(boolean_vivified_clauses)
