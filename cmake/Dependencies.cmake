# Loading three dozen shared libraries takes most of the time of a run on a small formula, so
# programs link Abseil and the compression libraries statically where they can.
# Debian's archives are not position-independent, so all other targets use the shared libraries.
find_package(BZip2 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(absl REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)

# Not every distribution ships zstd's CMake package.
find_path(XNFKIT_ZSTD_HEADERS zstd.h REQUIRED)
find_library(XNFKIT_ZSTD_LIBRARY zstd REQUIRED)
mark_as_advanced(XNFKIT_ZSTD_HEADERS XNFKIT_ZSTD_LIBRARY)
add_library(xnfkit_zstd UNKNOWN IMPORTED GLOBAL)
set_target_properties(xnfkit_zstd PROPERTIES IMPORTED_LOCATION ${XNFKIT_ZSTD_LIBRARY}
                      INTERFACE_INCLUDE_DIRECTORIES ${XNFKIT_ZSTD_HEADERS})

option(XNFKIT_STATIC_DEPENDENCIES "Link libraries into the programs where archives exist" ON)

set(shared_libraries
    absl::btree absl::flat_hash_map absl::flat_hash_set absl::status absl::statusor absl::str_format
    absl::strings BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB spdlog::spdlog xnfkit_zstd)
set(archives "")
set(use_archives ${XNFKIT_STATIC_DEPENDENCIES})
foreach(name IN ITEMS absl_status bz2 lzma z zstd)
  find_library(XNFKIT_ARCHIVE_${name} lib${name}.a)
  mark_as_advanced(XNFKIT_ARCHIVE_${name})
  list(APPEND archives ${XNFKIT_ARCHIVE_${name}})
  if(NOT XNFKIT_ARCHIVE_${name})
    set(use_archives OFF)
  endif()
endforeach()

# Every library that common/ and its users draw on.
add_library(xnfkit_dependencies INTERFACE)
target_link_options(xnfkit_dependencies INTERFACE LINKER:--as-needed)
if(use_archives AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  cmake_path(GET XNFKIT_ARCHIVE_absl_status PARENT_PATH folder)
  file(GLOB abseil_archives ${folder}/libabsl_*.a)
  string(JOIN , group -Wl,--start-group ${abseil_archives} ${archives} --end-group)
  # Evaluated for the target that is being linked.
  set(is_program "$<BOOL:$<TARGET_PROPERTY:XNFKIT_PROGRAM>>")
  target_link_libraries(xnfkit_dependencies INTERFACE "$<${is_program}:${group}>")
  target_link_options(xnfkit_dependencies INTERFACE "$<${is_program}:LINKER:--gc-sections>")
endif()
target_link_libraries(xnfkit_dependencies INTERFACE ${shared_libraries} Threads::Threads)

# The headers that most sources reach, through common/status.h above all. Parsing them takes longer
# than compiling a typical source. None of ours belongs here, or every change would rebuild all.
set(XNFKIT_PRECOMPILED_HEADERS
    <fmt/core.h> <algorithm> <array> <atomic> <bit> <cmath> <cstdint> <functional> <map> <memory>
    <numeric> <optional> <span> <string> <string_view> <utility> <vector>
    <absl/container/flat_hash_map.h> <absl/container/flat_hash_set.h> <absl/status/status.h>
    <absl/status/statusor.h> <absl/strings/ascii.h> <absl/strings/numbers.h>
    <absl/strings/str_cat.h> <absl/strings/str_split.h>)
