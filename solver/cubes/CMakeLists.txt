xnfkit_program(xnf-cubes
  SOURCES cli/commands.cc cli/main.cc cube_folder.cc merge.cc pieces.cc splitter.cc
  DEPS xnfkit_solver xnfkit_solver_flags
  SUBCOMMANDS split solve status refine merge)
