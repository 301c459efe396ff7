find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME benchmark_test
           COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/benchmark_test.py)
  set_tests_properties(benchmark_test PROPERTIES
    ENVIRONMENT XNFKIT_BIN=$<TARGET_FILE_DIR:xnf-fuzz>)
else()
  add_test(NAME benchmark_test COMMAND ${CMAKE_COMMAND} -E echo "Python 3.11 was not found")
  set_tests_properties(benchmark_test PROPERTIES SKIP_REGULAR_EXPRESSION "was not found")
endif()
