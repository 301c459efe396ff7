xnfkit_library(xnfkit_solver_schedule SOURCES schedule.cc shares.cc DEPS xnfkit_solver_core)
