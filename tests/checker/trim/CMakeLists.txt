xnfkit_test(trim_test
  SOURCES command_test.cc drat_test.cc encode_test.cc judges.cc lean_test.cc rat_problems.cc
          rat_test.cc small_problems.cc systems_test.cc translation_test.cc extended_test.cc
          bound_clauses_test.cc
  DEPS xnfkit_check xnfkit_trim
  TOOLS xnf-check xnf-fuzz xnf-solve xnf-trim)
