if(TARGET xnfkit_python)
  xnfkit_script_test(python_test SCRIPT package_test.py PYTHON ${XNFKIT_MODULE_PYTHON}
    ENVIRONMENT XNFKIT_BUILD=${PROJECT_BINARY_DIR}
    TOOLS xnfkit_python xnf-check xnf-distance xnf-solve
    READS examples/python pyproject.toml setup.py solver/python tests/solver/python)
  xnfkit_script_test(wheel_test SCRIPT wheel_test.py PYTHON ${XNFKIT_MODULE_PYTHON}
                     READS MANIFEST.in pyproject.toml setup.py)
  set_tests_properties(wheel_test PROPERTIES COST 100)
else()
  add_test(NAME python_test
           COMMAND ${CMAKE_COMMAND} -E echo "Skipped: a sanitizer, or no pybind11 or Python headers")
  set_property(TEST python_test PROPERTY SKIP_REGULAR_EXPRESSION Skipped)
endif()
