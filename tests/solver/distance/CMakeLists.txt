xnfkit_test(distance_test SOURCES ladder_test.cc light_vectors_test.cc DEPS xnfkit_solver_distance)

set(names codes certificate cluster)
if(XNFKIT_VERIFIED)
  list(APPEND names verified)
endif()
foreach(name IN LISTS names)
  xnfkit_script_test(distance_${name}_test SCRIPT ${name}_test.py
                     ENVIRONMENT XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
                     TOOLS xnf-check xnf-distance xnf-solve
                     READS examples/codes tests/solver/distance/harness.py)
endforeach()
add_dependencies(distance_cluster_test xnf-cluster xnf-cubes)
if(XNFKIT_VERIFIED)
  add_dependencies(distance_verified_test xnf-trim xnf-verify)
endif()
