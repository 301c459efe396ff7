# A project of its own that uses the installed library.
cmake_minimum_required(VERSION 3.25)
project(xnfkit_examples LANGUAGES C CXX)

if(NOT TARGET xnfkit::xnfkit)
  find_package(xnfkit 0.1 REQUIRED)
endif()

add_executable(pigeons pigeons.cc)
target_link_libraries(pigeons PRIVATE xnfkit::xnfkit)

add_executable(with_ipasir with_ipasir.c)
target_link_libraries(with_ipasir PRIVATE xnfkit::xnfkit)
