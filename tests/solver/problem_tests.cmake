xnfkit_test(problem_test SOURCES problem_test.cc
            DEPS xnfkit_solver_simplify xnfkit_solver_standard_proof TOOLS xnf-check)
