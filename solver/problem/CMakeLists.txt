xnfkit_library(xnfkit_solver_problem
  SOURCES count.cc gate_prover.cc open_clauses.cc problem_model.cc restoration.cc
          substitution.cc window.cc
  DEPS xnfkit_solver_core)
