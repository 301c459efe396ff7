// Rows of the option table; see solver/core/options.h.
// clang-format off
XNF_CHOICE(teamwork, Teamwork, kAuto, "auto|cubes|portfolio", "whether threads split the search or each attack all of it")
XNF_INTERVAL(solo_ticks, 10000000, 1, 1000000000000, "work done by one thread before the others start")
XNF_INTERVAL(probe_ticks, 300000, 1, 1000000000000, "work spent on a cube before it may be split")
XNF_INTERVAL(exchange_ticks, 10000000, 1, 1000000000000, "work between a thread's exchanges of short clauses")
XNF_INTERVAL(proof_chunk_words, 32768, 1, 1000000000, "proof that a thread collects before it writes")
XNF_INTEGER(share_glue, 4, 0, 15, "the Boolean engines of threads exchange lemmas up to this glue")
