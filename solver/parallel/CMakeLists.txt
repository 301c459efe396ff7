xnfkit_library(xnfkit_solver_parallel
  SOURCES cube_tree.cc shared_proof.cc team.cc threads.cc
  DEPS xnfkit_solver Threads::Threads)

xnfkit_program(xnf-cubes
  SOURCES commands.cc cube_folder.cc main.cc merge.cc pieces.cc splitter.cc
  DEPS xnfkit_solver_parallel xnfkit_solver_flags absl::flat_hash_set
  SUBCOMMANDS split solve status refine merge)

# The driver looks for the tools beside itself.
configure_file(xnf-cluster ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/xnf-cluster @ONLY)
install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/xnf-cluster TYPE BIN)
