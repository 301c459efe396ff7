xnfkit_test(weights_test
  SOURCES branching_test.cc counters_test.cc minimize_test.cc program_test.cc user_counters_test.cc
  DEPS xnfkit_check xnfkit_solver_threads
  TOOLS xnf-check xnf-solve xnf-trim)
