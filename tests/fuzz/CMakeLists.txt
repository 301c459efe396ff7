xnfkit_test(fuzz_library_test
  SOURCES library_test.cc systems_test.cc weights_test.cc
  DEPS xnfkit_fuzz_driver xnfkit_fuzz_targets xnfkit_trim)

xnfkit_test(xnf_fuzz_test
  SOURCES xnf_fuzz_test.cc
  TOOLS fuzz-incremental xnf-check xnf-fuzz xnf-solve xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(xnf_fuzz_test xnf-verify)
endif()
