cmake_minimum_required(VERSION 3.25)
project(xnf-check LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Foundation.cmake)

xnfkit_library(xnfkit_check
  SOURCES check_model.cc check_proof.cc explain.cc open_steps.cc statistics.cc
          drat/backward.cc drat/clause_arena.cc drat/clause_index.cc drat/database.cc
          drat/forward.cc drat/hint_finder.cc drat/large_array.cc drat/lrat_steps.cc
          drat/proof_pass.cc drat/propagator.cc drat/record_stack.cc drat/watch_lists.cc
          kernel/clausal_rules.cc kernel/kernel.cc kernel/literal_algebra.cc
          kernel/row_table.cc kernel/sparse_algebra.cc kernel/sparse_shortcuts.cc
          kernel/substitution.cc kernel/word_algebra.cc
  DEPS xnfkit_formats absl::flat_hash_map absl::strings)
# The choice of a vector width runs before ThreadSanitizer is ready for it.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=[^ ]*thread")
  target_compile_definitions(xnfkit_check PRIVATE XNFKIT_CHECK_NO_CLONES)
endif()

xnfkit_program(xnf-check SOURCES arguments.cc main.cc DEPS xnfkit_check)
