#include "solver/search/branching/tree_log.h"

#include <algorithm>
#include <array>
#include <optional>

#include "formats/linerals.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver::branching {

const Definition& TreeLog::within() {
  if (within_.id == 0 && is_written_) within_ = count_.DefineAtMost(context_, most_);
  return within_;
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
  const auto outer = [this](Literal literal) {
    return context_.variables.ToOuter(rows_.LineralOf(literal));
  };
  Clause lemma = ClauseOf({within().fails()});
  for (const Literal literal : path) lemma.Add(outer(Not(literal)));
  TreeStep step(lemma);
  const TreeStep::Premise limit = step.Cite(within().id);

  std::vector<std::optional<TreeStep::TableLiteral>> listed(rows_.linerals.size());
  const auto list = [&](Literal literal) {
    std::optional<TreeStep::TableLiteral>& entry = listed[AtomOf(literal)];
    if (!entry) entry = step.List(outer(LiteralOf(AtomOf(literal))));
    return *entry + (IsNegated(literal) ? 1 : 0);
  };
  // 0 for a row that is not cited yet.
  std::vector<TreeStep::Premise> cited(rows_.list.size());
  size_t first_lemma = lemmas_.size();
  const auto cite = [&](uint64_t code) {
    if (code >= kLemma) {
      first_lemma = std::min<size_t>(first_lemma, code - kLemma);
      return step.Cite(lemmas_[code - kLemma]);
    }
    if (cited[code] != 0) return cited[code];
    Row& row = rows_.list[code];
    if (row.is_clause()) return cited[code] = step.Cite(IdOf(row));
    std::vector<TreeStep::TableLiteral> literals;
    for (const Literal literal : row.literals) literals.push_back(list(literal));
    return cited[code] = step.CiteParity(IdOf(row), literals);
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

void TreeLog::Abandon() {
  for (const ClauseId id : lemmas_) proof_.Delete(id);
  if (within_.id != 0) proof_.Delete(within_.id);
}

}  // namespace xnfkit::solver::branching
