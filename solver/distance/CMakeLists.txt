# Nettle gives the SHA-256 in the record. It is under the LGPL, so it stays shared.
find_library(XNFKIT_LIBRARY_nettle nettle REQUIRED)
find_path(XNFKIT_INCLUDE_nettle nettle/sha2.h REQUIRED)
mark_as_advanced(XNFKIT_LIBRARY_nettle XNFKIT_INCLUDE_nettle)

xnfkit_library(xnfkit_solver_distance
  SOURCES algebra.cc ladder.cc observables.cc shortest_cycle.cc side_search.cc witness_search.cc
  DEPS xnfkit_solver_decoder)

xnfkit_program(xnf-distance
  SOURCES arguments.cc certificate_folder.cc climb.cc code_files.cc findings.cc judge.cc ledger.cc
          main.cc progress.cc rung_runner.cc ../../common/snapshot.cc
  DEPS xnfkit_solver_distance ${XNFKIT_LIBRARY_nettle})
target_include_directories(xnf-distance SYSTEM PRIVATE ${XNFKIT_INCLUDE_nettle})
