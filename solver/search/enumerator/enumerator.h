// Where a few inputs determine all other variables, tries all their values, 512 at a time. If none
// is a model, it writes a proof with a case for each. It knows both prices in advance.
#pragma once

#include <memory>

#include "solver/search/searcher.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeEnumerator(Context& context, Simplifier& simplifier);

}  // namespace xnfkit::solver
