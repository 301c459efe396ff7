# What every tool stands on: compiler settings and the format library. Each tool's own
# CMakeLists.txt includes this file, so that it also builds alone.
include_guard(GLOBAL)

set(XNFKIT_VERSION 0.2.0)
set(XNFKIT_BINARY_DIR ${PROJECT_BINARY_DIR})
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
# Scores must round alike on every processor, or a seed would not fix the run.
add_compile_options(-Wall -Wextra -ffp-contract=off)
# In a large unit GCC stops inlining even push_back, which cost the Boolean engine 7 % more
# instructions. These are the limits of -O3.
set(inlining --param=early-inlining-insns=14 --param=max-inline-insns-single=200)
add_compile_options("$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:${inlining}>")
# GCC collects its garbage from 128 MB on, which took a tenth of the build. This is 512 MB.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=524288>")

include(GNUInstallDirs)
include(${XNFKIT_ROOT}/cmake/Dependencies.cmake)

# Everything that is installed.
add_custom_target(xnfkit_products)

# The libraries of all targets are precompiled once. That holds only for equal flags, so programs
# are compiled as position-independent as libraries are.
set(precompiled_source ${PROJECT_BINARY_DIR}/precompiled.cc)
file(CONFIGURE OUTPUT ${precompiled_source} CONTENT "")
add_library(xnfkit_precompiled OBJECT EXCLUDE_FROM_ALL ${precompiled_source})
target_link_libraries(xnfkit_precompiled PRIVATE xnfkit_dependencies)
target_precompile_headers(xnfkit_precompiled PRIVATE ${XNFKIT_PRECOMPILED_HEADERS})
set(CMAKE_CXX_COMPILE_OPTIONS_PIE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})

# Abseil comes through xnfkit_dependencies alone, where its archives precede its shared libraries.
function(xnfkit_link name scope)
  list(FILTER ARGN EXCLUDE REGEX "^absl::")
  target_link_libraries(${name} ${scope} ${ARGN} xnfkit_dependencies)
  target_precompile_headers(${name} REUSE_FROM xnfkit_precompiled)
endfunction()

# xnfkit_library(NAME SOURCES file... DEPS target...)
function(xnfkit_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${XNFKIT_ROOT}>)
  xnfkit_link(${name} PUBLIC ${ARG_DEPS})
endfunction()

function(xnfkit_manual_page name)
  set(page ${XNFKIT_BINARY_DIR}/man/${name}.1)
  set(script ${XNFKIT_ROOT}/cmake/ManualPage.cmake)
  list(JOIN ARGN , subcommands)
  get_target_property(type ${name} TYPE)
  if(type STREQUAL EXECUTABLE)
    set(program $<TARGET_FILE:${name}>)
  else()
    set(program ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name})
  endif()
  add_custom_command(OUTPUT ${page} DEPENDS ${name} ${program} ${script} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=${program} -DSUBCOMMANDS=${subcommands}
            -DVERSION=${XNFKIT_VERSION} -DPAGE=${page} -P ${script})
  add_custom_target(${name}-manual ALL DEPENDS ${page})
  add_dependencies(xnfkit_products ${name}-manual)
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endfunction()

# xnfkit_program(NAME SOURCES file... DEPS target... SUBCOMMANDS word...)
# A program that is installed, with a manual page.
function(xnfkit_program name)
  cmake_parse_arguments(ARG "" "" "SOURCES;DEPS;SUBCOMMANDS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  xnfkit_link(${name} PRIVATE ${ARG_DEPS})
  set_target_properties(${name} PROPERTIES XNFKIT_PROGRAM ON)
  add_dependencies(xnfkit_products ${name})
  install(TARGETS ${name})
  if(NOT CMAKE_CROSSCOMPILING)
    xnfkit_manual_page(${name} ${ARG_SUBCOMMANDS})
  endif()
endfunction()

include(${XNFKIT_ROOT}/cmake/Trusted.cmake)
add_subdirectory(${XNFKIT_ROOT}/common ${PROJECT_BINARY_DIR}/common)
add_subdirectory(${XNFKIT_ROOT}/formats ${PROJECT_BINARY_DIR}/formats)
