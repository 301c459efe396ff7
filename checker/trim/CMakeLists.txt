cmake_minimum_required(VERSION 3.25)
project(xnf-trim LANGUAGES C CXX)
include(../../cmake/Foundation.cmake)

xnfkit_library(xnfkit_trim
  SOURCES clausal_log.cc columns.cc command.cc echelon.cc elaborate.cc encode.cc gate_encoding.cc
          gates.cc intake.cc linear_output.cc propagation.cc replay.cc rows.cc spool.cc sums.cc
          translate.cc trim.cc units.cc
  DEPS xnfkit_formats)
xnfkit_program(xnf-trim SOURCES main.cc DEPS xnfkit_trim)
