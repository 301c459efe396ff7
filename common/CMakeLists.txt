find_package(BZip2 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(ZLIB REQUIRED)
find_package(spdlog REQUIRED)
find_package(zstd REQUIRED)

xnfkit_library(xnfkit_common
  SOURCES command_line.cc decoders.cc descriptor.cc input.cc json.cc log.cc output.cc process.cc
          resources.cc status.cc stop.cc temporary.cc
  DEPS absl::flat_hash_map absl::flat_hash_set absl::status absl::statusor absl::str_format
       absl::strings Threads::Threads)
target_link_libraries(xnfkit_common PRIVATE BZip2::BZip2 CLI11::CLI11 LibLZMA::LibLZMA ZLIB::ZLIB
                                            spdlog::spdlog zstd::libzstd_shared)
set_source_files_properties(command_line.cc PROPERTIES
  COMPILE_DEFINITIONS XNFKIT_VERSION="${XNFKIT_VERSION}"
  # Optimising CLI11 takes far longer than it ever saves.
  COMPILE_OPTIONS -O1)
