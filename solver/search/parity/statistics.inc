// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(parity_conflicts)
XNF_COUNTER(parity_lemma_rows)
XNF_COUNTER(parity_hints)
XNF_COUNTER(parity_deleted)
XNF_COUNTER(parity_compactions)
XNF_COUNTER(parity_gate_resolvents)
XNF_COUNTER(parity_lifted_clauses)
XNF_COUNTER(parity_probes)
XNF_COUNTER(parity_probed_units)
