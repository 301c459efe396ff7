xnfkit_library(xnfkit_solver_enumerator
  SOURCES circuit.cc enumerator.cc inputs.cc model_search.cc planner.cc products.cc
          quadratic_filter.cc refutation.cc simulation.cc
  DEPS xnfkit_solver_simplify)
