#include "solver/threads/shared_proof.h"

#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "common/resources.h"

namespace xnfkit::solver {
namespace {

// With this many chunks unwritten, the threads wait for a slow reader instead of filling memory.
constexpr size_t kMaxChunksWaiting = 64;

class CpuTimer {
 public:
  explicit CpuTimer(std::atomic<uint64_t>& nanoseconds) : nanoseconds_(nanoseconds) {}
  ~CpuTimer() { nanoseconds_ += static_cast<uint64_t>((ThreadCpuSeconds() - start_) * 1e9); }

 private:
  std::atomic<uint64_t>& nanoseconds_;
  const double start_ = ThreadCpuSeconds();
};

}  // namespace

SharedProof::SharedProof(ProofWriter* writer, ClauseId input_count)
    : writer_(writer),
      input_count_(input_count),
      own_encoder_(MakeEncoder()),
      last_id_(input_count) {}

std::unique_ptr<ChunkEncoder> SharedProof::MakeEncoder() const {
  return enabled() ? writer_->MakeChunkEncoder() : nullptr;
}

void SharedProof::AddChunk(uint64_t id_count, bool completes, ChunkEncoder* encoder,
                           const Numbering& number) {
  const Place place = Reserve(id_count, completes);
  try {
    Steps steps = number(place.id_before);
    if (!place.is_wanted) return;
    if (encoder != nullptr) {
      steps = [chunk = encoder->Encode(place.id_before, steps)](ProofWriter& writer) {
        writer.Append(chunk);
      };
    }
    Deliver(place.turn, std::move(steps));
  } catch (...) {
    Break();
    throw;
  }
}

ClauseId SharedProof::Add(ClauseView lemma, std::span<const ClauseId> hints) {
  ClauseId id = 0;
  AddChunk(1, lemma.empty(), own_encoder_.get(), [&](ClauseId id_before) -> Steps {
    id = id_before + 1;
    return [id, lemma = Clause(lemma), hints = std::vector(hints.begin(), hints.end())](
               ProofWriter& writer) { writer.Add(id, lemma, hints); };
  });
  return id;
}

SharedProof::Place SharedProof::Reserve(uint64_t id_count, bool completes) {
  const CpuTimer timer(serial_nanoseconds_);
  const std::lock_guard lock(mutex_);
  const Place place{turns_reserved_, last_id_, enabled() && !is_complete_ && !is_broken_};
  if (place.is_wanted) ++turns_reserved_;
  last_id_ += id_count;
  is_complete_ = is_complete_ || completes;
  return place;
}

void SharedProof::Deliver(uint64_t turn, Steps steps) {
  const CpuTimer timer(serial_nanoseconds_);
  std::unique_lock lock(mutex_);
  delivered_.emplace(turn, std::move(steps));
  if (!has_writer_) WriteWhatIsDue(lock);
  changed_.wait(lock, [this] { return is_broken_ || delivered_.size() < kMaxChunksWaiting; });
}

void SharedProof::WriteWhatIsDue(std::unique_lock<std::mutex>& lock) {
  has_writer_ = true;
  while (!is_broken_ && delivered_.contains(turns_written_)) {
    changed_.wait(lock, [this] { return !is_asking_; });
    const Steps steps = std::move(delivered_.extract(turns_written_++).mapped());
    is_writing_ = true;
    lock.unlock();
    try {
      const CpuTimer timer(write_nanoseconds_);
      steps(*writer_);
    } catch (...) {
      lock.lock();
      is_writing_ = false;
      throw;
    }
    lock.lock();
    is_writing_ = false;
    changed_.notify_all();
  }
  has_writer_ = false;
}

void SharedProof::Break() {
  const std::lock_guard lock(mutex_);
  is_broken_ = true;
  changed_.notify_all();
}

bool SharedProof::WhileIdle(const std::function<bool()>& ask) {
  const auto let_writing_go_on = [this] {
    const std::lock_guard lock(mutex_);
    is_asking_ = false;
    changed_.notify_all();
  };
  {
    std::unique_lock lock(mutex_);
    is_asking_ = true;
    changed_.wait(lock, [this] { return !is_writing_; });
  }
  const absl::Cleanup cleanup = let_writing_go_on;
  return ask();
}

}  // namespace xnfkit::solver
