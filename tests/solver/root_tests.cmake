xnfkit_test(root_test SOURCES root_test.cc DEPS xnfkit_solver_simplify xnfkit_solver_standard_proof
            TOOLS xnf-check)
