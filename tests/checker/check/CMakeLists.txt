# A library, so that it is optimised: it does the bulk of the mutation test's work.
xnfkit_library(xnfkit_check_specimens SOURCES reference.cc specimens.cc DEPS xnfkit_check)

xnfkit_test(check_test
  SOURCES assumptions_test.cc cubes_test.cc mutation_test.cc program_test.cc rules_test.cc
          solutions_test.cc systems_test.cc
  DEPS xnfkit_check_cubes xnfkit_check_specimens TOOLS xnf-check xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(check_test xnf-verify)
endif()
