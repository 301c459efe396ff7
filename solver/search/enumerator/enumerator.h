// Where a few inputs determine all other variables, tries all their values, 512 at a time. If none
// is a model, it offers a proof with a case for each. Both prices are known in advance, so it waits
// until the searches have spent a part of them.
#pragma once

#include <memory>

#include "solver/core/specialist.h"
#include "solver/problem/problem_model.h"

namespace xnfkit::solver {

std::unique_ptr<Specialist> MakeEnumerator(Context& context, const ProblemModel& problem);

}  // namespace xnfkit::solver
