xnfkit_library(xnfkit_solver_root
  SOURCES affine_cover.cc circuit.cc clause_groups.cc congruence.cc dense_elimination.cc
          exactly_one_recovery.cc open_clauses.cc root_formula.cc sparse_elimination.cc
          substitution.cc xor_recovery.cc
  DEPS xnfkit_solver_core absl::flat_hash_map)
