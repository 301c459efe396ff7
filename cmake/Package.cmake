# The Debian package: cpack --config build/CPackConfig.cmake
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VERSION ${XNFKIT_VERSION})
set(CPACK_PACKAGE_CONTACT "The xnfkit project" CACHE STRING "The package's Maintainer field")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "SAT solver for disjunctions of parity equations, with proofs")
set(CPACK_PACKAGE_DESCRIPTION
    "Solves XNF, CNF and CNF-XOR formulas, verifies models and proofs, and translates
proofs to LRAT. Includes a fuzzer and an incremental library with IPASIR.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "parallel, slurm-client")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
