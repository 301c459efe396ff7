xnfkit_library(xnfkit_solver_standard_proof
  SOURCES standard_proof.cc traced_system.cc
  DEPS xnfkit_solver_core absl::flat_hash_map absl::strings)
