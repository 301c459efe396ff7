xnfkit_library(xnfkit_formats
  SOURCES added_clause.cc assumed_proof.cc binary_proof_reader.cc drat_detection.cc drat_reader.cc
          codes/writers.cc foreign_files.cc
          proof.cc proof_detection.cc proof_reader.cc proof_suffix.cc proof_writer.cc solver_log.cc
          text_proof_reader.cc trace_reader.cc trace_writer.cc
  DEPS xnfkit_common)

xnfkit_trusted_part(formula_reader IN xnfkit_formats
  SOURCES assumptions.cc clause.cc dimacs_header.cc formula.cc formula_scanner.cc line_breaks.cc
          problem.cc projection.cc scanner.cc text_scanner.cc weight_reader.cc)
xnfkit_trusted_part(model_readers IN xnfkit_formats SOURCES model.cc model_list.cc)
xnfkit_trusted_part(writers IN xnfkit_formats SOURCES formula_writer.cc system_writer.cc)
xnfkit_trusted_part(system_readers IN xnfkit_formats
  SOURCES name_lookup.cc system.cc system_encoding.cc systems/readers.cc
          systems/detection.cc systems/expression_reader.cc
          systems/line_reader.cc systems/magma_reader.cc systems/monomial_sum.cc
          systems/mq_reader.cc systems/system_builder.cc systems/system_text.cc
          systems/wdsat_reader.cc systems/words.cc)
xnfkit_trusted_part(code_readers IN xnfkit_formats
  SOURCES codes/alist.cc codes/binary_rows.cc codes/claim.cc codes/code.cc codes/code_reader.cc
          codes/code_text.cc codes/detection.cc codes/distance_formula.cc codes/error_model.cc
          codes/json_code.cc codes/matrix_market.cc codes/pauli_rows.cc)
target_link_libraries(xnfkit_trusted_code_readers PRIVATE nlohmann_json::nlohmann_json)
