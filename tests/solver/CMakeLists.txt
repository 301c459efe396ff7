include(root_tests.cmake)
include(boolean_tests.cmake)
