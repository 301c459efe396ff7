xnfkit_test(formats_test SOURCES extended_steps_test.cc formula_test.cc line_breaks_test.cc
                                 proof_test.cc system_test.cc weights_test.cc
            DEPS xnfkit_formats)
xnfkit_test(misreading_test SOURCES misreading_test.cc odd_systems.cc DEPS xnfkit_formats)
xnfkit_test(reader_warnings_test SOURCES warnings_test.cc TOOLS xnf-check xnf-solve)
xnfkit_test(code_formats_test SOURCES claim_test.cc code_test.cc DEPS xnfkit_formats)
