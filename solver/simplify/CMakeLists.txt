xnfkit_library(xnfkit_solver_simplify
  SOURCES bounds/bound_finder.cc bounds/unit_propagation.cc counters/adder_counter.cc
          counters/counter.cc counters/full_count.cc counters/tally.cc counters/unary_counter.cc
          counters/short_clauses.cc counters/user_adder_finder.cc counters/user_adder_proof.cc
          counters/user_bound.cc counters/user_counter_finder.cc counters/user_counter_proof.cc gates/atom_clauses.cc
          gates/cnf_products.cc gates/conditional_equations.cc gates/congruence.cc
          gates/directions.cc gates/gate_finder.cc gates/lifting.cc gates/normal_form.cc
          gates/resolvents.cc gates/tables.cc gates/unread_gates.cc gates/xnf_products.cc
          parities/affine_cover.cc parities/clause_groups.cc parities/dense_elimination.cc
          parities/exactly_one_recovery.cc parities/sparse_elimination.cc parities/xor_recovery.cc
          propagation.cc simplifier.cc
  DEPS xnfkit_solver_problem)
