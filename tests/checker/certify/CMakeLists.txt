xnfkit_test(certify_test SOURCES certify_test.cc TOOLS xnf-certify xnf-check xnf-solve)
