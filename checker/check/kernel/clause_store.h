// The live clauses by id. Memory follows their number, whatever the ids are.
#pragma once

#include <cassert>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "common/hash_map.h"
#include "formats/clause.h"

namespace xnfkit::check {

template <typename Stored>
class ClauseStore {
 public:
  explicit ClauseStore(size_t input_count) : inputs_(input_count) {}

  // Null unless the clause is live. Insert invalidates the result.
  [[gnu::always_inline]] Stored* Find(ClauseId id) {
    if (IsInput(id)) return inputs_[id - 1] ? &*inputs_[id - 1] : nullptr;
    const auto found = lemmas_.find(id);
    return found == lemmas_.end() ? nullptr : &found->second;
  }

  // `id` must not be live.
  void Insert(ClauseId id, Stored clause) {
    assert(id != 0 && Find(id) == nullptr);
    ++size_;
    if (IsInput(id)) {
      inputs_[id - 1] = std::move(clause);
    } else {
      lemmas_.emplace(id, std::move(clause));
    }
  }

  // Removes the clause and returns it, if it is live.
  std::optional<Stored> Extract(ClauseId id) {
    std::optional<Stored> clause;
    if (IsInput(id)) {
      clause.swap(inputs_[id - 1]);
    } else if (const auto found = lemmas_.find(id); found != lemmas_.end()) {
      clause = std::move(found->second);
      lemmas_.erase(found);
    }
    size_ -= clause.has_value();
    return clause;
  }

  // Calls visit(id, clause), in no particular order.
  template <typename Visitor>
  void ForEach(const Visitor& visit) const {
    for (size_t i = 0; i < inputs_.size(); ++i) {
      if (inputs_[i]) visit(ClauseId{i + 1}, *inputs_[i]);
    }
    for (const auto& [id, clause] : lemmas_) visit(id, clause);
  }

  size_t size() const { return size_; }

 private:
  bool IsInput(ClauseId id) const { return id >= 1 && id <= inputs_.size(); }

  std::vector<std::optional<Stored>> inputs_;
  FlatHashMap<ClauseId, Stored> lemmas_;
  size_t size_ = 0;
};

}  // namespace xnfkit::check
