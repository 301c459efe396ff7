// Rows of the option table; see solver/core/options.h.
// clang-format off
