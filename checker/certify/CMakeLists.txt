cmake_minimum_required(VERSION 3.25)
project(xnf-certify LANGUAGES C CXX)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Foundation.cmake)

xnfkit_program(xnf-certify
  SOURCES certifier.cc jobs.cc main.cc proof_pipe.cc reports.cc sha256.cc
  DEPS xnfkit_formats absl::str_format absl::strings Threads::Threads)
