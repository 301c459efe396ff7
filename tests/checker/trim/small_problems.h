// Random small formulas, and untidy refutations of them that owe nothing to the solver.
#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "formats/clause.h"
#include "formats/proof.h"

namespace xnfkit::trim {

struct SmallProblem {
  Variable variable_count = 0;
  std::vector<std::vector<PackedLineral>> clauses;
  // What each variable is called in the files.
  std::vector<Variable> names;

  std::string FormulaText() const;
};

// With repeated, dependent and constant linerals. Unless `keep_numbers`, the variables may be
// spread over several words.
SmallProblem DrawProblem(std::mt19937_64& random, Variable max_variables, bool keep_numbers);

// A tree of splits on random parities, in a scrambled basis, with unused steps, satisfied hints and
// hints after the conflict. `format` is kTrace, kLrup or kLrupBinary. Nothing if there is a model.
// `with_trees` puts copies in the place of some clauses. Each is an extended step whose table has
// the linerals of all its premises, of which only the first is used.
std::optional<std::string> Refute(const SmallProblem& problem, ProofFormat format,
                                  std::mt19937_64& random, bool with_trees = false);

}  // namespace xnfkit::trim
