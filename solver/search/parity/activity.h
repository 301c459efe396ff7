// The orders in which clauses, or for VSIDS columns, are taken for decisions.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/core/options.h"
#include "solver/search/parity/kernel.h"

namespace xnfkit::solver::parity {

// CSIDS. Instead of decaying every activity, each conflict raises the increment.
class ClauseActivity {
 public:
  ClauseActivity(const Options& options, DecisionOrder order, ClauseBlocks& blocks);

  void OnLearned(ClauseRef clause);
  void OnUsed(ClauseRef clause);
  void Decay();

 private:
  const Options& options_;
  const DecisionOrder order_;
  ClauseBlocks& blocks_;
  float growth_;
};

class ColumnActivity {
 public:
  explicit ColumnActivity(uint32_t column_count) : activities_(column_count + 1) {}

  // Bumps the lemma's columns and decays all.
  void OnLearned(ClauseView lemma);
  // There must be a free column.
  Column MostActiveFree(const Kernel& kernel) const;

 private:
  std::vector<double> activities_;
  double increment_ = 1;
};

}  // namespace xnfkit::solver::parity
