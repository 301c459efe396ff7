find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME benchmark_test
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmark_test.py)
  set_tests_properties(benchmark_test PROPERTIES
    ENVIRONMENT XNFKIT_BIN=$<TARGET_FILE_DIR:xnf-fuzz>)
else()
  message(STATUS "Skipping the benchmark's tests: Python 3.11 was not found")
endif()
