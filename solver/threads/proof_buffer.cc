#include "solver/threads/proof_buffer.h"

#include <algorithm>
#include <iterator>

namespace xnfkit::solver {

ProofBuffer::ProofBuffer(SharedProof& proof, size_t chunk_words)
    : proof_(proof),
      chunk_words_(chunk_words),
      encoder_(proof.MakeEncoder()),
      last_flushed_id_(proof.input_count()),
      last_id_(proof.input_count()) {}

void ProofBuffer::Add(ClauseId id, ClauseView clause, std::span<const ClauseId> hints) {
  chunk_->words.insert(chunk_->words.end(), clause.words().begin(), clause.words().end());
  Record({Kind::kAdd, id, clause.words().size(), hints.size()}, hints, clause.empty());
}

void ProofBuffer::AddPacked(ClauseId id, std::span<const PackedLineral> clause,
                            std::span<const ClauseId> hints) {
  chunk_->packed.insert(chunk_->packed.end(), clause.begin(), clause.end());
  Record({Kind::kAddPacked, id, clause.size(), hints.size()}, hints, clause.empty());
}

void ProofBuffer::AddExtended(ClauseId id, const ExtendedStepView& step) {
  const std::span<const uint32_t> words = step.linerals.words();
  chunk_->words.insert(chunk_->words.end(), words.begin(), words.end());
  chunk_->packed.insert(chunk_->packed.end(), step.numbers.begin(), step.numbers.end());
  Record({Kind::kExtended, id, words.size(), step.ids.size(), step.rule, step.numbers.size()},
         step.ids, step.rule == ExtendedRule::kTree && step.numbers.front() == 0);
}

void ProofBuffer::Delete(std::span<const ClauseId> ids) {
  const size_t old_size = chunk_->ids.size();
  std::ranges::copy_if(ids, std::back_inserter(chunk_->ids),
                       [this](ClauseId id) { return IsOwn(id); });
  const size_t count = chunk_->ids.size() - old_size;
  if (count > 0) chunk_->steps.push_back({Kind::kDelete, 0, 0, count});
}

void ProofBuffer::Record(const Step& step, std::span<const ClauseId> hints, bool is_empty_clause) {
  chunk_->ids.insert(chunk_->ids.end(), hints.begin(), hints.end());
  chunk_->steps.push_back(step);
  last_id_ = step.id;
  has_empty_clause_ = has_empty_clause_ || is_empty_clause;
  if (is_empty_clause || chunk_->size() >= chunk_words_) Flush();
}

void ProofBuffer::Flush() {
  if (chunk_->steps.empty()) return;
  proof_.AddChunk(last_id_ - last_flushed_id_, has_empty_clause_, encoder_.get(),
                  [this](ClauseId id_before) { return Renumber(id_before); });
  // Steps that were not encoded here may still be waiting for their turn.
  if (encoder_ != nullptr) {
    chunk_->clear();
  } else {
    chunk_ = std::make_shared<Chunk>();
  }
}

SharedProof::Steps ProofBuffer::Renumber(ClauseId id_before) {
  const ClauseId shift = id_before - last_flushed_id_;
  if (last_id_ > last_flushed_id_ && (ranges_.empty() || ranges_.back().shift != shift)) {
    ranges_.push_back({last_flushed_id_ + 1, shift});
  }
  last_flushed_id_ = last_id_;
  for (ClauseId& id : chunk_->ids) id = SharedId(id);
  return [chunk = chunk_, shift](ProofWriter& writer) { chunk->WriteTo(writer, shift); };
}

ClauseId ProofBuffer::SharedId(ClauseId id) const {
  if (!IsOwn(id) || ranges_.empty()) return id & ~kForeignClause;
  // Most hints are recent.
  if (id >= ranges_.back().first_id) return id + ranges_.back().shift;
  return id + std::prev(std::ranges::upper_bound(ranges_, id, {}, &Range::first_id))->shift;
}

void ProofBuffer::Chunk::clear() {
  steps.clear();
  words.clear();
  packed.clear();
  ids.clear();
}

void ProofBuffer::Chunk::WriteTo(ProofWriter& writer, ClauseId shift) const {
  const auto take = []<typename Item>(std::span<const Item>& items, size_t count) {
    const std::span<const Item> taken = items.first(count);
    items = items.subspan(count);
    return taken;
  };
  std::span<const uint32_t> words_left = words;
  std::span<const PackedLineral> packed_left = packed;
  std::span<const ClauseId> ids_left = ids;
  for (const Step& step : steps) {
    const std::span<const ClauseId> step_ids = take(ids_left, step.id_count);
    if (step.kind == Kind::kDelete) {
      writer.Delete(step_ids);
    } else if (step.kind == Kind::kAdd) {
      writer.Add(step.id + shift, ClauseView(take(words_left, step.clause_size)), step_ids);
    } else if (step.kind == Kind::kExtended) {
      writer.AddExtended(step.id + shift,
                         {step.rule, ClauseView(take(words_left, step.clause_size)), step_ids,
                          take(packed_left, step.number_count)});
    } else {
      writer.AddPacked(step.id + shift, take(packed_left, step.clause_size), step_ids);
    }
  }
}

}  // namespace xnfkit::solver
