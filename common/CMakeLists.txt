xnfkit_library(xnfkit_common
  SOURCES command_line.cc command_line_parser.cc compressors.cc decoders.cc descriptor.cc
          help_text.cc huge_pages.cc input.cc json.cc log.cc output.cc process.cc resources.cc
          shell_words.cc signatures.cc staged_file.cc status.cc stop.cc temporary.cc utf8.cc)
target_link_libraries(xnfkit_common PRIVATE CLI11::CLI11)
target_compile_definitions(xnfkit_common PRIVATE XNFKIT_VERSION="${XNFKIT_VERSION}")
if(XNFKIT_LINKS_ARCHIVES)
  # Debian has no archives of spdlog and fmt, so this file compiles them from their headers.
  set_source_files_properties(log.cc PROPERTIES
    COMPILE_OPTIONS "-O1;-DFMT_HEADER_ONLY;-UFMT_SHARED;-USPDLOG_COMPILED_LIB;-USPDLOG_SHARED_LIB"
    SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
endif()
# Optimising CLI11 takes longer than it ever saves.
set_source_files_properties(command_line_parser.cc PROPERTIES COMPILE_OPTIONS -O0
                            SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
