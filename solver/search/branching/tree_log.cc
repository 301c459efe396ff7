#include "solver/search/branching/tree_log.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "formats/linerals.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver::branching {

const Definition& TreeLog::within() {
  if (within_.id == 0 && is_written_) within_ = count_.DefineAtMost(context_, most_);
  return within_;
}

RowIndex TreeLog::AddRow(Row row) {
  own_rows_.push_back(std::move(row));
  return kOwnRow + static_cast<RowIndex>(own_rows_.size() - 1);
}

TreeLog::Part TreeLog::AddPart(std::span<const Atom> atoms, size_t most) {
  Count part{.terms = {}, .weights = std::vector<Weight>(atoms.size(), 1), .total = atoms.size()};
  for (const Atom atom : atoms) part.terms.push_back(rows_.linerals[atom]);
  const Atom atom{static_cast<uint32_t>(rows_.linerals.size() + parts_.size())};
  const ClauseId id =
      parts_.emplace_back(is_written_ ? part.DefineAtMost(context_, most) : Definition()).id;
  return {atom, AddRow({.kind = Row::Kind::kWithin, .literals = {}, .id = id}),
          AddRow({.kind = Row::Kind::kAbove, .literals = {}, .id = id})};
}

Lineral TreeLog::OuterOf(Literal literal) const {
  if (AtomOf(literal) < rows_.linerals.size())
    return context_.variables.ToOuter(rows_.LineralOf(literal));
  return {{parts_[AtomOf(literal) - rows_.linerals.size()].variable}, IsNegated(literal)};
}

// A tree sees no units, so it needs each row as a lemma of its own.
ClauseId TreeLog::IdOf(Row& row) {
  if (row.id != 0) return row.id;
  Clause clause;
  for (const Literal literal : row.literals) clause.Add(rows_.LineralOf(literal));
  if (row.is_clause()) return row.id = proof_.Add(clause, {&row.source, 1});
  Lineral parity = SumOf(clause);
  parity.negated ^= !row.is_odd;
  return row.id = proof_.Add(ClauseOf({parity}), {});
}

ClauseId TreeLog::Fold(size_t start, Literals path) {
  if (!is_written_) return proof_.TakeIds();
  Clause lemma = ClauseOf({within().fails()});
  for (const Literal literal : path) lemma.Add(OuterOf(Not(literal)));
  TreeStep step(lemma);
  const TreeStep::Premise limit = step.Cite(within().id);

  std::vector<std::optional<TreeStep::TableLiteral>> listed(rows_.linerals.size() + parts_.size());
  const auto list = [&](Literal literal) {
    std::optional<TreeStep::TableLiteral>& entry = listed[AtomOf(literal)];
    if (!entry) entry = step.List(OuterOf(LiteralOf(AtomOf(literal))));
    return *entry + (IsNegated(literal) ? 1 : 0);
  };
  // 0 for a row that is not cited yet.
  std::vector<TreeStep::Premise> citations(rows_.list.size() + own_rows_.size());
  size_t first_lemma = lemmas_.size();
  const auto cite = [&](uint64_t code) {
    if (code >= kLemma) {
      first_lemma = std::min<size_t>(first_lemma, code - kLemma);
      return step.Cite(lemmas_[code - kLemma]);
    }
    const bool is_own = code >= kOwnRow;
    TreeStep::Premise& cited = citations[is_own ? code - kOwnRow + rows_.list.size() : code];
    if (cited != 0) return cited;
    Row& row = is_own ? own_rows_[code - kOwnRow] : rows_.list[code];
    if (row.kind == Row::Kind::kAbove) return cited = step.CiteConverse(row.id);
    if (row.is_clause() || row.kind == Row::Kind::kWithin) return cited = step.Cite(IdOf(row));
    std::vector<TreeStep::TableLiteral> literals;
    for (const Literal literal : row.literals) literals.push_back(list(literal));
    return cited = step.CiteParity(IdOf(row), literals);
  };

  for (size_t next = start; next < nodes_.size();) {
    const uint64_t node = nodes_[next++];
    if (node % 2 == 1) {
      step.Case(list(Literal{static_cast<uint32_t>(node / 2)}));
      continue;
    }
    if (const uint64_t multiplier = nodes_[next++]; multiplier != 0) step.Add(limit, multiplier);
    for (const size_t end = next + node; next < end; next += 2)
      step.Add(cite(nodes_[next]), nodes_[next + 1]);
    step.Close();
  }
  const ClauseId id = step.Log(proof_);
  for (; lemmas_.size() > first_lemma; lemmas_.pop_back()) proof_.Delete(lemmas_.back());
  nodes_.resize(start);
  nodes_.insert(nodes_.end(), {2, 0, kLemma + lemmas_.size(), 1});
  return lemmas_.emplace_back(id);
}

ClauseId TreeLog::Conclude(Literals given) {
  const ClauseId lemma = Fold(0, given);
  DeleteOwnRows();
  return lemma;
}

void TreeLog::DeleteOwnRows() {
  for (const Row& row : std::exchange(own_rows_, {})) {
    if (row.id != 0 && row.kind != Row::Kind::kAbove) proof_.Delete(row.id);
  }
}

void TreeLog::Abandon() {
  DeleteOwnRows();
  for (const ClauseId id : lemmas_) proof_.Delete(id);
  if (within_.id != 0) proof_.Delete(within_.id);
}

}  // namespace xnfkit::solver::branching
