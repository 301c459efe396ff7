#include "solver/threads/threads.h"

#include <sys/resource.h>

#include <algorithm>
#include <new>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "solver/threads/proof_buffer.h"
#include "solver/threads/worker_pool.h"

namespace xnfkit::solver {
namespace {

// A portfolio gives way to cubes if the parity engine has led for most of at least so many turns.
constexpr int kLeastVotes = 6;

// The first worker has the user's options. In a portfolio, every second one leaves the parity
// engine to its neighbour.
Options OptionsOfWorker(Options options, size_t worker, bool splits) {
  options.seed += worker;
  if (!splits && worker % 2 == 1 && options.engine == EngineChoice::kAuto) {
    options.engine = EngineChoice::kBoolean;
  }
  return options;
}

size_t CountOf(const Findings& findings) {
  return findings.units.size() + findings.short_clauses.size() + findings.long_clauses.size();
}

// One thread's solver, which keeps what it has learned from cube to cube.
class Worker {
 public:
  Worker(size_t index, const Options& options, bool splits,
         std::shared_ptr<const ClauseList> clauses, WorkerPool& pool, SharedProof& proof)
      : index_(index),
        is_in_portfolio_(index > 0 && !splits),
        options_(OptionsOfWorker(options, index, splits)),
        pool_(pool),
        buffer_(proof, static_cast<size_t>(options.proof_chunk_words)),
        solver_(options_, std::move(clauses), proof.enabled() ? &buffer_ : nullptr) {
    if (options.share) solver_.TakeFindings();
  }

  // Returns whether it was dismissed, to make room for a worker on cubes.
  bool Work(WorkerPool::Task task);
  Statistics statistics() const;

 private:
  enum class Progress { kOpen, kDone, kOutOfBudget, kDismissed };

  Progress SearchAlone(const WorkerPool::Task& task);
  Progress Finish(WorkerPool::Task& task);
  Progress Search(const WorkerPool::Task& task, Ticks ticks);
  Progress Solve(const WorkerPool::Task& task, const Limits& limits);
  void ExchangeFindings();
  bool PrefersCubes() const;
  void ReviewTeamwork();

  const size_t index_;
  const bool is_in_portfolio_;
  const Options options_;
  WorkerPool& pool_;
  ProofBuffer buffer_;
  Solver solver_;
  uint64_t imported_ = 0;
  int64_t votes_ = 0;
  int64_t votes_for_cubes_ = 0;
};

bool Worker::Work(WorkerPool::Task task) {
  Progress progress = index_ == 0 ? SearchAlone(task) : Progress::kOpen;
  while (progress == Progress::kOpen || progress == Progress::kDone) {
    if (progress == Progress::kOpen) {
      progress = Finish(task);
    } else if (std::optional<WorkerPool::Task> next = pool_.TakeTask()) {
      task = *std::move(next);
      progress = Progress::kOpen;
    } else {
      break;
    }
  }
  if (progress == Progress::kOutOfBudget) pool_.GiveBack(task);
  buffer_.Flush();
  return progress == Progress::kDismissed;
}

// The parity engine's search is close to a tree, and loses little by being split; the Boolean
// engine lives on what it has learned, and loses much.
bool Worker::PrefersCubes() const {
  if (options_.teamwork != Teamwork::kAuto) return options_.teamwork == Teamwork::kCubes;
  return solver_.leading_engine() == EngineChoice::kParity && !solver_.IsBestLeftWhole();
}

// With many columns the Boolean engine starts in the lead, and it takes a while to lose it.
void Worker::ReviewTeamwork() {
  if (index_ != 0 || pool_.splits()) return;
  ++votes_;
  votes_for_cubes_ += PrefersCubes() ? 1 : 0;
  if (votes_ >= kLeastVotes && 2 * votes_for_cubes_ > votes_) pool_.Begin(/*splits=*/true);
}

// Easy formulas end here, without the cost of further solvers. For the others it shows which engine
// leads.
Worker::Progress Worker::SearchAlone(const WorkerPool::Task& task) {
  Progress progress = Search(task, options_.solo_ticks);
  if (progress == Progress::kOutOfBudget) {
    // Simplification needs no conflict, and may still give the answer.
    progress = Solve(
        task, {.conflicts = 0, .ticks = 0, .interrupted = [this] { return pool_.is_stopped(); }});
  }
  if (progress != Progress::kOpen) return progress;
  pool_.Begin(PrefersCubes());
  return progress;
}

Worker::Progress Worker::Finish(WorkerPool::Task& task) {
  for (bool is_fresh = true;;) {
    const Progress progress =
        Search(task, is_fresh ? options_.probe_ticks : options_.exchange_ticks);
    if (progress != Progress::kOpen) return progress;
    if (pool_.IsRefuted(task)) return Progress::kDone;
    if (is_in_portfolio_ && pool_.splits()) return Progress::kDismissed;
    ReviewTeamwork();
    const std::optional<Lineral> split =
        !is_in_portfolio_ && pool_.WantsSplit(is_fresh) ? solver_.SuggestSplit() : std::nullopt;
    if (split) pool_.Split(task, *split);
    is_fresh = split.has_value();
    if (options_.share) ExchangeFindings();
  }
}

Worker::Progress Worker::Search(const WorkerPool::Task& task, Ticks ticks) {
  const std::optional<Limits> share = pool_.Reserve(ticks);
  if (!share) return Progress::kOutOfBudget;
  const uint64_t conflicts_before = solver_.statistics().conflicts;
  const Progress progress = Solve(task, *share);
  const uint64_t used = solver_.statistics().conflicts - conflicts_before;
  pool_.Refund(share->conflicts - std::min(used, share->conflicts));
  return progress;
}

Worker::Progress Worker::Solve(const WorkerPool::Task& task, const Limits& limits) {
  const absl::StatusOr<Outcome> outcome = solver_.Solve(task.cube, limits);
  if (!outcome.ok()) {
    pool_.Fail(outcome.status());
  } else if (*outcome == Outcome::kSatisfiable) {
    pool_.Conclude(*outcome, solver_.model());
  } else if (*outcome == Outcome::kUnsatisfiable) {
    buffer_.Flush();
    pool_.Conclude(*outcome);
  } else if (*outcome == Outcome::kAssumptionsFail) {
    buffer_.Flush();
    const FailedAssumptions& failed = solver_.failed_assumptions();
    pool_.Refute(task, {failed.indices, buffer_.SharedId(failed.lemma)});
  } else if (!pool_.is_stopped()) {
    return Progress::kOpen;
  }
  return Progress::kDone;
}

// What others get must be in the shared proof before any step of theirs that uses it.
void Worker::ExchangeFindings() {
  Findings own = solver_.TakeFindings();
  if (CountOf(own) > 0) buffer_.Flush();
  for (std::vector<LoggedClause>* clauses : {&own.short_clauses, &own.long_clauses}) {
    for (LoggedClause& found : *clauses) found.id = buffer_.SharedId(found.id) | kForeignClause;
  }
  const Findings foreign = pool_.Exchange(index_, own);
  const size_t count = CountOf(foreign);
  if (count > 0) solver_.Import(foreign);
  imported_ += count;
}

Statistics Worker::statistics() const {
  Statistics statistics = solver_.statistics();
  statistics.clauses_from_other_threads = imported_;
  return statistics;
}

void RunWorker(size_t index, const Options& options,
               const std::shared_ptr<const ClauseList>& clauses, WorkerPool& pool,
               SharedProof& proof) {
  Statistics statistics;
  try {
    for (bool is_wanted = true; is_wanted;) {
      std::optional<WorkerPool::Task> task = index == 0 ? pool.WholeTask() : pool.TakeTask();
      if (!task) break;
      Worker worker(index, options, /*splits=*/task->node != CubeTree::kRoot, clauses, pool, proof);
      is_wanted = worker.Work(*std::move(task));
      statistics += worker.statistics();
    }
  } catch (...) {
    pool.Fail(std::current_exception());
  }
  pool.Leave(statistics);
}

bool IsMemoryLimited() {
  rlimit limit{};
  return getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

absl::StatusOr<ThreadedResult> SolveWithThreads(const Options& options,
                                                std::shared_ptr<const ClauseList> clauses,
                                                size_t thread_count, ProofWriter* proof,
                                                const Limits& limits,
                                                std::span<const Lineral> assumptions) {
  if (thread_count == 0) return absl::InvalidArgumentError("at least one thread is needed");
  SharedProof shared_proof(proof, clauses->size());
  WorkerPool pool(thread_count, shared_proof, limits, assumptions);
  std::vector<std::jthread> threads;
  try {
    for (size_t index = 0; index < thread_count; ++index) {
      threads.emplace_back([&, index] { RunWorker(index, options, clauses, pool, shared_proof); });
    }
    pool.AwaitWorkers(thread_count, limits.interrupted);
  } catch (const std::system_error& error) {
    // Under a limit on memory, it is the room for a stack that is lacking.
    if (IsMemoryLimited()) pool.Fail(std::make_exception_ptr(std::bad_alloc()));
    pool.Fail(absl::ResourceExhaustedError(absl::StrCat("cannot start thread ", threads.size() + 1,
                                                        " of ", thread_count, ": ", error.what())));
  } catch (...) {
    pool.Fail(std::current_exception());
  }
  threads.clear();
  return pool.TakeResult();
}

}  // namespace xnfkit::solver
