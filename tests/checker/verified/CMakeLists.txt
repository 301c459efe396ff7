# Without XNFKIT_VERIFIED these tests are still listed, as skipped.
xnfkit_test(verified_test SOURCES agreement_test.cc DEPS xnfkit_check_specimens)
if(XNFKIT_VERIFIED)
  add_dependencies(verified_test xnf-verify)
  target_compile_definitions(verified_test PRIVATE XNFKIT_VERIFIED)
  set(environment XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} XNFKIT_COQC=${XNFKIT_COQC}
                  XNFKIT_THEORIES=${PROJECT_BINARY_DIR}/checker/verified)
endif()

find_program(XNFKIT_PYTHON python3)
foreach(name IN ITEMS sources theorems formula proof model program scale benchmark)
  add_test(NAME verified_${name}_test
           COMMAND ${XNFKIT_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(verified_${name}_test PROPERTIES SKIP_RETURN_CODE 77
                       ENVIRONMENT "${environment}")
endforeach()
