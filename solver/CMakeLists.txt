cmake_minimum_required(VERSION 3.25)
project(xnf-solve LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../cmake/Foundation.cmake)

xnfkit_library(xnfkit_solver_core
  SOURCES core/options.cc core/proof_log.cc core/statistics.cc core/variable_map.cc
  DEPS xnfkit_formats absl::flat_hash_map absl::strings)

foreach(part IN ITEMS root boolean parity)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
