xnfkit_library(xnfkit_solver_decoder
  SOURCES decoder.cc hunt.cc plan.cc screen.cc stern.cc systematic_code.cc
  DEPS xnfkit_solver_boolean)
