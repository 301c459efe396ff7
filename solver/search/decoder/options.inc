// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_SWITCH(decode, true, "try information-set decoding where parities meet a bound on true literals")
