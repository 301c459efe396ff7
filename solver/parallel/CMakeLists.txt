xnfkit_library(xnfkit_solver_parallel
  SOURCES cube_tree.cc shared_proof.cc team.cc threads.cc
  DEPS xnfkit_solver Threads::Threads)
