// What the search knows about each clause besides its rows.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/clause.h"
#include "solver/parity/trail.h"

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
      return size() - 1;
    }
    const ClauseRef ref = unused_.back();
    unused_.pop_back();
    infos_[ref] = info;
    return ref;
  }
  void Remove(ClauseRef ref) {
    infos_[ref].origin = Origin::kUnused;
    unused_.push_back(ref);
  }

  ClauseInfo& operator[](ClauseRef ref) { return infos_[ref]; }
  const ClauseInfo& operator[](ClauseRef ref) const { return infos_[ref]; }
  // Above every ClauseRef.
  ClauseRef size() const { return static_cast<ClauseRef>(infos_.size()); }

 private:
  std::vector<ClauseInfo> infos_;
  std::vector<ClauseRef> unused_;
};

}  // namespace xnfkit::solver::parity
