# A library, so that it is optimised: it does the bulk of the mutation test's work.
xnfkit_library(xnfkit_drat_specimens SOURCES reference.cc specimens.cc DEPS xnfkit_check)

xnfkit_test(drat_test
  SOURCES cubes_test.cc detection_test.cc mutation_test.cc program_test.cc record_stack_test.cc
          steps_test.cc
  DEPS xnfkit_drat_specimens TOOLS xnf-check xnf-trim)
if(TARGET xnf-verify)
  add_dependencies(drat_test xnf-verify)
endif()
