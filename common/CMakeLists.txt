xnfkit_library(xnfkit_common
  SOURCES command_line.cc compressors.cc decoders.cc descriptor.cc input.cc json.cc log.cc
          output.cc process.cc resources.cc shell_words.cc signatures.cc staged_file.cc status.cc
          stop.cc temporary.cc utf8.cc)
target_link_libraries(xnfkit_common PRIVATE CLI11::CLI11)
set_source_files_properties(command_line.cc PROPERTIES
  COMPILE_DEFINITIONS XNFKIT_VERSION="${XNFKIT_VERSION}")
# Optimising CLI11 takes longer than it ever saves.
set_source_files_properties(command_line.cc PROPERTIES COMPILE_OPTIONS -O0
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
