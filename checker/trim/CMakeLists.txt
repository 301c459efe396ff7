cmake_minimum_required(VERSION 3.25)
project(xnf-trim LANGUAGES C CXX)
include(../../cmake/Foundation.cmake)

xnfkit_library(xnfkit_trim
  SOURCES boolean_output.cc clausal_log.cc column_uses.cc columns.cc command.cc derivations.cc
          drat_input.cc echelon.cc elaborate.cc elaborate_boolean.cc encode.cc gate_encoding.cc
          gates.cc input_proof.cc linear_output.cc literal_trail.cc projection.cc propagation.cc
          rows.cc sparse_replay.cc step_file.cc sums.cc translate.cc trim.cc units.cc word_replay.cc
          contradiction.cc encoding_check.cc refutation.cc systems.cc core.cc extended_part.cc
          bound_clauses.cc
  DEPS xnfkit_formats absl::inlined_vector)
xnfkit_program(xnf-trim SOURCES main.cc DEPS xnfkit_trim)
