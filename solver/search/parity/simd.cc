#include "solver/search/parity/simd.h"

#include "hwy/detect_targets.h"

namespace xnfkit::solver::parity {

namespace {

// Highway's own detection is in its shared library, which takes milliseconds to load.
bool HasAvx2() {
#if HWY_TARGETS & HWY_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
         __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma") &&
         __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul");
#else
  return false;
#endif
}

bool HasAvx512() {
#if HWY_TARGETS & HWY_AVX3
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
#else
  return false;
#endif
}

}  // namespace

SimdTarget UsableTarget(SimdTarget wanted) {
  if (wanted <= SimdTarget::kAvx512 && HasAvx512()) return SimdTarget::kAvx512;
  if (wanted <= SimdTarget::kAvx2 && HasAvx2()) return SimdTarget::kAvx2;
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
