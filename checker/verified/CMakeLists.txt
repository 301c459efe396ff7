# xnf-verify: Coq checks the proofs and extracts the checker, and OCaml compiles it with its glue.
find_program(XNFKIT_COQC coqc)
find_program(XNFKIT_OCAMLFIND ocamlfind)
if(NOT XNFKIT_COQC OR NOT XNFKIT_OCAMLFIND)
  message(FATAL_ERROR "XNFKIT_VERIFIED needs Coq and OCaml. scripts/build --verified installs "
                      "coq, libcoq-core-ocaml-dev and ocaml-findlib.")
endif()

# Each may use those before it.
set(theories Statement WeightStatement Flaw Trie Table Word Row Basis Propagation Bound Input
             ParseWords ParseClauses ParseLines ParseItems ParseWeighted ParseEither ParseFile
             Fresh Sum Unknowns Tree Objective Premises Extended Steps Models Checker
             MatrixStatement DistanceStatement ParseMatrix Linear Sides DistanceFormula
             DistanceChecker Extract)
set(glue report source verdict layout formula_messages comments numbers scanner extended_step
         text_proof binary_proof proof model code_messages claim options statistics certificate main)

set(work ${CMAKE_CURRENT_BINARY_DIR})
set(previous)
foreach(theory IN LISTS theories)
  set(source ${CMAKE_CURRENT_SOURCE_DIR}/coq/${theory}.v)
  set(outputs ${work}/${theory}.vo)
  if(theory STREQUAL Extract)
    list(APPEND outputs ${work}/proved.ml ${work}/proved.mli)
  endif()
  add_custom_command(OUTPUT ${outputs} DEPENDS ${source} ${previous} VERBATIM
    COMMAND ${XNFKIT_COQC} -q -noglob -Q . Xnf -o ${theory}.vo ${source}
    COMMENT "Checking ${theory}.v")
  set(previous ${outputs})
endforeach()

# OCaml writes beside its sources, so it compiles copies.
configure_file(ocaml/version.ml.in version.ml @ONLY)
list(TRANSFORM glue APPEND .ml)
list(TRANSFORM glue PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ocaml/ OUTPUT_VARIABLE sources)
set(program ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/xnf-verify)
# Coq's module Uint63 is compiled from its installed source, so that its operations are inlined.
# Debian's compiled copy does not allow that, and makes the program two to five times slower.
foreach(library IN ITEMS kernel vm)
  execute_process(COMMAND ${XNFKIT_OCAMLFIND} query coq-core.${library}
                  OUTPUT_VARIABLE coq_${library} OUTPUT_STRIP_TRAILING_WHITESPACE
                  COMMAND_ERROR_IS_FATAL ANY)
endforeach()
list(APPEND sources ${coq_kernel}/uint63.mli ${coq_kernel}/uint63.ml)
add_custom_command(OUTPUT ${program} DEPENDS ${previous} ${sources} ${work}/version.ml VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} .
  COMMAND ${CMAKE_COMMAND} -E make_directory ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
  COMMAND ${XNFKIT_OCAMLFIND} ocamlopt -inline 100 unix.cmxa ${coq_vm}/libcoqrun_stubs.a
          uint63.mli uint63.ml proved.mli proved.ml version.ml ${glue} -o ${program}
  COMMENT "Compiling xnf-verify")

add_custom_target(xnf-verify ALL DEPENDS ${program})
add_dependencies(xnfkit_products xnf-verify)
install(PROGRAMS ${program} TYPE BIN)
xnfkit_manual_page(xnf-verify)
