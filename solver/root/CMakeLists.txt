xnfkit_library(xnfkit_solver_root
  SOURCES dense_elimination.cc root_formula.cc sparse_elimination.cc substitution.cc
  DEPS xnfkit_solver_core absl::flat_hash_map)
