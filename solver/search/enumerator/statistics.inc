// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(enumerator_inputs)
XNF_COUNTER(enumerator_blocks)
XNF_COUNTER(enumerator_cases)
