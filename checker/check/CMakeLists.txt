cmake_minimum_required(VERSION 3.25)
project(xnf-check LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Foundation.cmake)

# Nettle gives the SHA-256 in the records of cubes. It is under the LGPL, so it stays shared.
find_library(XNFKIT_LIBRARY_nettle nettle REQUIRED)
find_path(XNFKIT_INCLUDE_nettle nettle/sha2.h REQUIRED)
mark_as_advanced(XNFKIT_LIBRARY_nettle XNFKIT_INCLUDE_nettle)

xnfkit_library(xnfkit_check
  SOURCES check_model.cc check_proof.cc check_solutions.cc explain.cc goals.cc model_batch.cc
          open_steps.cc problem.cc replay.cc statistics.cc systems/check_encoding.cc
          drat/backward.cc drat/clause_arena.cc drat/clause_index.cc drat/database.cc
          drat/forward.cc drat/hint_finder.cc drat/large_array.cc drat/lrat_steps.cc
          drat/proof_pass.cc drat/propagator.cc drat/record_stack.cc drat/watch_lists.cc
          kernel/clausal_rules.cc kernel/kernel.cc kernel/literal_algebra.cc
          kernel/row_table.cc kernel/sparse_algebra.cc kernel/sparse_shortcuts.cc
          kernel/substitution.cc kernel/value_propagation.cc kernel/word_algebra.cc
  DEPS xnfkit_formats absl::flat_hash_map absl::strings)
# The choice of a vector width runs before ThreadSanitizer is ready for it.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[^ ]*thread")
  target_compile_definitions(xnfkit_check PRIVATE XNFKIT_CHECK_NO_CLONES)
endif()

xnfkit_library(xnfkit_check_cubes
  SOURCES cubes/check_cubes.cc cubes/cover_proof.cc cubes/record.cc cubes/verifier.cc
  DEPS xnfkit_check ${XNFKIT_LIBRARY_nettle})
target_include_directories(xnfkit_check_cubes SYSTEM PRIVATE ${XNFKIT_INCLUDE_nettle})

xnfkit_program(xnf-check SOURCES arguments.cc main.cc print_problem.cc DEPS xnfkit_check_cubes)
