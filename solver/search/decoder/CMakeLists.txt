xnfkit_library(xnfkit_solver_decoder
  SOURCES decoder.cc information_sets.cc unit_propagation.cc weight_bound.cc
  DEPS xnfkit_solver_boolean)
