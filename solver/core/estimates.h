// Arithmetic for estimates. It rounds alike everywhere, as the library's pow and log do not.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace xnfkit::solver {

inline double Power(double base, size_t exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) power *= base;
  }
  return power;
}

// The numbers of ways to take 0, 1, ... `most` of the items.
inline std::vector<double> Binomials(size_t items, size_t most) {
  std::vector<double> ways = {1};
  for (size_t taken = 0; taken < std::min(most, items); ++taken) {
    ways.push_back(ways.back() * static_cast<double>(items - taken) /
                   static_cast<double>(taken + 1));
  }
  return ways;
}

}  // namespace xnfkit::solver
