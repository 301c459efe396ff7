// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(root_propagations)
XNF_COUNTER(root_eliminated_variables)
XNF_COUNTER(root_dense_rows)
XNF_COUNTER(recovered_xors)
XNF_COUNTER(recovered_linear_clauses)
XNF_COUNTER(recovered_exactly_ones)
XNF_COUNTER(merged_gates)
XNF_COUNTER(gates)
XNF_COUNTER(unread_gates)
XNF_COUNTER(recovered_counters)
XNF_COUNTER(counter_clauses)
