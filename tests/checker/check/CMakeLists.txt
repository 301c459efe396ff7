# A library, so that it is optimised: it does the bulk of the mutation test's work.
xnfkit_library(xnfkit_check_specimens SOURCES reference.cc specimens.cc DEPS xnfkit_check)

xnfkit_test(check_test SOURCES mutation_test.cc program_test.cc rules_test.cc
            DEPS xnfkit_check_specimens TOOLS xnf-check)
