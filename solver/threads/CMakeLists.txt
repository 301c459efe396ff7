xnfkit_library(xnfkit_solver_threads
  SOURCES shared_proof.cc threads.cc worker_pool.cc
  DEPS xnfkit_solver Threads::Threads)
