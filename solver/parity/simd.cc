#include "solver/parity/simd.h"

#include "hwy/targets.h"

namespace xnfkit::solver::parity {

SimdTarget UsableTarget(SimdTarget wanted) {
  static const int64_t supported = hwy::SupportedTargets() & HWY_TARGETS;
  if (wanted <= SimdTarget::kAvx512 && (supported & HWY_AVX3) != 0) return SimdTarget::kAvx512;
  if (wanted <= SimdTarget::kAvx2 && (supported & HWY_AVX2) != 0) return SimdTarget::kAvx2;
  return SimdTarget::kPortable;
}

std::string_view NameOf(SimdTarget target) {
  switch (target) {
    case SimdTarget::kAvx512:
      return "AVX-512";
    case SimdTarget::kAvx2:
      return "AVX2";
    default:
      return "portable code";
  }
}

}  // namespace xnfkit::solver::parity
