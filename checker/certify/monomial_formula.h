// A polynomial system and its model as XNF, so that xnf-verify can test the model. Unlike the
// solver's encoding, this one is trusted to have no more models than the system, so it is plain.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/formula.h"
#include "formats/system.h"

namespace xnfkit::certify {

struct MonomialFormula {
  // Each monomial of degree 2 or more gets a variable, and each polynomial a clause.
  Formula formula;
  // They rise.
  std::vector<Variable> true_variables;

  // The model, on the variables that occur in `formula`: a system may skip millions.
  std::vector<int32_t> Literals() const;
};

// `true_variables` rise, and all others are false. Fails if the variables run out.
absl::StatusOr<MonomialFormula> EncodeMonomials(const PolynomialSystem& system,
                                                std::span<const Variable> true_variables);

}  // namespace xnfkit::certify
