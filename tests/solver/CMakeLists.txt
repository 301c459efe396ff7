include(problem_tests.cmake)
include(boolean_tests.cmake)
include(encoder_tests.cmake)
include(parallel_tests.cmake)

xnfkit_test(parity_kernel_test SOURCES parity_kernel_test.cc DEPS xnfkit_solver_parity)
xnfkit_test(progress_lines_test
  SOURCES progress_lines_test.cc ../../solver/cli/progress_lines.cc DEPS xnfkit_solver_core)
xnfkit_test(schedule_test SOURCES schedule_test.cc DEPS xnfkit_solver_schedule)
xnfkit_test(solver_core_test SOURCES core_test.cc DEPS xnfkit_solver_search)
xnfkit_test(solver_test
  SOURCES solver_test.cc
  DEPS xnfkit_solver xnfkit_check xnfkit_trim xnfkit_generators
  TOOLS xnf-solve)
xnfkit_test(incremental_test SOURCES incremental_test.cc DEPS xnfkit_solver)
xnfkit_test(solve_program_test SOURCES foreign_flags_test.cc solve_program_test.cc
            TOOLS xnf-check xnf-solve xnf-trim)
add_subdirectory(python)
add_subdirectory(weights)
add_subdirectory(distance)
