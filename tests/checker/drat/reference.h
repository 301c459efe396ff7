// DRAT as docs/drat.md defines it, with no watches, no hints and no care for speed.
#pragma once

#include <cstdint>
#include <vector>

namespace xnfkit::testing::drat {

// No variable is above this.
inline constexpr int kMaxVariables = 12;

using Literals = std::vector<int32_t>;
using Cnf = std::vector<Literals>;

struct Step {
  bool is_deletion = false;
  Literals literals;
};

class Reference {
 public:
  explicit Reference(const Cnf& formula);

  bool IsImplied(const Literals& lemma) const;
  bool IsRat(const Literals& lemma) const;
  void Add(const Literals& lemma);
  // Whether the clause was live.
  bool Delete(const Literals& clause);

  bool has_conflict() const { return has_conflict_; }
  const Cnf& live() const { return live_; }
  // The live clauses, and the units that they have ever implied.
  Cnf LiveAndUnits() const;

 private:
  void KeepUnits();

  Cnf live_;
  Literals units_;
  bool has_conflict_ = false;
};

// Checks every step up to the first conflict.
bool ReferenceAccepts(const Cnf& formula, const std::vector<Step>& proof, bool strict);

// By its truth table.
bool Satisfiable(const Cnf& formula);

}  // namespace xnfkit::testing::drat
