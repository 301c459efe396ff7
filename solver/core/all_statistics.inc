// Expands every counter, then forgets the macro. See statistics.h.
// clang-format off
XNF_COUNTER(conflicts)
XNF_COUNTER(decisions)
XNF_COUNTER(propagations)
XNF_COUNTER(restarts)
XNF_COUNTER(lemmas)
XNF_COUNTER(definitions)
XNF_COUNTER(shared_clauses)
#include "solver/search/boolean/statistics.inc"
#include "solver/search/branching/statistics.inc"
#include "solver/search/decoder/statistics.inc"
#include "solver/search/enumerator/statistics.inc"
#include "solver/threads/statistics.inc"
#include "solver/search/parity/statistics.inc"
#include "solver/simplify/statistics.inc"
// clang-format on

#undef XNF_COUNTER
