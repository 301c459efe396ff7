cmake_minimum_required(VERSION 3.25)
project(xnf-solve LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../cmake/Foundation.cmake)

xnfkit_library(xnfkit_solver_core
  SOURCES core/atom_table.cc core/cube_tree.cc core/options.cc core/proof_log.cc
          core/statistics.cc core/tree_step.cc core/variable_map.cc
  DEPS xnfkit_formats absl::flat_hash_map absl::strings)

xnfkit_library(xnfkit_solver
  SOURCES driver/bound_keeper.cc driver/driver.cc driver/extension.cc driver/minimizer.cc
          driver/solver.cc driver/team.cc driver/tested_model.cc listing/cells.cc
          listing/directions.cc listing/lister.cc
  DEPS xnfkit_solver_boolean xnfkit_solver_branching xnfkit_solver_decoder xnfkit_solver_enumerator
       xnfkit_solver_parity xnfkit_solver_schedule)

xnfkit_library(xnfkit_solver_flags SOURCES flags/option_flags.cc DEPS xnfkit_solver_core)

xnfkit_program(xnf-solve
  SOURCES cli/arguments.cc cli/clausal_proof.cc cli/foreign_flags.cc cli/main.cc
          cli/model_printer.cc cli/progress_lines.cc cli/proof_file.cc cli/report.cc cli/result_files.cc
          cli/shared_flags.cc cli/tuning_flags.cc
  DEPS xnfkit_solver xnfkit_solver_encoder xnfkit_solver_flags xnfkit_solver_standard_proof
       xnfkit_solver_threads)

foreach(part IN ITEMS encoder problem simplify search schedule standard_proof threads cubes
                      cluster distance api)
  add_subdirectory(${part})
endforeach()
# An interpreter cannot load a module that needs a sanitizer's runtime.
if(XNFKIT_WHEEL OR (XNFKIT_BUILD_TESTS AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize"))
  add_subdirectory(python)
endif()
