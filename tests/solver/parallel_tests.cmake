# A program of its own, since it is all that the preset tsan builds.
xnfkit_test(threads_test SOURCES parallel_threads_test.cc
            DEPS xnfkit_solver_threads xnfkit_generators TOOLS xnf-check)

xnfkit_test(parallel_test
  SOURCES parallel_cubes_test.cc parallel_driver_test.cc parallel_extended_test.cc
          parallel_minimum_test.cc
  DEPS xnfkit_solver_threads xnfkit_generators
  TOOLS xnf-check xnf-cluster xnf-cluster-manual xnf-cubes xnf-trim xnf-verify)

# They test the schedulers, which sanitizers do not reach, so one preset is enough.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  foreach(name IN ITEMS parallel_slurm_test parallel_ssh_test)
    xnfkit_script_test(${name} SCRIPT ${name}.sh ARGUMENTS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                       READS solver/cluster solver/cubes tests/solver/parallel_hosts.sh)
    set_tests_properties(${name} PROPERTIES TIMEOUT 300 COST 50)
  endforeach()
endif()
