// Counters; see solver/core/statistics.h.
// clang-format off
XNF_COUNTER(decoder_rounds)
XNF_COUNTER(decoder_proposals)
