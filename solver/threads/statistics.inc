// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(cube_splits)
XNF_COUNTER(clauses_from_other_threads)
