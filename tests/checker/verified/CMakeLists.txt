# Without XNFKIT_VERIFIED these tests are still listed, as skipped.
xnfkit_test(verified_test SOURCES agreement_test.cc DEPS xnfkit_check_specimens TOOLS xnf-check)
if(XNFKIT_VERIFIED)
  add_dependencies(verified_test xnf-verify)
  target_compile_definitions(verified_test PRIVATE XNFKIT_VERIFIED)
  set(environment XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} XNFKIT_COQC=${XNFKIT_COQC}
                  XNFKIT_THEORIES=${PROJECT_BINARY_DIR}/checker/verified)
endif()

foreach(name IN ITEMS sources theorems formula weights proof extended model program scale benchmark
                      matrix distance)
  xnfkit_script_test(verified_${name}_test SCRIPT ${name}_test.py ENVIRONMENT ${environment}
                     TOOLS xnf-verify READS checker/verified tests/checker/verified/harness.py
                                            tests/checker/verified/certificates.py)
endforeach()
foreach(name IN ITEMS formula proof program benchmark matrix distance)
  add_dependencies(verified_${name}_test xnf-check xnf-solve xnf-trim)
endforeach()
