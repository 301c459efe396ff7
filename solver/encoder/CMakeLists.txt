xnfkit_library(xnfkit_solver_encoder
  SOURCES encoder.cc factoring.cc groups.cc load.cc products.cc quadratic.cc
  DEPS xnfkit_solver_core absl::flat_hash_map)
