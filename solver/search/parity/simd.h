// The choice among the instruction sets that the kernels are compiled for.
#pragma once

#include <string_view>
#include <type_traits>

#include "solver/core/options.h"

namespace xnfkit::solver::parity {

// The best target, no better than `wanted`, that this build and this processor have.
SimdTarget UsableTarget(SimdTarget wanted);
std::string_view NameOf(SimdTarget target);

// The arguments are one function as compiled for each target, null where it was not.
template <typename Function>
Function* ForTarget(SimdTarget wanted, std::type_identity_t<Function*> avx512,
                    std::type_identity_t<Function*> avx2, Function* portable) {
  const SimdTarget target = UsableTarget(wanted);
  if (target == SimdTarget::kAvx512 && avx512 != nullptr) return avx512;
  if (target == SimdTarget::kAvx2 && avx2 != nullptr) return avx2;
  return portable;
}

}  // namespace xnfkit::solver::parity
