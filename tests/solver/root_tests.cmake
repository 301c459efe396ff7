xnfkit_test(root_test SOURCES root_test.cc DEPS xnfkit_solver_root xnfkit_solver_standard_proof
            TOOLS xnf-check)
xnfkit_test(parallel_test SOURCES parallel_test.cc DEPS xnfkit_solver_threads xnfkit_generators
            TOOLS xnf-check xnf-cubes xnf-trim)

add_test(NAME parallel_slurm_test COMMAND ${CMAKE_CURRENT_LIST_DIR}/parallel_slurm_test.sh
                                          ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
set_tests_properties(parallel_slurm_test PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
