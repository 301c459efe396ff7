xnfkit_library(xnfkit_formats
  SOURCES binary_proof_reader.cc clause.cc formula.cc formula_writer.cc model.cc proof.cc
          proof_reader.cc proof_suffix.cc proof_writer.cc scanner.cc text_proof_reader.cc
          text_scanner.cc trace_reader.cc trace_writer.cc
  DEPS xnfkit_common)
