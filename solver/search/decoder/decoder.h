// Looks for a model where parities meet a bound on the number of true literals, as in decoding or
// in learning a noisy parity. Information-set decoding proposes values that meet both, and a
// Boolean engine, under those as assumptions, completes or rejects them. So it needs no proof steps
// of its own, and a wrong guess at the bound only wastes its share of the work.
#pragma once

#include <memory>

#include "solver/search/searcher.h"
#include "solver/simplify/simplifier.h"

namespace xnfkit::solver {

std::unique_ptr<Searcher> MakeDecoder(Context& context, Simplifier& simplifier);

}  // namespace xnfkit::solver
