# Loading three dozen shared libraries takes most of the time of a run on a small formula, so
# programs link Abseil, the compression libraries and the C++ runtime statically where they can.
# Debian's archives are not position-independent, so all other targets use the shared libraries.
find_package(BZip2 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(absl REQUIRED)
find_package(spdlog REQUIRED)
find_package(zstd REQUIRED)

option(XNFKIT_STATIC_DEPENDENCIES "Link libraries into the programs where archives exist" ON)

set(shared_libraries
    absl::btree absl::flat_hash_map absl::flat_hash_set absl::status absl::statusor absl::str_format
    absl::strings BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB zstd::libzstd_shared)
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
  target_link_options(xnfkit_dependencies INTERFACE
                      "$<${is_program}:-static-libstdc++;-static-libgcc;LINKER:--gc-sections>")
endif()
target_link_libraries(xnfkit_dependencies INTERFACE ${shared_libraries} Threads::Threads)
