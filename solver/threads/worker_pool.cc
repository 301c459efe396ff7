#include "solver/threads/worker_pool.h"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <cmath>
#include <iterator>
#include <utility>

#include "common/resources.h"
#include "solver/core/linerals.h"

namespace xnfkit::solver {
namespace {

// With a reserve, cubes shrink geometrically as the work runs out, and a thread rarely waits.
constexpr size_t kReserveCubesPerWorker = 2;
// Clauses are optional, so a worker that falls behind misses some.
constexpr size_t kMaxInboxClauses = 100000;
constexpr std::chrono::milliseconds kPollInterval(5);

}  // namespace

WorkerPool::WorkerPool(size_t size, SharedProof& proof, const Limits& limits,
                       std::span<const Lineral> assumptions)
    : size_(size),
      proof_(proof),
      tree_([&proof](ClauseView lemma,
                     std::span<const ClauseId> hints) { return proof.Add(lemma, hints); },
            Cube(assumptions.begin(), assumptions.end())),
      conflicts_left_(limits.conflicts),
      ticks_left_(limits.ticks),
      inboxes_(size) {}

WorkerPool::Task WorkerPool::WholeTask() {
  const std::lock_guard lock(mutex_);
  return {CubeTree::kRoot, tree_.CubeOf(CubeTree::kRoot)};
}

void WorkerPool::Begin(bool splits) {
  const std::lock_guard lock(mutex_);
  splits_ = splits;
  queue_.assign(splits ? 0 : size_ - 1, CubeTree::kRoot);
  task_ready_.notify_all();
}

std::optional<WorkerPool::Task> WorkerPool::TakeTask() {
  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_workers_;
    const double start = WallSeconds();
    task_ready_.wait(lock, [this] { return is_stopped() || !queue_.empty(); });
    result_.statistics.thread_idle_microseconds +=
        static_cast<uint64_t>((WallSeconds() - start) * 1e6);
    --idle_workers_;
    if (is_stopped()) return std::nullopt;
    const CubeTree::Node node = queue_.front();
    queue_.pop_front();
    if (!tree_.IsRefuted(node)) return Task{node, tree_.CubeOf(node)};
  }
}

void WorkerPool::GiveBack(const Task& task) {
  const std::lock_guard lock(mutex_);
  queue_.push_back(task.node);
  task_ready_.notify_one();
}

void WorkerPool::Split(Task& task, const Lineral& lineral) {
  const std::lock_guard lock(mutex_);
  ++result_.statistics.cube_splits;
  const auto [kept, queued] = tree_.Split(task.node, lineral);
  task.node = kept;
  task.cube.push_back(lineral);
  queue_.push_back(queued);
  task_ready_.notify_one();
}

bool WorkerPool::WantsSplit(bool is_fresh) {
  const std::lock_guard lock(mutex_);
  return splits_ && queue_.size() < (is_fresh ? kReserveCubesPerWorker * size_ : idle_workers_);
}

void WorkerPool::Refute(const Task& task, FailedAssumptions refutation) {
  const std::lock_guard lock(mutex_);
  if (!tree_.IsRefuted(task.node)) {
    const auto splits = static_cast<int>(task.cube.size() - tree_.CubeOf(CubeTree::kRoot).size());
    refuted_share_ += std::ldexp(1.0, -splits);
  }
  tree_.Refute(task.node, std::move(refutation));
  if (!tree_.IsRefuted(CubeTree::kRoot)) return;
  if (result_.outcome != Outcome::kUnsatisfiable) {
    result_.outcome = tree_.root_refutation()->indices.empty() ? Outcome::kUnsatisfiable
                                                               : Outcome::kAssumptionsFail;
  }
  StopLocked();
}

bool WorkerPool::IsRefuted(const Task& task) {
  const std::lock_guard lock(mutex_);
  return tree_.IsRefuted(task.node);
}

std::optional<Limits> WorkerPool::Reserve(Ticks ticks) {
  const std::lock_guard lock(mutex_);
  if (conflicts_left_ == 0 || ticks_left_ == 0) return std::nullopt;
  Limits share{.conflicts = (conflicts_left_ - 1) / size_ + 1,
               .ticks = std::min(ticks, ticks_left_),
               .interrupted = [this] { return is_stopped(); }};
  conflicts_left_ -= share.conflicts;
  ticks_left_ -= share.ticks;
  return share;
}

void WorkerPool::Refund(uint64_t conflicts) {
  const std::lock_guard lock(mutex_);
  conflicts_left_ += conflicts;
}

void WorkerPool::Report(uint64_t conflicts, Ticks ticks, const Progress* first) {
  const std::lock_guard lock(mutex_);
  progress_.conflicts += conflicts;
  progress_.ticks += ticks;
  if (first == nullptr) return;
  progress_.leader = first->leader;
  progress_.search = first->search;
}

// The first worker's forecast is for its own cube and in its own ticks.
Progress WorkerPool::ProgressLocked() const {
  Progress progress = progress_;
  std::optional<Forecast>& forecast = progress.search.forecast;
  if (!splits_) {
    if (forecast) forecast->ticks_left *= static_cast<double>(size_);
  } else if (refuted_share_ > 0) {
    forecast = {refuted_share_, static_cast<double>(progress.ticks) * (1 / refuted_share_ - 1)};
  } else {
    forecast.reset();
  }
  return progress;
}

Findings WorkerPool::Exchange(size_t worker, const Findings& findings) {
  const std::lock_guard lock(mutex_);
  for (size_t other = 0; other < size_; ++other) {
    if (other == worker) continue;
    Findings& inbox = inboxes_[other];
    std::ranges::copy(findings.units, std::back_inserter(inbox.units));
    if (inbox.short_clauses.size() + inbox.long_clauses.size() >= kMaxInboxClauses) continue;
    std::ranges::copy(findings.short_clauses, std::back_inserter(inbox.short_clauses));
    std::ranges::copy(findings.long_clauses, std::back_inserter(inbox.long_clauses));
  }
  return std::exchange(inboxes_[worker], {});
}

void WorkerPool::Improve(Weight cost, const std::vector<Variable>& model) {
  const std::lock_guard lock(mutex_);
  if (result_.costs.upper && *result_.costs.upper <= cost) return;
  result_.costs = {.upper = cost, .model = model};
  new_costs_.push_back(result_.costs);
}

std::optional<Weight> WorkerPool::best_cost() {
  const std::lock_guard lock(mutex_);
  return result_.costs.upper;
}

void WorkerPool::StopLocked() {
  is_stopped_ = true;
  task_ready_.notify_all();
}

void WorkerPool::Conclude(Outcome outcome, std::vector<Variable> model) {
  assert(outcome != Outcome::kAssumptionsFail);
  const std::lock_guard lock(mutex_);
  // Once the empty clause is in the proof, it outranks failed assumptions.
  if (result_.outcome == Outcome::kUnknown || outcome == Outcome::kUnsatisfiable) {
    result_.outcome = outcome;
    result_.model = std::move(model);
  }
  StopLocked();
}

void WorkerPool::Fail(const absl::Status& status) {
  const std::lock_guard lock(mutex_);
  status_.Update(status);
  StopLocked();
}

void WorkerPool::Fail(std::exception_ptr exception) {
  const std::lock_guard lock(mutex_);
  if (!exception_) exception_ = std::move(exception);
  StopLocked();
}

void WorkerPool::Leave(const Statistics& statistics) {
  const std::lock_guard lock(mutex_);
  result_.statistics += statistics;
  ++departed_workers_;
  worker_left_.notify_one();
}

void WorkerPool::AwaitWorkers(size_t count, const std::function<bool()>& interrupted,
                              Progress* progress,
                              const std::function<void(const Costs&)>& on_better_model) {
  std::unique_lock lock(mutex_);
  for (bool have_left = false; !have_left;) {
    have_left =
        worker_left_.wait_for(lock, kPollInterval, [&] { return departed_workers_ == count; });
    for (const Costs& costs : std::exchange(new_costs_, {})) {
      lock.unlock();
      if (on_better_model) on_better_model(costs);
      lock.lock();
    }
    if (have_left || !interrupted || is_stopped()) continue;
    if (progress != nullptr) *progress = ProgressLocked();
    lock.unlock();
    if (proof_.WhileIdle(interrupted)) Conclude(Outcome::kUnknown);
    lock.lock();
  }
}

// Other workers have added steps since the assumptions failed.
void WorkerPool::RepeatFailure() {
  const FailedAssumptions& failed = *tree_.root_refutation();
  const Clause lemma = NegationOf(tree_.CubeOf(CubeTree::kRoot), failed.indices);
  proof_.Add(lemma, std::span(&failed.lemma, IsUnit(lemma) ? 0 : 1));
  result_.failed = failed.indices;
}

absl::StatusOr<ThreadedResult> WorkerPool::TakeResult() {
  const std::lock_guard lock(mutex_);
  if (exception_) std::rethrow_exception(exception_);
  XNF_RETURN_IF_ERROR(status_);
  if (result_.outcome == Outcome::kAssumptionsFail) RepeatFailure();
  result_.statistics.proof_lock_microseconds = proof_.lock_microseconds();
  result_.statistics.proof_write_microseconds = proof_.write_microseconds();
  return std::move(result_);
}

}  // namespace xnfkit::solver
