xnfkit_library(xnfkit_solver_simplify
  SOURCES affine_cover.cc circuit.cc clause_groups.cc congruence.cc dense_elimination.cc
          exactly_one_recovery.cc ../problem/open_clauses.cc ../problem/problem_model.cc sparse_elimination.cc
          ../problem/substitution.cc xor_recovery.cc
  DEPS xnfkit_solver_core absl::flat_hash_map)
