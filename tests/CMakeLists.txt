find_package(GTest REQUIRED)
include(GoogleTest)

# Tests compile several times faster unoptimised, and the code they measure is in the libraries.
add_library(xnfkit_test_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cc)
target_link_libraries(xnfkit_test_precompiled PRIVATE xnfkit_dependencies GTest::gmock)
target_compile_options(xnfkit_test_precompiled PRIVATE -O0)
target_precompile_headers(xnfkit_test_precompiled PRIVATE ${XNFKIT_PRECOMPILED_HEADERS}
                          <filesystem> <fstream> <random> <gmock/gmock.h> <gtest/gtest.h>)

# xnfkit_test(NAME SOURCES file... DEPS target... TOOLS program...)
# One GoogleTest program. Each case is a CTest entry, so that CTest shows which were skipped.
# TOOLS are the programs that it runs.
function(xnfkit_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS;TOOLS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-bin)
  target_link_libraries(${name} PRIVATE ${ARG_DEPS} xnfkit_test_support GTest::gmock GTest::gtest_main)
  target_precompile_headers(${name} REUSE_FROM xnfkit_test_precompiled)
  target_compile_options(${name} PRIVATE -O0)
  if(ARG_TOOLS)
    add_dependencies(${name} ${ARG_TOOLS})
  endif()
  gtest_discover_tests(${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       DISCOVERY_TIMEOUT 60)
endfunction()

foreach(suite IN ITEMS support common formats solver solver/techniques checker/check checker/drat
                       checker/trim checker/certify checker/verified fuzz bench end_to_end)
  add_subdirectory(${suite})
endforeach()
