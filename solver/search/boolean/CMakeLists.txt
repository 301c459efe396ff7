xnfkit_library(xnfkit_solver_boolean
  SOURCES analyzer.cc audit.cc boolean_engine.cc database.cc decider.cc eliminator.cc encoder.cc
          gates.cc gauss.cc inprocessor.cc late_engine.cc occurrences.cc propagator.cc reduce.cc
          vivifier.cc walker.cc
  DEPS xnfkit_solver_search)
