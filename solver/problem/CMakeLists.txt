xnfkit_library(xnfkit_solver_problem
  SOURCES gate_prover.cc limit.cc open_clauses.cc problem_model.cc restoration.cc
          substitution.cc window.cc
  DEPS xnfkit_solver_core)
