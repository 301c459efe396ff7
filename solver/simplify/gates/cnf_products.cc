// A clause closes a product if one of its literals, the output, excludes each of the others by a
// binary clause.
#include <algorithm>
#include <cstdint>
#include <utility>

#include "common/hash_map.h"
#include "solver/simplify/gates/gate_finder.h"

namespace xnfkit::solver {
namespace {

constexpr size_t kMaxFactors = UINT8_MAX;
// Each literal of a clause is tried as the output, which takes quadratic time, and in an
// exactly-one constraint each is one. So wider clauses get what is left of the budget, and one gate
// each.
constexpr size_t kNarrowClause = 8;
constexpr Ticks kLookUpBinary = 30;

class CnfProductFinder {
 public:
  CnfProductFinder(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                   Interruption& interruption)
      : clauses_(clauses),
        gates_(gates),
        is_taken_(is_taken),
        interruption_(interruption),
        binary_counts_(2 * size_t{gates.atoms.size()}) {}

  void Run() {
    if (!IndexBinaries() || binaries_.empty()) return;
    for (const bool is_wide : {false, true}) {
      for (uint32_t place = 0; place < clauses_.size(); ++place) {
        const Literals closing = clauses_.literals[place];
        if ((closing.size() > kNarrowClause) != is_wide) continue;
        for (const Literal output : closing) {
          if (binary_counts_[Not(output)] + 1U < closing.size()) continue;
          const bool is_gate = TryOutput(place, output);
          if (interruption_.After(kLookUpBinary * (1 + used_.size()))) return;
          if (is_gate && is_wide) break;
        }
      }
    }
  }

 private:
  static uint64_t KeyOf(Literal first, Literal second) {
    return uint64_t{std::min(first, second)} << 32 | std::max(first, second);
  }

  bool IndexBinaries() {
    for (uint32_t place = 0; place < clauses_.size(); ++place) {
      const Literals clause = clauses_.literals[place];
      if (clause.size() != 2) continue;
      if (interruption_.After(kLookUpBinary)) return false;
      if (!binaries_.try_emplace(KeyOf(clause[0], clause[1]), place).second) continue;
      for (const Literal literal : clause)
        binary_counts_[literal] += binary_counts_[literal] < kMaxFactors ? 1 : 0;
    }
    return true;
  }

  bool TryOutput(uint32_t place, Literal output) {
    const Literals closing = clauses_.literals[place];
    used_.clear();
    for (const Literal other : closing) {
      if (other == output) continue;
      const auto bound = binaries_.find(KeyOf(Not(output), Not(other)));
      if (bound == binaries_.end()) return false;
      used_.push_back(bound->second);
    }
    used_.push_back(place);
    Gate& gate = gates_.list.emplace_back(Gate{.outputs = {output}});
    for (const Literal other : closing) {
      if (other != output) gate.inputs.push_back(Not(other));
    }
    for (const uint32_t clause : used_) {
      gate.clauses.push_back(clauses_.indices[clause]);
      is_taken_[clause] = true;
    }
    return true;
  }

  const AtomClauses& clauses_;
  Gates& gates_;
  std::vector<bool>& is_taken_;
  Interruption& interruption_;
  FlatHashMap<uint64_t, uint32_t> binaries_;
  // By literal, up to kMaxFactors.
  std::vector<uint8_t> binary_counts_;
  std::vector<uint32_t> used_;
};

}  // namespace

void FindCnfProducts(const AtomClauses& clauses, Gates& gates, std::vector<bool>& is_taken,
                     Interruption& interruption) {
  CnfProductFinder(clauses, gates, is_taken, interruption).Run();
}

}  // namespace xnfkit::solver
