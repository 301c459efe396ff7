// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_INTEGER(factor_percent, 100, 0, 100000, "factor polynomials if that takes at most this share of a product for each monomial")
XNF_INTEGER(product_clauses, 0, 0, 5, "experiment")
XNF_INTEGER(encoder_x, 0, 0, 1000, "experiment")
