// Delta debugging of a failing test case.
#pragma once

#include <functional>

#include "fuzz/driver/records.h"

namespace xnfkit::fuzz {

enum class Attempt { kStillFails, kPasses, kGiveUp };

// Removes options, clauses, variables, linerals, and single occurrences of variables, or
// equations, terms and factors, for as long
// as `attempt` says that the result still fails. `test_case` must fail.
TestCase Shrink(TestCase test_case, const std::function<Attempt(const TestCase&)>& attempt);

}  // namespace xnfkit::fuzz
