xnfkit_library(xnfkit_solver_decoder
  SOURCES decoder.cc information_sets.cc
  DEPS xnfkit_solver_boolean)
