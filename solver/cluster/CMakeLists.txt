xnfkit_program(xnf-cluster
  SOURCES answer.cc arguments.cc driver.cc gnu_parallel.cc main.cc scheduler.cc slurm.cc
  DEPS xnfkit_solver_cubes xnfkit_solver_flags)
