include(CMakePackageConfigHelpers)

# For programs of this project.
xnfkit_library(xnfkit_api
  SOURCES calls.cc cardinality.cc certificates.cc ipasir.cc listing.cc names.cc problem.cc
          proof_files.cc proof_record.cc replay.cc solver.cc variables.cc
  DEPS xnfkit_solver xnfkit_solver_encoder xnfkit_solver_threads)
target_compile_definitions(xnfkit_api PRIVATE XNFKIT_VERSION="${XNFKIT_VERSION}")
target_include_directories(xnfkit_api PUBLIC include)

# The installed library. It is shared and exports only its API, so that its users need neither
# Abseil nor the other dependencies' headers.
add_library(xnfkit SHARED $<TARGET_OBJECTS:xnfkit_api>)
add_library(xnfkit::xnfkit ALIAS xnfkit)
add_dependencies(xnfkit_products xnfkit)
target_compile_features(xnfkit INTERFACE cxx_std_17)
target_include_directories(xnfkit PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(xnfkit PRIVATE xnfkit_solver xnfkit_solver_encoder xnfkit_solver_threads)
target_link_options(xnfkit PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(xnfkit PROPERTIES VERSION ${XNFKIT_VERSION} SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${XNFKIT_BINARY_DIR}/lib)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/xnfkit)
write_basic_package_version_file(xnfkitConfigVersion.cmake VERSION ${XNFKIT_VERSION}
                                 COMPATIBILITY SameMajorVersion)
install(TARGETS xnfkit EXPORT xnfkit)
install(DIRECTORY include/xnfkit TYPE INCLUDE)
install(EXPORT xnfkit NAMESPACE xnfkit:: FILE xnfkitConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/xnfkitConfigVersion.cmake DESTINATION ${package_folder})
