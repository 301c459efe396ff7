find_package(GTest REQUIRED)

# xnfkit_test(NAME SOURCES file... DEPS target... TOOLS program...)
# One GoogleTest program and one CTest entry. TOOLS are the programs that it runs.
function(xnfkit_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS;TOOLS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/test-bin)
  target_link_libraries(${name} PRIVATE ${ARG_DEPS} xnfkit_test_support GTest::gmock GTest::gtest_main)
  # Tests compile several times faster this way, and the code they measure is in the libraries.
  target_compile_options(${name} PRIVATE -O0)
  if(ARG_TOOLS)
    add_dependencies(${name} ${ARG_TOOLS})
  endif()
  add_test(NAME ${name} COMMAND ${name})
endfunction()

foreach(suite IN ITEMS support common formats solver checker/check checker/trim checker/certify fuzz
                       bench end_to_end)
  add_subdirectory(${suite})
endforeach()
