// The solver's counters. Each is declared once, as XNF_COUNTER(name), in the statistics.inc of
// the part that counts it; the name is also its label under -v.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace xnfkit::solver {

struct Statistics {
#define XNF_COUNTER(name) uint64_t name = 0;
#include "solver/core/all_statistics.inc"

  Statistics& operator+=(const Statistics& other);
  void ForEach(const std::function<void(std::string_view name, uint64_t value)>& visit) const;
};

}  // namespace xnfkit::solver
