xnfkit_test(common_test SOURCES bytes_test.cc program_test.cc DEPS xnfkit_common)
