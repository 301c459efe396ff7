xnfkit_test(boolean_engine_test
  SOURCES boolean_engine_test.cc
  DEPS xnfkit_solver_boolean
  TOOLS xnf-check)
