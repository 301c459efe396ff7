cmake_minimum_required(VERSION 3.25)
project(xnfkit LANGUAGES C CXX)
include(cmake/Foundation.cmake)

option(XNFKIT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(XNFKIT_VERIFIED "Build xnf-verify, which needs Coq" OFF)

foreach(part IN ITEMS solver checker/check checker/trim checker/certify fuzz bench)
  add_subdirectory(${part})
endforeach()
if(XNFKIT_VERIFIED)
  add_subdirectory(checker/verified)
endif()

if(PROJECT_IS_TOP_LEVEL)
  install(DIRECTORY docs examples TYPE DOC)
  install(FILES README.md TYPE DOC OPTIONAL)
  include(cmake/Package.cmake)
endif()

if(XNFKIT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
