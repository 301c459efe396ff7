#include "solver/core/statistics.h"

namespace xnfkit::solver {

Statistics& Statistics::operator+=(const Statistics& other) {
#define XNF_COUNTER(name) name += other.name;
#include "solver/core/all_statistics.inc"
  return *this;
}

void Statistics::ForEach(const std::function<void(std::string_view, uint64_t)>& visit) const {
#define XNF_COUNTER(name) visit(#name, name);
#include "solver/core/all_statistics.inc"
}

}  // namespace xnfkit::solver
