xnfkit_test(techniques_test
  SOURCES congruence_test.cc decoder_test.cc enumerator_test.cc gates_test.cc lifting_test.cc
          probing_test.cc recovery_test.cc stern_test.cc
  DEPS xnfkit_check xnfkit_generators xnfkit_solver_threads)
