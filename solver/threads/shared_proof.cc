#include "solver/threads/shared_proof.h"

#include <algorithm>
#include <iterator>

namespace xnfkit::solver {
namespace {

// A thread that finds the lock taken goes on searching until it has this many chunks' worth.
constexpr size_t kMaxChunksHeld = 16;

}  // namespace

ClauseId SharedProof::Add(ClauseView lemma, std::span<const ClauseId> hints) {
  const std::lock_guard lock(mutex_);
  ++last_id_;
  if (enabled() && !is_complete_) writer_->Add(last_id_, lemma, hints);
  is_complete_ = is_complete_ || lemma.empty();
  return last_id_;
}

bool SharedProof::WhileIdle(const std::function<bool()>& ask) {
  const std::lock_guard lock(mutex_);
  return ask();
}

void ProofBuffer::Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) {
  words_.insert(words_.end(), clause.words().begin(), clause.words().end());
  Record(Kind::kAdd, id, clause.words().size(), hints);
}

void ProofBuffer::AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                            std::span<const ClauseId> hints) {
  packed_.insert(packed_.end(), clause.begin(), clause.end());
  Record(Kind::kAddPacked, id, clause.size(), hints);
}

void ProofBuffer::Delete(std::span<const ClauseId> ids) {
  const size_t old_size = ids_.size();
  std::ranges::copy_if(ids, std::back_inserter(ids_), [this](ClauseId id) { return IsOwn(id); });
  if (ids_.size() > old_size) steps_.push_back({Kind::kDelete, 0, 0, ids_.size() - old_size});
}

void ProofBuffer::Record(Kind kind, ClauseId id, size_t clause_size,
                         std::span<const ClauseId> hints) {
  ids_.insert(ids_.end(), hints.begin(), hints.end());
  steps_.push_back({kind, id, clause_size, hints.size()});
  last_id_ = id;
  const size_t size = steps_.size() + words_.size() + packed_.size() + ids_.size();
  if (size < chunk_words_) return;
  if (size >= kMaxChunksHeld * chunk_words_) return Flush();
  const std::unique_lock lock(proof_.mutex_, std::try_to_lock);
  if (lock.owns_lock()) WriteChunk();
}

void ProofBuffer::Flush() {
  if (steps_.empty()) return;
  const std::lock_guard lock(proof_.mutex_);
  WriteChunk();
}

ClauseId ProofBuffer::SharedId(ClauseId id) const {
  if (!IsOwn(id) || chunks_.empty()) return id & ~kForeignClause;
  // Most hints are recent.
  if (id >= chunks_.back().first_id) return id + chunks_.back().shift;
  return id + std::prev(std::ranges::upper_bound(chunks_, id, {}, &Chunk::first_id))->shift;
}

// The caller holds the lock.
void ProofBuffer::WriteChunk() {
  const ClauseId shift = proof_.last_id_ + 1 - first_buffered_id_;
  if (last_id_ >= first_buffered_id_) {
    if (chunks_.empty() || chunks_.back().shift != shift) {
      chunks_.push_back({first_buffered_id_, shift});
    }
    first_buffered_id_ = last_id_ + 1;
    proof_.last_id_ = last_id_ + shift;
  }
  for (ClauseId& id : ids_) id = SharedId(id);
  WriteSteps(shift);
  steps_.clear();
  words_.clear();
  packed_.clear();
  ids_.clear();
}

void ProofBuffer::WriteSteps(ClauseId shift) {
  const auto take = []<typename Item>(std::span<const Item>& items, size_t count) {
    const std::span<const Item> taken = items.first(count);
    items = items.subspan(count);
    return taken;
  };
  std::span<const uint32_t> words = words_;
  std::span<const PackedLineral> packed = packed_;
  std::span<const ClauseId> ids = ids_;
  ProofWriter& writer = *proof_.writer_;
  for (const Step& step : steps_) {
    if (proof_.is_complete_) return;
    const std::span<const ClauseId> step_ids = take(ids, step.id_count);
    if (step.kind == Kind::kDelete) {
      writer.Delete(step_ids);
    } else if (step.kind == Kind::kAdd) {
      writer.Add(step.id + shift, ClauseView(take(words, step.clause_size)), step_ids);
    } else {
      writer.AddPacked(step.id + shift, take(packed, step.clause_size), step_ids);
    }
    proof_.is_complete_ = step.kind != Kind::kDelete && step.clause_size == 0;
  }
}

}  // namespace xnfkit::solver
