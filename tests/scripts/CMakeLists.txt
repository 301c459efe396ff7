xnfkit_script_test(selection_test SCRIPT selection_test.py
                   ENVIRONMENT XNFKIT_BUILD=${PROJECT_BINARY_DIR} READS scripts)
xnfkit_script_test(ci_test SCRIPT ci_test.py READS .ci)
