xnfkit_test(formats_test SOURCES formula_test.cc line_breaks_test.cc proof_test.cc system_test.cc
            DEPS xnfkit_formats)
