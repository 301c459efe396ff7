# The code that a verdict of xnf-check rests on is built in parts, each a target. Their files are
# listed in docs/trusted-code.md, which tests/checker/check/trusted_test.py holds against the build.
include_guard(GLOBAL)

# Builds all parts and nothing else. Its property PARTS names them.
add_custom_target(xnfkit_trusted)

# xnfkit_trusted_part(NAME IN target SOURCES file...)
# The objects of a part go into `target`. The part itself links none of our targets.
function(xnfkit_trusted_part name)
  cmake_parse_arguments(ARG "" "IN" "SOURCES" ${ARGN})
  set(part xnfkit_trusted_${name})
  add_library(${part} OBJECT ${ARG_SOURCES})
  target_include_directories(${part} PRIVATE ${XNFKIT_ROOT})
  # A new kind of step or outcome must be handled wherever the others are.
  target_compile_options(${part} PRIVATE -Werror=switch)
  xnfkit_link(${part} PRIVATE)
  target_sources(${ARG_IN} PRIVATE $<TARGET_OBJECTS:${part}>)
  add_dependencies(xnfkit_trusted ${part})
  set_property(TARGET xnfkit_trusted APPEND PROPERTY PARTS ${part})
endfunction()
