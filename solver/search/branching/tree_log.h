// The proof of one search. Its nodes are kept until a closed part is large enough to become a
// lemma, which the rest of the tree then cites. Every lemma says that the count is above the limit,
// or that one of some literals is false.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/core/tree_step.h"
#include "solver/search/branching/rows.h"

namespace xnfkit::solver::branching {

// A row, and its multiplier in a sum.
struct RowTerm {
  RowIndex row = 0;
  uint64_t multiplier = 1;
};

class TreeLog {
 public:
  // A limit on some of the atoms. The part's own atom is true if it is kept, and the two rows say
  // so.
  struct Part {
    Atom atom;
    RowIndex within = 0;
    RowIndex above = 0;
  };

  TreeLog(Context& context, Rows& rows, const Count& count, Weight most)
      : context_(context), rows_(rows), count_(count), most_(most) {}
  TreeLog(const TreeLog&) = delete;
  TreeLog& operator=(const TreeLog&) = delete;

  // These are for this tree alone. Rows that are added in a run get consecutive indices.
  RowIndex AddRow(Row row);
  Part AddPart(std::span<const Atom> atoms, size_t most);
  const Row& RowAt(RowIndex index) const {
    return index < kOwnRow ? rows_.list[index] : own_rows_[index - kOwnRow];
  }

  // How many numbers are kept. A place in the tree is the size before it.
  size_t size() const { return nodes_.size(); }

  void Case(Literal literal) {
    if (is_written_) nodes_.push_back(2 * uint64_t{literal} + 1);
  }
  // The limit is left out if its multiplier is 0.
  void Sum(uint64_t limit_multiplier, std::span<const RowTerm> terms) {
    if (!is_written_) return;
    nodes_.push_back(2 * terms.size());
    nodes_.push_back(limit_multiplier);
    for (const RowTerm& term : terms) {
      nodes_.push_back(term.row);
      nodes_.push_back(term.multiplier);
    }
  }

  // The nodes from `start` on close the case in which `path` is true. Puts one sum in their place,
  // and returns the lemma that it cites.
  ClauseId Fold(size_t start, Literals path);
  // Folds the whole tree.
  ClauseId Conclude(Literals given);
  // For a search that is given up: deletes its lemmas.
  void Abandon();

  // That the count is within the limit. Defined when it is first needed.
  const Definition& within();

 private:
  static constexpr RowIndex kOwnRow = RowIndex{1} << 31;
  // In place of a row: the lemma with this index.
  static constexpr uint64_t kLemma = uint64_t{1} << 32;

  Lineral OuterOf(Literal literal) const;
  ClauseId IdOf(Row& row);
  void DeleteOwnRows();

  Context& context_;
  ProofLog& proof_ = context_.proof;
  const bool is_written_ = proof_.is_written();
  Rows& rows_;
  const Count& count_;
  const Weight most_;
  Definition within_;
  std::vector<Row> own_rows_;
  // Their atoms follow those of the rows.
  std::vector<Definition> parts_;
  std::vector<uint64_t> nodes_;
  // Those that `nodes_` cite, in that order.
  std::vector<ClauseId> lemmas_;
};

}  // namespace xnfkit::solver::branching
