find_package(hwy REQUIRED)

xnfkit_library(xnfkit_solver_parity
  SOURCES activity.cc clause_blocks.cc columns.cc intersection.cc matrix_fit.cc matrix_kernel.cc
          parity_engine.cc prober.cc retention.cc search.cc simd.cc word_kernel.cc
  DEPS xnfkit_solver_search hwy::hwy)
# Leaves AVX-512, AVX2 and the baseline. Scalable vectors would not have a fixed number of lanes.
target_compile_definitions(xnfkit_solver_parity PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Highway includes each of these again for every instruction set.
set_source_files_properties(matrix_kernel.cc word_kernel.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
