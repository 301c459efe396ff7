xnfkit_test(encoder_test SOURCES encoder_test.cc DEPS xnfkit_solver_encoder)
