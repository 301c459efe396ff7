xnfkit_library(xnfkit_solver_branching
  SOURCES branch_and_bound.cc cuts.cc information_sets.cc information_tree.cc packing.cc
          parity_gap.cc row_finder.cc tree.cc tree_log.cc tree_searcher.cc
          weight_tree.cc
  DEPS xnfkit_solver_boolean)
