xnfkit_library(xnfkit_generators
  SOURCES generators/brute_force.cc generators/ciphers.cc generators/circuit.cc
          generators/circuit_families.cc generators/draw.cc generators/families.cc
          generators/graph_families.cc generators/instance.cc generators/mixed_family.cc
          generators/table_family.cc generators/counters.cc generators/distance_families.cc
          generators/weighted_families.cc generators/weighted_text.cc
          generators/random_families.cc generators/transforms.cc
          generators/encoding_mutants.cc generators/spelling.cc generators/written_system.cc
  DEPS xnfkit_formats absl::strings)

xnfkit_library(xnfkit_fuzz_driver
  SOURCES driver/campaign.cc driver/case_file.cc driver/enumeration.cc driver/harness.cc
          driver/option_table.cc driver/oracle.cc driver/proof_oracle.cc driver/records.cc
          driver/runner.cc driver/shrinker.cc driver/solver_under_test.cc driver/system_oracle.cc
          driver/assumptions.cc
  DEPS xnfkit_generators xnfkit_solver_command Threads::Threads)

xnfkit_program(xnf-fuzz
  SOURCES campaign_command.cc generate_command.cc main.cc replay_command.cc setup_flags.cc
  SUBCOMMANDS generate replay shrink
  DEPS xnfkit_fuzz_driver)

xnfkit_library(xnfkit_fuzz_targets
  SOURCES targets/code_target.cc targets/system_target.cc targets/targets.cc
  DEPS xnfkit_check xnfkit_generators xnfkit_solver_encoder)
set_target_properties(xnfkit_fuzz_targets PROPERTIES EXCLUDE_FROM_ALL ON)

add_executable(fuzz-incremental EXCLUDE_FROM_ALL
               incremental/main.cc incremental/performer.cc incremental/session.cc)
xnfkit_link(fuzz-incremental PRIVATE xnfkit_api xnfkit_check xnfkit_fuzz_driver)

option(XNFKIT_LIBFUZZER "Build the libFuzzer targets; see the preset libfuzzer" OFF)
if(XNFKIT_LIBFUZZER)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "XNFKIT_LIBFUZZER needs Clang")
  endif()
  # Coverage of the oracles would only distract the search.
  get_target_property(trusted_parts xnfkit_trusted PARTS)
  foreach(library IN LISTS trusted_parts
                  ITEMS xnfkit_check xnfkit_common xnfkit_formats xnfkit_solver_encoder)
    target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
  set(names formula system proof checker code)
  set(bodies FuzzFormulaReader FuzzSystemReader FuzzProofReader FuzzChecker FuzzCodeReader)
  foreach(name body IN ZIP_LISTS names bodies)
    add_executable(fuzz-${name} targets/entry.cc)
    target_compile_definitions(fuzz-${name} PRIVATE XNFKIT_FUZZ_TARGET=${body})
    target_link_libraries(fuzz-${name} PRIVATE xnfkit_fuzz_targets)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
