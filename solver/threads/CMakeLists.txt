xnfkit_library(xnfkit_solver_threads
  SOURCES proof_buffer.cc shared_proof.cc threads.cc worker_pool.cc
  DEPS xnfkit_solver Threads::Threads)
