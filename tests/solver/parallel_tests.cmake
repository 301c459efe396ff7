xnfkit_test(parallel_test
  SOURCES parallel_cubes_test.cc parallel_driver_test.cc parallel_threads_test.cc
  DEPS xnfkit_solver_threads xnfkit_generators
  TOOLS xnf-check xnf-cluster xnf-cubes xnf-trim)

# They test the schedulers, which sanitizers do not reach, so one preset is enough.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  foreach(name IN ITEMS parallel_slurm_test parallel_ssh_test)
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_LIST_DIR}/${name}.sh
                                  ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
  endforeach()
endif()
