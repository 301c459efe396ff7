// Adds pigeons to four holes until they no longer fit.
#include <xnfkit/solver.h>

#include <iostream>

int main() {
  using xnfkit::Solver;
  Solver solver;
  // Pigeon p sits in the hole whose number has the bits 2p-1 and 2p.
  for (int pigeon = 1;; ++pigeon) {
    for (int other = 1; other < pigeon; ++other) {
      solver.AddClause({{2 * pigeon - 1, 2 * other - 1}, {2 * pigeon, 2 * other}});
    }
    // For this call only: the newest pigeon's two bits differ.
    if (solver.Solve({{2 * pigeon - 1, 2 * pigeon}}) != Solver::Result::kSatisfiable) {
      std::cout << pigeon << " pigeons do not fit\n";
      return 0;
    }
    std::cout << "holes:";
    for (int seated = 1; seated <= pigeon; ++seated) {
      std::cout << ' ' << 2 * solver.Value(2 * seated - 1) + solver.Value(2 * seated);
    }
    std::cout << '\n';
  }
}
