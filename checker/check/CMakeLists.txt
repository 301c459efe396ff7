cmake_minimum_required(VERSION 3.25)
project(xnf-check LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Foundation.cmake)

# Nettle gives the SHA-256 in the records of cubes. It is under the LGPL, so it stays shared.
find_library(XNFKIT_LIBRARY_nettle nettle REQUIRED)
find_path(XNFKIT_INCLUDE_nettle nettle/sha2.h REQUIRED)
mark_as_advanced(XNFKIT_LIBRARY_nettle XNFKIT_INCLUDE_nettle)

set(drat backward clause_arena clause_index database elaborate forward hint_finder large_array
         lrat_steps proof_pass propagator record_stack recorded_steps watch_lists weakening)
list(TRANSFORM drat REPLACE ".+" "untrusted/drat/\\0.cc")
xnfkit_library(xnfkit_check
  SOURCES untrusted/cover_proof.cc untrusted/elimination_order.cc untrusted/explain.cc
          untrusted/explain_extended.cc untrusted/open_steps.cc untrusted/statistics.cc ${drat}
  DEPS xnfkit_formats)

# One target for the rules and their shortcuts, so that calls between them are inlined.
xnfkit_trusted_part(kernel IN xnfkit_check
  SOURCES kernel/clausal_rules.cc kernel/kernel.cc kernel/literal_algebra.cc
          kernel/sparse_algebra.cc kernel/substitution.cc
          kernel/shortcuts/batch.cc kernel/shortcuts/quick_algebra.cc kernel/shortcuts/row_table.cc
          kernel/shortcuts/value_propagation.cc kernel/shortcuts/word_algebra.cc)
# The choice of a vector width runs before ThreadSanitizer is ready for it.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[^ ]*thread")
  target_compile_definitions(xnfkit_trusted_kernel PRIVATE XNFKIT_CHECK_NO_CLONES)
endif()
xnfkit_trusted_part(refutation IN xnfkit_check
  SOURCES check_proof.cc problem.cc refutation/goals.cc refutation/replay.cc)
xnfkit_trusted_part(extended IN xnfkit_check
  SOURCES extended/extended_rules.cc extended/sums.cc extended/tree.cc)
xnfkit_trusted_part(models IN xnfkit_check
  SOURCES models/assignment.cc models/check_model.cc models/check_optimum.cc)
xnfkit_trusted_part(lists IN xnfkit_check
  SOURCES lists/blocking_clauses.cc lists/check_solutions.cc lists/model_batch.cc)
xnfkit_trusted_part(systems IN xnfkit_check
  SOURCES systems/check_encoding.cc systems/encoded_system.cc)
xnfkit_trusted_part(distance IN xnfkit_check
  SOURCES distance/algebra.cc distance/check_distance.cc distance/conditions.cc)

# The rest is no part of xnfkit_check, so that its users need no Nettle.
xnfkit_library(xnfkit_check_cubes DEPS xnfkit_check ${XNFKIT_LIBRARY_nettle})
xnfkit_trusted_part(cubes IN xnfkit_check_cubes
  SOURCES cubes/check_cubes.cc cubes/record.cc cubes/verifier.cc)
target_include_directories(xnfkit_trusted_cubes SYSTEM PRIVATE ${XNFKIT_INCLUDE_nettle})

xnfkit_program(xnf-check DEPS xnfkit_check_cubes)
xnfkit_trusted_part(printing IN xnf-check SOURCES print_problem.cc)
xnfkit_trusted_part(program IN xnf-check SOURCES arguments.cc main.cc)
