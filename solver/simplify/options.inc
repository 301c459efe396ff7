// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_INTERVAL(dense_pivot_work, 512, 1, 1000000000000, "entries that a level-0 pivot must change before dense elimination is considered")
XNF_INTERVAL(root_poll_interval, 20000, 1, 1000000000, "work at level 0 between looks at the limits")
XNF_SWITCH(recover_xors, true, "recover XORs that are written as clauses")
XNF_SWITCH(recover_linear_clauses, true, "with that, recover other linear clauses from their expansion")
XNF_SWITCH(recover_exactly_one, true, "derive the parity of each exactly-one constraint")
XNF_INTERVAL(root_sweeps, 8, 1, 1000000, "rounds of level-0 propagation before it sets up watches")
XNF_SWITCH(merge_gates, true, "derive that gates with equal inputs have equal outputs")
XNF_SWITCH(find_tables, true, "find the gates that are small tables, such as multiplexers and S-boxes")
XNF_SWITCH(drop_unread_gates, true, "take out the gates whose outputs nothing reads")
XNF_SWITCH(recover_counters, true, "prove the bound of a counter among the clauses, in an extended proof")
XNF_SWITCH(totalizers, true, "encode a bound as a totalizer where that is affordable, and not by adders")
XNF_SWITCH(pair_terms, true, "count only once two terms of a bound of which one must be true")
