xnfkit_library(xnfkit_solver_enumerator
  SOURCES circuit.cc closure.cc diagram.cc enumerator.cc inputs.cc model_search.cc offer.cc
          planner.cc quadratic_filter.cc refutation.cc simulation.cc
  DEPS xnfkit_solver_search)
