# A library, so that it is optimised: it does the bulk of the mutation test's work.
xnfkit_library(xnfkit_check_specimens
  SOURCES extended_prover.cc extended_reference.cc extended_specimens.cc reference.cc specimens.cc
  DEPS xnfkit_check)

xnfkit_test(check_test
  SOURCES assumptions_test.cc cubes_test.cc extended_mutation_test.cc extended_rules_test.cc
          kernel_test.cc mutation_test.cc program_test.cc rules_test.cc solutions_test.cc
          systems_test.cc weights_test.cc
  DEPS xnfkit_check_cubes xnfkit_check_specimens TOOLS xnf-check xnf-trim)
target_include_directories(check_test SYSTEM PRIVATE ${XNFKIT_INCLUDE_nettle})
if(TARGET xnf-verify)
  add_dependencies(check_test xnf-verify)
endif()

xnfkit_test(check_distance_test SOURCES distance_mutation_test.cc distance_test.cc small_codes.cc
  DEPS xnfkit_check TOOLS xnf-check)

# What the build knows of each trusted part: its folder, its sources and its objects.
get_target_property(parts xnfkit_trusted PARTS)
set(description "")
foreach(part IN LISTS parts)
  string(APPEND description "${part}\t$<TARGET_PROPERTY:${part},SOURCE_DIR>\t"
                            "$<TARGET_PROPERTY:${part},SOURCES>\t$<TARGET_OBJECTS:${part}>\n")
endforeach()
file(GENERATE OUTPUT trusted_parts.txt CONTENT "${description}")
xnfkit_script_test(trusted_test SCRIPT trusted_test.py TOOLS xnf-check
  ENVIRONMENT NM=${CMAKE_NM} XNFKIT_TRUSTED_PARTS=${CMAKE_CURRENT_BINARY_DIR}/trusted_parts.txt)
