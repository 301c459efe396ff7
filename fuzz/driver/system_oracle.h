// What is judged of a polynomial system beyond what is of a formula.
#pragma once

#include <string>

#include "fuzz/driver/runner.h"

namespace xnfkit::fuzz {

// `instance` has a system, here and below. Reads its text, and compares each polynomial.
Judgement JudgeReading(const Instance& instance);

// The lines "c NAME = VALUE" of xnf-solve must repeat its "v" lines.
Judgement JudgeNamedModel(const Instance& instance, const std::string& output);

// `files.proof` is a verified trace. With its encoding mutated, xnf-check and xnf-trim must take it
// exactly if the encoding is still right.
Judgement JudgeMutants(const Runner& runner, const Instance& instance, const SolverFiles& files,
                       Depth depth, Tally& tally);

}  // namespace xnfkit::fuzz
