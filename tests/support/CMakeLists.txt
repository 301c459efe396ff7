xnfkit_library(xnfkit_test_support SOURCES file_forms.cc support.cc DEPS xnfkit_formats GTest::gtest)
target_compile_definitions(xnfkit_test_support PRIVATE XNFKIT_SOURCE_DIR="${XNFKIT_ROOT}"
                           XNFKIT_PROGRAM_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
