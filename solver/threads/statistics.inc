// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(cube_splits)
XNF_COUNTER(clauses_for_other_threads)
XNF_COUNTER(clauses_from_other_threads)
XNF_COUNTER(proof_lock_microseconds)
XNF_COUNTER(proof_write_microseconds)
XNF_COUNTER(thread_idle_microseconds)
