xnfkit_library(xnfkit_common SOURCES huge_pages.cc json.cc shell_words.cc)
target_link_libraries(xnfkit_common PRIVATE nlohmann_json::nlohmann_json)

xnfkit_trusted_part(input IN xnfkit_common
  SOURCES decoders.cc descriptor.cc input.cc resources.cc signatures.cc status.cc stop.cc utf8.cc)
xnfkit_trusted_part(console IN xnfkit_common
  SOURCES command_line.cc command_line_parser.cc help_text.cc log.cc)
target_link_libraries(xnfkit_trusted_console PRIVATE CLI11::CLI11)
target_compile_definitions(xnfkit_trusted_console PRIVATE XNFKIT_VERSION="${XNFKIT_VERSION}")
xnfkit_trusted_part(output IN xnfkit_common
  SOURCES compressors.cc output.cc process.cc staged_file.cc temporary.cc)

# Optimising CLI11 and the JSON library takes longer than it ever saves.
set_source_files_properties(command_line_parser.cc json.cc PROPERTIES COMPILE_OPTIONS -O0
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
