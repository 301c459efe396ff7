// One proof written by several threads. A thread reserves ids for a chunk of steps, encodes and
// compresses it with no lock held, and delivers it. Chunks are written in the order of their ids.
// Steps stay valid when others' come between them, since further units only help propagation.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "formats/proof_writer.h"

namespace xnfkit::solver {

class SharedProof {
 public:
  // Writes a chunk's steps. It owns them, since it may be called later and on another thread.
  using Steps = std::function<void(ProofWriter&)>;
  // Gives the steps their ids, which follow `id_before`.
  using Numbering = std::function<Steps(ClauseId id_before)>;

  SharedProof(ProofWriter* writer, ClauseId input_count);

  bool enabled() const { return writer_ != nullptr; }
  ClauseId input_count() const { return input_count_; }
  // One for each thread. Null if the writer takes only steps, which then wait for their turn.
  std::unique_ptr<ChunkEncoder> MakeEncoder() const;

  // The chunk takes `id_count` ids, and precedes every chunk that is added after this call. One
  // that `completes` the proof ends in the empty clause, and nothing is written after it.
  void AddChunk(uint64_t id_count, bool completes, ChunkEncoder* encoder, const Numbering& number);
  // For one thread at a time. The hints are ids in the shared proof, and so is the result.
  ClauseId Add(ClauseView lemma, std::span<const ClauseId> hints);

  // Calls `ask` while nothing is being written.
  bool WhileIdle(const std::function<bool()>& ask);
  // Processor time under the lock; and in the writer, which one thread has at a time while the
  // others go on.
  uint64_t lock_microseconds() const { return (serial_nanoseconds_ - write_nanoseconds_) / 1000; }
  uint64_t write_microseconds() const { return write_nanoseconds_ / 1000; }

 private:
  struct Place {
    uint64_t turn;
    ClauseId id_before;
    bool is_wanted;
  };

  Place Reserve(uint64_t id_count, bool completes);
  void Deliver(uint64_t turn, Steps steps);
  void WriteWhatIsDue(std::unique_lock<std::mutex>& lock);
  void Break();

  ProofWriter* const writer_;
  const ClauseId input_count_;
  const std::unique_ptr<ChunkEncoder> own_encoder_;
  // The first includes the second.
  std::atomic<uint64_t> serial_nanoseconds_ = 0;
  std::atomic<uint64_t> write_nanoseconds_ = 0;

  // Guards all that follows, and is not held while a chunk is written.
  std::mutex mutex_;
  std::condition_variable changed_;
  ClauseId last_id_;
  bool is_complete_ = false;
  uint64_t turns_reserved_ = 0;
  uint64_t turns_written_ = 0;
  std::map<uint64_t, Steps> delivered_;
  // Some thread has taken on the writing, and is in the middle of a chunk.
  bool has_writer_ = false;
  bool is_writing_ = false;
  bool is_asking_ = false;
  // A thread threw, so a turn will never come.
  bool is_broken_ = false;
};

}  // namespace xnfkit::solver
