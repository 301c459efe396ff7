xnfkit_library(xnfkit_formats
  SOURCES binary_proof_reader.cc clause.cc drat_detection.cc drat_reader.cc foreign_files.cc
          formula.cc formula_writer.cc
          line_breaks.cc model.cc projection.cc proof.cc proof_detection.cc proof_reader.cc
          proof_suffix.cc proof_writer.cc scanner.cc solver_log.cc system_encoding.cc
          text_proof_reader.cc
          text_scanner.cc trace_reader.cc trace_writer.cc
          assumed_proof.cc assumptions.cc model_list.cc name_lookup.cc
          problem.cc system.cc system_writer.cc systems/detection.cc systems/expression_reader.cc
          systems/line_reader.cc systems/magma_reader.cc systems/monomial_sum.cc
          systems/mq_reader.cc systems/system_builder.cc systems/system_text.cc
          systems/wdsat_reader.cc systems/words.cc
  DEPS xnfkit_common)
