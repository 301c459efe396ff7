include(root_tests.cmake)
