// What the solving threads have in common. Every method is thread-safe.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "solver/core/cube_tree.h"
#include "solver/threads/shared_proof.h"
#include "solver/threads/threads.h"

namespace xnfkit::solver {

class WorkerPool {
 public:
  struct Task {
    CubeTree::Node node = CubeTree::kRoot;
    Cube cube;
  };

  WorkerPool(size_t size, SharedProof& proof, const Limits& limits,
             std::span<const Lineral> assumptions);

  // Where the first worker begins.
  Task WholeTask();

  // Gives the other workers work: cubes from now on, or else the whole formula each. The latter
  // may be followed by the former, and the others then drop what they have.
  void Begin(bool splits);
  bool splits() const { return splits_; }

  // Waits for a cube that nobody is working on. None means that it is time to leave.
  std::optional<Task> TakeTask();
  void GiveBack(const Task& task);
  // Queues the case in which `lineral` is false, and narrows `task` to the other.
  void Split(Task& task, const Lineral& lineral);
  // A fresh cube is split to keep some in reserve. One that has had work put into it, which a
  // split would partly waste, only when a thread is idle.
  bool WantsSplit(bool is_fresh);
  // The lemma must be in the shared proof, and go by its id there.
  void Refute(const Task& task, FailedAssumptions refutation);
  bool IsRefuted(const Task& task);

  // A share of the overall limits, with at most `ticks`. None when they are used up.
  std::optional<Limits> Reserve(Ticks ticks);
  void Refund(uint64_t conflicts);
  // Work that a worker has done. The first one also says where it stands.
  void Report(uint64_t conflicts, Ticks ticks, const Progress* first);

  // Hands `findings` to the other workers, and returns what they have found since the last call.
  Findings Exchange(size_t worker, const Findings& findings);

  // Keeps the model if it is the best so far. The cubes that are refuted stay so.
  void Improve(Weight cost, const std::vector<Variable>& model);
  std::optional<Weight> best_cost();

  // The first of these ends the work.
  void Conclude(Outcome outcome, std::vector<Variable> model = {});
  void Fail(const absl::Status& status);
  void Fail(std::exception_ptr exception);
  bool is_stopped() const { return is_stopped_.load(std::memory_order_relaxed); }

  // Each worker calls Leave last, and AwaitWorkers polls `interrupted` until `count` have.
  void Leave(const Statistics& statistics);
  void AwaitWorkers(size_t count, const std::function<bool()>& interrupted, Progress* progress,
                    const std::function<void(const Costs&)>& on_better_model);
  absl::StatusOr<ThreadedResult> TakeResult();

 private:
  void StopLocked();
  void RepeatFailure();
  Progress ProgressLocked() const;

  const size_t size_;
  SharedProof& proof_;
  std::atomic<bool> is_stopped_ = false;
  std::atomic<bool> splits_ = false;

  // Guards all that follows, and is taken before the proof's lock.
  std::mutex mutex_;
  std::condition_variable task_ready_;
  std::condition_variable worker_left_;
  CubeTree tree_;
  // Oldest first, so that the large cubes are not left for the end.
  std::deque<CubeTree::Node> queue_;
  size_t idle_workers_ = 0;
  size_t departed_workers_ = 0;
  uint64_t conflicts_left_;
  Ticks ticks_left_;
  std::vector<Findings> inboxes_;
  // The work of all, with the first worker's leader; and the share of the cubes that were refuted.
  Progress progress_;
  double refuted_share_ = 0;

  // Better models that nobody has been told of.
  std::vector<Costs> new_costs_;
  ThreadedResult result_;
  absl::Status status_;
  std::exception_ptr exception_;
};

}  // namespace xnfkit::solver
