# What every tool stands on: compiler settings and the format library. Each tool's own
# CMakeLists.txt includes this file, so that it also builds alone.
include_guard(GLOBAL)

set(XNFKIT_VERSION 0.1.0)
cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH XNFKIT_ROOT)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra)

include(GNUInstallDirs)
include(${XNFKIT_ROOT}/cmake/Dependencies.cmake)

# Everything that is installed.
add_custom_target(xnfkit_products)

# Abseil comes through xnfkit_dependencies alone, where its archives precede its shared libraries.
function(xnfkit_link name scope)
  list(FILTER ARGN EXCLUDE REGEX "^absl::")
  target_link_libraries(${name} ${scope} ${ARGN} xnfkit_dependencies)
endfunction()

# xnfkit_library(NAME SOURCES file... DEPS target...)
function(xnfkit_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${XNFKIT_ROOT}>)
  xnfkit_link(${name} PUBLIC ${ARG_DEPS})
endfunction()

# xnfkit_program(NAME SOURCES file... DEPS target...)
function(xnfkit_program name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  xnfkit_link(${name} PRIVATE ${ARG_DEPS})
  set_target_properties(${name} PROPERTIES XNFKIT_PROGRAM ON)
  add_dependencies(xnfkit_products ${name})
  install(TARGETS ${name})
endfunction()

add_subdirectory(${XNFKIT_ROOT}/common ${PROJECT_BINARY_DIR}/common)
add_subdirectory(${XNFKIT_ROOT}/formats ${PROJECT_BINARY_DIR}/formats)
