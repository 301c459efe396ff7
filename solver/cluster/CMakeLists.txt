# The driver looks for the tools beside itself.
configure_file(xnf-cluster ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/xnf-cluster @ONLY)
install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/xnf-cluster TYPE BIN)
