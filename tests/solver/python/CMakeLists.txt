if(TARGET xnfkit_python)
  add_custom_target(python_test ALL DEPENDS xnfkit_python xnf-check)
  add_test(NAME python_test
           COMMAND ${XNFKIT_MODULE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/package_test.py)
  set_property(TEST python_test PROPERTY ENVIRONMENT XNFKIT_BUILD=${PROJECT_BINARY_DIR})
else()
  add_test(NAME python_test
           COMMAND ${CMAKE_COMMAND} -E echo "Skipped: a sanitizer, or no pybind11 or Python headers")
  set_property(TEST python_test PROPERTY SKIP_REGULAR_EXPRESSION Skipped)
endif()
