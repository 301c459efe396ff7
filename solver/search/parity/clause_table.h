// What the search knows about each clause besides its rows.
#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "formats/clause.h"
#include "solver/search/parity/trail.h"

namespace xnfkit::solver::parity {

enum class Origin : uint8_t {
  kUnused,
  // Given to the engine; kept for good.
  kGiven,
  // Learned here, or elsewhere; the engine may forget either, but deletes only its own from the
  // proof.
  kLearned,
  kShared,
};

struct ClauseInfo {
  ClauseId id = 0;
  Origin origin = Origin::kUnused;
  uint32_t glue = 0;
  // Conflict counts.
  uint64_t born = 0;
  uint64_t last_used = 0;
};

class ClauseTable {
 public:
  ClauseRef Add(const ClauseInfo& info) {
    if (unused_.empty()) {
      infos_.push_back(info);
      return ClauseRef(size() - 1);
    }
    const ClauseRef ref = unused_.back();
    unused_.pop_back();
    infos_[ref.value()] = info;
    return ref;
  }
  void Remove(ClauseRef ref) {
    assert(infos_[ref.value()].origin != Origin::kUnused);
    infos_[ref.value()].origin = Origin::kUnused;
    unused_.push_back(ref);
  }

  ClauseInfo& operator[](ClauseRef ref) { return infos_[ref.value()]; }
  const ClauseInfo& operator[](ClauseRef ref) const { return infos_[ref.value()]; }
  uint32_t size() const { return static_cast<uint32_t>(infos_.size()); }
  // Above every ClauseRef.
  ClauseRef end() const { return ClauseRef(size()); }

 private:
  std::vector<ClauseInfo> infos_;
  std::vector<ClauseRef> unused_;
};

}  // namespace xnfkit::solver::parity
