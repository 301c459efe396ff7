# pybind11 is headers alone, and its own CMake package would choose another Python.
find_path(XNFKIT_PYBIND11_HEADERS pybind11/pybind11.h)
mark_as_advanced(XNFKIT_PYBIND11_HEADERS)
find_program(XNFKIT_MODULE_PYTHON python3 HINTS /usr/bin DOC "The Python that the module is for")
set(Python3_EXECUTABLE ${XNFKIT_MODULE_PYTHON})
find_package(Python3 QUIET COMPONENTS Interpreter Development.Module)
if(NOT XNFKIT_PYBIND11_HEADERS OR NOT Python3_FOUND)
  if(XNFKIT_WHEEL)
    message(FATAL_ERROR "The Python package needs Debian's pybind11-dev and python3-dev")
  endif()
  return()
endif()

Python3_add_library(xnfkit_python MODULE WITH_SOABI conversions.cc module.cc)
target_include_directories(xnfkit_python SYSTEM PRIVATE ${XNFKIT_PYBIND11_HEADERS})
target_link_libraries(xnfkit_python PRIVATE xnfkit_api)
# The module exports its entry point alone, so that it can meet libxnfkit in one process.
target_link_options(xnfkit_python PRIVATE LINKER:--exclude-libs,ALL)
# The bindings do little work, and take long to optimise.
target_compile_options(xnfkit_python PRIVATE -O1)
set_target_properties(xnfkit_python PROPERTIES OUTPUT_NAME _native EXCLUDE_FROM_ALL ON
                      LIBRARY_OUTPUT_DIRECTORY ${XNFKIT_BINARY_DIR}/python)
