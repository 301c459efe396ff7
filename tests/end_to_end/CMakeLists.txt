xnfkit_test(end_to_end_test SOURCES faults_test.cc files_test.cc library_test.cc DEPS xnfkit::xnfkit
            TOOLS xnf-certify xnf-check xnf-solve xnf-trim)
xnfkit_test(claims_test SOURCES claims_test.cc TOOLS xnf-certify xnf-check xnf-solve xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(claims_test xnf-verify)
endif()

find_program(XNFKIT_PYTHON python3)
foreach(name IN ITEMS build_test installation_test walls_test)
  add_test(NAME ${name} COMMAND ${XNFKIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
  set_property(TEST ${name} PROPERTY ENVIRONMENT XNFKIT_BUILD=${PROJECT_BINARY_DIR}
               CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER} "CFLAGS=${CMAKE_CXX_FLAGS}"
               "CXXFLAGS=${CMAKE_CXX_FLAGS}")
endforeach()
