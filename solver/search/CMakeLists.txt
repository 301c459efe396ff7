xnfkit_library(xnfkit_solver_search SOURCES tree_estimate.cc DEPS xnfkit_solver_simplify)

foreach(searcher IN ITEMS boolean branching decoder enumerator parity)
  add_subdirectory(${searcher})
endforeach()
