xnfkit_test(certify_test
  SOURCES batch_test.cc certify_test.cc claims_test.cc solvers_test.cc verified_test.cc
          weights_test.cc
  TOOLS xnf-certify xnf-check xnf-solve xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(certify_test xnf-verify)
endif()
