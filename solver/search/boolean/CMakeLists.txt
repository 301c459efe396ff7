xnfkit_library(xnfkit_solver_boolean
  SOURCES analyzer.cc audit.cc boolean_engine.cc database.cc decider.cc eliminator.cc encoder.cc
          gates.cc gauss.cc inprocessor.cc occurrences.cc propagator.cc reduce.cc vivifier.cc
          walker.cc
  DEPS xnfkit_solver_core xnfkit_solver_simplify absl::flat_hash_map)
