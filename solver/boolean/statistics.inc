// Counters; see solver/core/statistics.h.
// clang-format off
