xnfkit_test(root_test SOURCES root_test.cc DEPS xnfkit_solver_root xnfkit_solver_standard_proof
            TOOLS xnf-check)
