#include "xnfkit/ipasir.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <utility>
#include <vector>

#include "xnfkit/solver.h"

namespace {

using xnfkit::Solver;

struct IpasirState {
  Solver solver;
  std::vector<int32_t> clause;
  Solver::Linerals assumptions;
  // Sorted.
  std::vector<int32_t> failed;
};

// Exceptions must not unwind into C.
template <typename Body>
auto Guard(const char* function, const Body& body) {
  try {
    return body();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "xnfkit: %s: %s\n", function, error.what());
    std::abort();
  }
}

IpasirState& StateOf(void* solver) { return *static_cast<IpasirState*>(solver); }

int SolveUnderAssumptions(IpasirState& state) {
  const Solver::Linerals assumptions = std::exchange(state.assumptions, {});
  const Solver::Result result = state.solver.Solve(assumptions);
  state.failed.clear();
  if (result == Solver::Result::kUnsatisfiable) {
    for (const size_t index : state.solver.FailedAssumptions()) {
      state.failed.push_back(assumptions[index].literals[0]);
    }
    std::ranges::sort(state.failed);
  }
  return static_cast<int>(result);
}

}  // namespace

const char* ipasir_signature() { return Solver::Signature(); }

void* ipasir_init() {
  return Guard(__func__, [] { return new IpasirState(); });
}

void ipasir_release(void* solver) { delete static_cast<IpasirState*>(solver); }

void ipasir_add(void* solver, int32_t literal_or_zero) {
  Guard(__func__, [&] {
    IpasirState& state = StateOf(solver);
    state.clause.push_back(literal_or_zero);
    if (literal_or_zero != 0) return;
    state.solver.AddClauses(state.clause.data(), state.clause.size());
    state.clause.clear();
  });
}

void ipasir_assume(void* solver, int32_t literal) {
  Guard(__func__, [&] { StateOf(solver).assumptions.emplace_back(literal); });
}

int ipasir_solve(void* solver) {
  return Guard(__func__, [&] { return SolveUnderAssumptions(StateOf(solver)); });
}

int32_t ipasir_val(void* solver, int32_t literal) {
  return Guard(__func__,
               [&] { return StateOf(solver).solver.Value(literal) ? literal : -literal; });
}

int ipasir_failed(void* solver, int32_t literal) {
  return std::ranges::binary_search(StateOf(solver).failed, literal) ? 1 : 0;
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void* data)) {
  Guard(__func__, [&] {
    if (terminate == nullptr) return StateOf(solver).solver.SetStopCallback(nullptr);
    StateOf(solver).solver.SetStopCallback([=] { return terminate(data) != 0; });
  });
}

void ipasir_set_learn(void* solver, void* data, int max_length,
                      void (*learn)(void* data, int32_t* clause)) {
  const auto pass_on = [=](const Solver::Linerals& clause) {
    std::vector<int32_t> literals;
    for (const Solver::Lineral& lineral : clause) {
      if (lineral.literals.size() != 1) return;
      literals.push_back(lineral.literals[0]);
    }
    literals.push_back(0);
    learn(data, literals.data());
  };
  Guard(__func__, [&] {
    if (learn == nullptr) return StateOf(solver).solver.SetLearnCallback(nullptr);
    StateOf(solver).solver.SetLearnLimit(static_cast<size_t>(std::max(max_length, 0)));
    StateOf(solver).solver.SetLearnCallback(pass_on);
  });
}
