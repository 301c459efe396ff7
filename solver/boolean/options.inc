// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_SWITCH(boolean_eliminate, true, "Boolean engine: eliminate atoms and subsume clauses")
XNF_SWITCH(boolean_gauss, true, "Boolean engine: Gauss-Jordan propagation while it pays")
XNF_SWITCH(boolean_minimize, true, "Boolean engine: minimise learned clauses")
XNF_SWITCH(boolean_rephase, true, "Boolean engine: reset the phases now and then")
XNF_SWITCH(boolean_restarts, true, "Boolean engine: restart, in focused and stable mode by turns")
XNF_SWITCH(boolean_vivify, true, "Boolean engine: vivify learned clauses")
XNF_SWITCH(boolean_walk, true, "Boolean engine: improve the phases by local search")
XNF_INTEGER(boolean_cut, 5, 3, 64, "Boolean engine: cut parities into pieces of this many atoms")
XNF_INTERVAL(boolean_whole, 10, 4, 1000000000, "Boolean engine: in lists and the library, do not cut parities of this many atoms or more")
XNF_INTEGER(boolean_expand, 4, 0, 6, "Boolean engine: turn parities up to this size into clauses")
XNF_INTERVAL(boolean_interval, 1000, 1, 1000000, "Boolean engine: conflicts that its schedules scale with")
XNF_INTERVAL(boolean_jump_limit, 100, 1, 1000000000, "Boolean engine: undo one level instead of more than this many")
