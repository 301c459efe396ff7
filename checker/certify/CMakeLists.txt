cmake_minimum_required(VERSION 3.25)
project(xnf-certify LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Foundation.cmake)

# libcsv reads --expect, and Nettle gives SHA-256. They are linked as shared libraries, since they
# are under the LGPL.
set(names csv nettle)
set(headers csv.h nettle/sha2.h)
set(libraries "")
set(include_folders "")
foreach(name header IN ZIP_LISTS names headers)
  find_library(XNFKIT_LIBRARY_${name} ${name} REQUIRED)
  find_path(XNFKIT_INCLUDE_${name} ${header} REQUIRED)
  mark_as_advanced(XNFKIT_LIBRARY_${name} XNFKIT_INCLUDE_${name})
  list(APPEND libraries ${XNFKIT_LIBRARY_${name}})
  list(APPEND include_folders ${XNFKIT_INCLUDE_${name}})
endforeach()

xnfkit_library(xnfkit_solver_command SOURCES solver_command.cc DEPS xnfkit_common)

xnfkit_program(xnf-certify
  SOURCES certifier.cc check_statistics.cc checkers.cc claim.cc contest.cc csv.cc expectations.cc
          jobs.cc junit.cc limits.cc main.cc model.cc monomial_formula.cc proof_pipe.cc
          reports.cc solver.cc cost_checks.cc verified_checks.cc ../../common/snapshot.cc
  DEPS xnfkit_solver_command xnfkit_formats ${libraries} Threads::Threads)
target_include_directories(xnf-certify SYSTEM PRIVATE ${include_folders})
