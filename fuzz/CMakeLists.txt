xnfkit_library(xnfkit_generators
  SOURCES generators/brute_force.cc generators/ciphers.cc generators/circuit.cc
          generators/circuit_families.cc generators/draw.cc generators/families.cc
          generators/graph_families.cc generators/instance.cc generators/mixed_family.cc
          generators/random_families.cc generators/transforms.cc
  DEPS xnfkit_formats absl::strings)

xnfkit_library(xnfkit_fuzz_driver
  SOURCES driver/answer.cc driver/campaign.cc driver/case_file.cc driver/examiner.cc
          driver/option_table.cc driver/proof_oracle.cc driver/shell_words.cc driver/shrinker.cc
          driver/solver_command.cc driver/trial.cc driver/workshop.cc
  DEPS xnfkit_generators absl::str_format Threads::Threads)

xnfkit_program(xnf-fuzz
  SOURCES campaign_command.cc generate_command.cc main.cc replay_command.cc setup_flags.cc
  SUBCOMMANDS generate replay shrink
  DEPS xnfkit_fuzz_driver)
