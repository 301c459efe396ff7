// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_SWITCH(factor_sums, true, "encode polynomials as products of sums where that pays")
XNF_INTERVAL(factor_small_group, 32, 0, 1000000000, "monomials up to which factoring pays if it adds no product")
XNF_INTEGER(factor_percent, 30, 0, 1000, "for more monomials, the products that it may take for a hundred")
