// The linear algebra of CDCL(⊕): all clauses, kept in the basis of the trail.
//
// A clause is held as its linear negation. Each lineral is a *row*, a sum of columns that is 0
// exactly when the lineral is false; column 0 is the constant 1. Assuming the equation h = 0 picks
// a free column of h, its pivot, and lets that column stand for h from then on. So a row's free
// part is its reduced form, and its other part is its expansion in the trail.
//
// For example, the clause (x1 + x2) ∨ x3 has the rows x1 + x2 and x3. Assume h0 = x2 + x3 + 1 = 0
// with pivot x3. Since x3 = h0 + x2 + 1, every row with x3 gets x2 + 1 added:
//
//                        free part    expansion
//     x1 + x2            x1 + x2
//     x3                 x2 + 1       h0
//
// Then assume h1 = x1 + 1 = 0. The free parts are now x2 + 1 and x2 + 1. All that are not 0 are
// equal, so the clause forces x2 + 1 to be 1. Were they all 0 it would be falsified, and the
// expansions, h1 and h0, would say by which equations. A free part of 1 satisfies a clause.
//
// Linerals and clauses in this interface are over the columns 1 to column_count().
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "formats/clause.h"
#include "solver/core/context.h"
#include "solver/core/random.h"
#include "solver/search/parity/clause_blocks.h"
#include "solver/search/parity/trail.h"

namespace xnfkit::solver::parity {

enum class Truth { kFalse, kTrue, kOpen };

// The result of conflict analysis. Its rows stay in the kernel until the next analysis.
struct Lemma {
  uint32_t rank = 0;
  // Distinct levels among the rows' leading positions.
  uint32_t glue = 0;
  uint32_t backjump_level = 0;
  // In the order of propagation, the conflict last.
  std::vector<ClauseRef> antecedents;
};

class Kernel {
 public:
  Kernel(const Options& options, uint32_t column_count)
      : options_(options), column_count_(column_count), trail_(column_count) {}
  virtual ~Kernel() = default;

  // Spares the growing, if clauses with this many rows in all are about to be added.
  virtual void Reserve(size_t /*row_count*/) {}
  // On any level. The clause need not be open.
  virtual void Add(ClauseRef ref, ClauseView clause) = 0;
  virtual void Remove(std::span<const ClauseRef> refs) = 0;
  virtual Clause Read(ClauseRef ref) = 0;

  virtual Truth Evaluate(LineralView lineral) const = 0;
  virtual bool IsFree(Column column) const = 0;
  // Makes an open lineral true on the current level.
  virtual void Assume(LineralView lineral) = 0;
  // Opens a level with a parity from the open clauses. False if it finds none.
  virtual bool Decide(DecisionOrder order, Random& random) = 0;
  // Algorithm 2 on all clauses, to a fixed point. Returns a falsified clause or kNoClause.
  virtual ClauseRef Propagate() = 0;
  virtual void Backtrack(uint32_t level) = 0;

  // Algorithm 3. The rank is 0 if the conflict needs no decision.
  virtual void Analyze(ClauseRef conflict, Lemma& lemma) = 0;
  // The last lemma in words, if rows fit in one, and otherwise nothing.
  virtual std::span<const PackedLineral> PackedLemma() { return {}; }
  virtual ClauseView LemmaClause() = 0;
  // Backjumps and propagates the last lemma as `ref`. Unless `keep` is set it gets no slot, and
  // lasts only as long as it is a reason.
  virtual void Assert(const Lemma& lemma, ClauseRef ref, bool keep) = 0;

  // The true lineral at a trail position. It mentions no pivot of an earlier one.
  virtual Lineral EquationAt(uint32_t position) const = 0;
  // Mark the positions in the expansion of a lineral, or of the reason at a position.
  virtual void MarkExpansion(LineralView lineral, std::vector<bool>& marks) = 0;
  virtual void MarkReason(uint32_t position, std::vector<bool>& marks) = 0;

  // For assertions: whether every column is the sum of its free part and the equations in its
  // expansion, and the stored rows agree with that.
  virtual bool IsConsistent() = 0;

  uint32_t column_count() const { return column_count_; }
  const Trail& trail() const { return trail_; }
  void OpenLevel() { trail_.OpenLevel(); }
  ClauseBlocks& blocks() { return blocks_; }
  Ticks ticks() const { return ticks_; }

 protected:
  // Lemmas leave out the positions before this one: level 0, which traces keep assumed.
  uint32_t FirstLemmaPosition() const { return options_.compact ? trail_.SizeAt(0) : 0; }

  const Options& options_;
  const uint32_t column_count_;
  Trail trail_;
  ClauseBlocks blocks_;
  Ticks ticks_ = 0;
};

inline constexpr uint32_t kMaxWordColumns = 63;

// Whole rows in vector lanes, for at most kMaxWordColumns.
std::unique_ptr<Kernel> MakeWordKernel(const Options& options, uint32_t column_count);
// A bit matrix stored by columns, with a hash of each row in the lanes.
std::unique_ptr<Kernel> MakeMatrixKernel(const Options& options, uint32_t column_count);

}  // namespace xnfkit::solver::parity
