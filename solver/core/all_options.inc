// Expands every option row, then forgets the row macros. See options.h.
// clang-format off
XNF_CHOICE(engine, EngineChoice, kAuto, "auto|parity|boolean", "which engine searches")
XNF_SWITCH(compact, true, "substitute level-0 units away")
XNF_SWITCH(share, true, "let the engines share short clauses")
XNF_INTERVAL(turn_ticks, 2000000, 1, 1000000000000, "work in an engine's first turn")
XNF_INTERVAL(parity_columns, 4000, 0, 1000000, "free variables beyond which auto leaves out the parity engine")
XNF_SWITCH(shorten, true, "shorten a clause that blocks the last model")
XNF_SWITCH(list_cosets, true, "list the models that differ in unconstrained directions without search")
XNF_INTERVAL(list_cell, 64, 2, 1000000000, "models that a list blocks before it splits their cell")
#include "solver/search/boolean/options.inc"
#include "solver/search/branching/options.inc"
#include "solver/search/decoder/options.inc"
#include "solver/search/enumerator/options.inc"
#include "solver/threads/options.inc"
#include "solver/search/parity/options.inc"
#include "solver/simplify/options.inc"
#include "solver/encoder/options.inc"
// clang-format on

#undef XNF_SWITCH
#undef XNF_CHOICE
#undef XNF_REAL
#undef XNF_INTEGER
#undef XNF_INTERVAL
