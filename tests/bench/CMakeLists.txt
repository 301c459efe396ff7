xnfkit_script_test(benchmark_test SCRIPT benchmark_test.py
  ENVIRONMENT XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
  TOOLS xnf-check xnf-fuzz xnf-solve READS bench)
xnfkit_script_test(weight_benchmark_test SCRIPT weights_test.py
  ENVIRONMENT XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY} TOOLS xnf-solve READS bench)
xnfkit_script_test(distance_benchmark_test SCRIPT distance_test.py
  ENVIRONMENT XNFKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
  TOOLS xnf-check xnf-distance xnf-solve READS bench)
