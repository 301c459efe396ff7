xnfkit_library(xnfkit_solver_cubes
  SOURCES bundle.cc cube_folder.cc cube_list.cc fresh_renamer.cc job.cc merge.cc models.cc
          pieces.cc records.cc series.cc splitter.cc stored_system.cc survey.cc
  DEPS xnfkit_solver xnfkit_solver_encoder)

xnfkit_program(xnf-cubes
  SOURCES cli/commands.cc cli/main.cc
  DEPS xnfkit_solver_cubes xnfkit_solver_flags
  SUBCOMMANDS split solve status refine merge)
