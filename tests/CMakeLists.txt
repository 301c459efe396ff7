find_package(GTest REQUIRED)
include(GoogleTest)

# Tests compile several times faster unoptimised, and the code they measure is in the libraries.
add_library(xnfkit_test_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cc)
target_link_libraries(xnfkit_test_precompiled PRIVATE xnfkit_dependencies GTest::gmock)
target_compile_options(xnfkit_test_precompiled PRIVATE -O0)
target_precompile_headers(xnfkit_test_precompiled PRIVATE ${XNFKIT_PRECOMPILED_HEADERS}
                          <filesystem> <fstream> <random> <gmock/gmock.h> <gtest/gtest.h>)

find_program(XNFKIT_PYTHON python3)

# A suite is a target that depends on all that its tests use, which is how scripts/check finds it.
function(xnfkit_suite name)
  if(NOT XNFKIT_VERIFIED)
    list(REMOVE_ITEM ARGN xnf-verify)
  endif()
  if(ARGN)
    add_dependencies(${name} ${ARGN})
  endif()
  set_property(GLOBAL APPEND PROPERTY XNFKIT_SUITES ${name})
endfunction()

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
  xnfkit_suite(${name} ${ARG_TOOLS})
  gtest_discover_tests(${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       DISCOVERY_TIMEOUT 60)
endfunction()

# xnfkit_script_test(NAME SCRIPT file [PYTHON interpreter] [ARGUMENTS word...]
#                    [ENVIRONMENT name=value...] [TOOLS target...] [READS path...])
# A Python or shell script, which exits with 77 to skip. scripts/check runs it after a change to the
# script, to TOOLS, or to READS: files and folders, named from the root of the repository. A test
# that takes minutes names only what it is about, and is otherwise left to .ci/run.
function(xnfkit_script_test name)
  cmake_parse_arguments(ARG "" "SCRIPT;PYTHON" "ARGUMENTS;ENVIRONMENT;TOOLS;READS" ${ARGN})
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/${ARG_SCRIPT})
  set(interpreter "")
  if(ARG_PYTHON)
    set(interpreter ${ARG_PYTHON} -B -u)
  elseif(script MATCHES "[.]py$")
    set(interpreter ${XNFKIT_PYTHON} -B -u)
  endif()
  add_test(NAME ${name} COMMAND ${interpreter} ${script} ${ARG_ARGUMENTS})
  # Python's unittest exits with 0 after it has skipped some cases.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${ARG_ENVIRONMENT}" SKIP_RETURN_CODE 77
                       SKIP_REGULAR_EXPRESSION "\nOK [(]skipped=[0-9]+[)]\n$")
  list(TRANSFORM ARG_READS PREPEND ${XNFKIT_ROOT}/)
  add_custom_target(${name} ALL DEPENDS ${script} ${ARG_READS})
  xnfkit_suite(${name} ${ARG_TOOLS})
endfunction()

foreach(suite IN ITEMS support common formats solver solver/techniques checker/check checker/drat
                       checker/trim checker/certify checker/verified fuzz bench end_to_end scripts)
  add_subdirectory(${suite})
endforeach()

get_property(suites GLOBAL PROPERTY XNFKIT_SUITES)
list(JOIN suites "\n" suites)
file(CONFIGURE OUTPUT suites.txt CONTENT "${suites}\n")
