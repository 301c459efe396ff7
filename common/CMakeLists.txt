xnfkit_library(xnfkit_common
  SOURCES command_line.cc command_line_parser.cc compressors.cc decoders.cc descriptor.cc
          help_text.cc huge_pages.cc input.cc json.cc log.cc output.cc process.cc resources.cc
          shell_words.cc signatures.cc staged_file.cc status.cc stop.cc temporary.cc utf8.cc)
target_link_libraries(xnfkit_common PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(xnfkit_common PRIVATE XNFKIT_VERSION="${XNFKIT_VERSION}")
# Optimising CLI11 and the JSON library takes longer than it ever saves.
set_source_files_properties(command_line_parser.cc json.cc PROPERTIES COMPILE_OPTIONS -O0
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
