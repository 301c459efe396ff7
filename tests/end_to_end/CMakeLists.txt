xnfkit_test(end_to_end_test SOURCES faults_test.cc files_test.cc library_test.cc
                                    library_weights_test.cc released_interface_test.cc
            DEPS xnfkit::xnfkit
            TOOLS xnf-certify xnf-check xnf-fuzz xnf-solve xnf-trim)
xnfkit_test(claims_test SOURCES claims_test.cc TOOLS xnf-certify xnf-check xnf-solve xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(claims_test xnf-verify)
endif()

set(environment XNFKIT_BUILD=${PROJECT_BINARY_DIR} CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER}
                "CFLAGS=${CMAKE_CXX_FLAGS}" "CXXFLAGS=${CMAKE_CXX_FLAGS}")
xnfkit_script_test(build_test SCRIPT build_test.py ENVIRONMENT ${environment} TOOLS xnf-solve)
xnfkit_script_test(installation_test SCRIPT installation_test.py ENVIRONMENT ${environment}
                   TOOLS xnfkit_products READS examples)
xnfkit_script_test(walls_test SCRIPT walls_test.py ENVIRONMENT ${environment}
                   READS checker common formats solver)
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  xnfkit_script_test(tools_alone_test SCRIPT tools_alone_test.py ENVIRONMENT ${environment})
  # CTest starts the long tests first.
  set_tests_properties(tools_alone_test PROPERTIES COST 100)
endif()
