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

// A portfolio gives way to cubes if a searcher that splits well has led for most of at least so
// many turns.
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
         std::shared_ptr<const ClauseList> clauses, const Extension& extension, WorkerPool& pool,
         SharedProof& proof)
      : index_(index),
        minimizes_(extension.objective != nullptr),
        is_proving_(proof.enabled()),
        is_in_portfolio_(index > 0 && !splits),
        options_(OptionsOfWorker(options, index, splits)),
        pool_(pool),
        buffer_(proof, static_cast<size_t>(options.proof_chunk_words)),
        solver_(options_, std::move(clauses), is_proving_ ? &buffer_ : nullptr) {
    solver_.Extend(extension);
    if (options.share) solver_.TakeFindings();
  }

  // Returns whether it was dismissed, to make room for a worker on cubes.
  bool Work(WorkerPool::Task task);
  // For the first worker, once all have left: ends the proof with its lower bound.
  Weight ProveLowerBound();
  Statistics statistics() const;

 private:
  enum class State { kOpen, kDone, kOutOfBudget, kDismissed };

  State SearchAlone(const WorkerPool::Task& task);
  State Finish(WorkerPool::Task& task);
  State Search(const WorkerPool::Task& task, Ticks ticks);
  State Solve(const WorkerPool::Task& task, const Limits& limits);
  absl::StatusOr<Outcome> Minimize(const WorkerPool::Task& task, const Limits& limits);
  void ExchangeFindings();
  bool PrefersCubes() const;
  void ReviewTeamwork();

  const size_t index_;
  const bool minimizes_;
  const bool is_proving_;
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
  State state = index_ == 0 ? SearchAlone(task) : State::kOpen;
  while (state == State::kOpen || state == State::kDone) {
    if (state == State::kOpen) {
      state = Finish(task);
    } else if (std::optional<WorkerPool::Task> next = pool_.TakeTask()) {
      task = *std::move(next);
      state = State::kOpen;
    } else {
      break;
    }
  }
  if (state == State::kOutOfBudget) pool_.GiveBack(task);
  buffer_.Flush();
  return state == State::kDismissed;
}

bool Worker::PrefersCubes() const {
  if (options_.teamwork != Teamwork::kAuto) return options_.teamwork == Teamwork::kCubes;
  return solver_.SplitsWell();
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
Worker::State Worker::SearchAlone(const WorkerPool::Task& task) {
  State state = Search(task, options_.solo_ticks);
  if (state == State::kOutOfBudget) {
    // Simplification needs no conflict, and may still give the answer.
    state = Solve(
        task, {.conflicts = 0, .ticks = 0, .interrupted = [this] { return pool_.is_stopped(); }});
  }
  if (state != State::kOpen) return state;
  pool_.Begin(PrefersCubes());
  return state;
}

Worker::State Worker::Finish(WorkerPool::Task& task) {
  // Looking for a split undoes the search's decisions, so after one in vain it gets ever more
  // turns.
  uint64_t turns = 0;
  uint64_t next_look = 0;
  for (bool is_fresh = true;; ++turns) {
    const State state = Search(task, is_fresh ? options_.probe_ticks : options_.exchange_ticks);
    if (state != State::kOpen) return state;
    if (pool_.IsRefuted(task)) return State::kDone;
    if (is_in_portfolio_ && pool_.splits()) return State::kDismissed;
    ReviewTeamwork();
    const bool looks = !is_in_portfolio_ && turns >= next_look && pool_.WantsSplit(is_fresh);
    const std::optional<Lineral> split = looks ? solver_.SuggestSplit() : std::nullopt;
    if (looks && !split) next_look = turns + turns / 2 + 1;
    if (split) pool_.Split(task, *split);
    is_fresh = split.has_value();
    if (options_.share) ExchangeFindings();
  }
}

Worker::State Worker::Search(const WorkerPool::Task& task, Ticks ticks) {
  const std::optional<Limits> share = pool_.Reserve(ticks);
  if (!share) return State::kOutOfBudget;
  const uint64_t conflicts_before = solver_.statistics().conflicts;
  const Ticks ticks_before = solver_.progress().ticks;
  const State state = Solve(task, *share);
  const uint64_t used = solver_.statistics().conflicts - conflicts_before;
  pool_.Refund(share->conflicts - std::min(used, share->conflicts));
  const Progress progress = solver_.progress();
  pool_.Report(used, progress.ticks - std::min(ticks_before, progress.ticks),
               index_ == 0 ? &progress : nullptr);
  return state;
}

// As Solve, for a model that is better than the best. The first worker also raises the lower bound
// while it has the whole problem.
absl::StatusOr<Outcome> Worker::Minimize(const WorkerPool::Task& task, const Limits& limits) {
  if (const std::optional<Weight> best = pool_.best_cost()) solver_.LimitCost(*best);
  if (index_ == 0 && task.node == CubeTree::kRoot) {
    const Costs& costs = solver_.costs();
    XNF_ASSIGN_OR_RETURN(const Outcome outcome, solver_.Minimize(task.cube, limits, [&] {
      pool_.Improve(*costs.upper, costs.model);
    }));
    if (outcome != Outcome::kSatisfiable) return outcome;
    // The lower bound has reached the best cost, and ProveLowerBound does the rest.
    pool_.Conclude(Outcome::kUnknown);
    return Outcome::kUnknown;
  }
  XNF_ASSIGN_OR_RETURN(const Outcome outcome, solver_.Solve(task.cube, limits));
  if (outcome != Outcome::kSatisfiable) return outcome;
  pool_.Improve(solver_.CostOfModel(), solver_.model());
  return Outcome::kUnknown;
}

Worker::State Worker::Solve(const WorkerPool::Task& task, const Limits& limits) {
  const absl::StatusOr<Outcome> outcome =
      minimizes_ ? Minimize(task, limits) : solver_.Solve(task.cube, limits);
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
    return State::kOpen;
  }
  return State::kDone;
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

Weight Worker::ProveLowerBound() {
  if (is_proving_) solver_.WriteLowerBound(buffer_);
  buffer_.Flush();
  return solver_.costs().lower;
}

Statistics Worker::statistics() const {
  Statistics statistics = solver_.statistics();
  statistics.clauses_from_other_threads = imported_;
  return statistics;
}

// The last worker that the thread has run goes to `kept`, unless that is null.
void RunWorker(size_t index, const Options& options,
               const std::shared_ptr<const ClauseList>& clauses, const Extension& extension,
               WorkerPool& pool, SharedProof& proof, std::unique_ptr<Worker>* kept) {
  Statistics statistics;
  try {
    for (bool is_wanted = true; is_wanted;) {
      std::optional<WorkerPool::Task> task = index == 0 ? pool.WholeTask() : pool.TakeTask();
      if (!task) break;
      auto worker =
          std::make_unique<Worker>(index, options, /*splits=*/task->node != CubeTree::kRoot,
                                   clauses, extension, pool, proof);
      is_wanted = worker->Work(*std::move(task));
      statistics += worker->statistics();
      if (kept != nullptr) *kept = std::move(worker);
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

absl::StatusOr<ThreadedResult> SolveWithThreads(
    const Options& options, std::shared_ptr<const ClauseList> clauses, size_t thread_count,
    ProofWriter* proof, const Limits& limits, std::span<const Lineral> assumptions,
    Progress* progress, const Extension& extension,
    const std::function<void(const Costs&)>& on_better_model) {
  if (thread_count == 0) return absl::InvalidArgumentError("at least one thread is needed");
  SharedProof shared_proof(proof, clauses->size());
  WorkerPool pool(thread_count, shared_proof, limits, assumptions);
  std::unique_ptr<Worker> minimizer;
  std::vector<std::jthread> threads;
  try {
    for (size_t index = 0; index < thread_count; ++index) {
      threads.emplace_back([&, index] {
        RunWorker(index, options, clauses, extension, pool, shared_proof,
                  index == 0 && extension.objective ? &minimizer : nullptr);
      });
    }
    pool.AwaitWorkers(thread_count, limits.interrupted, progress, on_better_model);
  } catch (const std::system_error& error) {
    // Under a limit on memory, it is the room for a stack that is lacking.
    if (IsMemoryLimited()) pool.Fail(std::make_exception_ptr(std::bad_alloc()));
    pool.Fail(absl::ResourceExhaustedError(absl::StrCat("cannot start thread ", threads.size() + 1,
                                                        " of ", thread_count, ": ", error.what())));
  } catch (...) {
    pool.Fail(std::current_exception());
  }
  threads.clear();
  XNF_ASSIGN_OR_RETURN(ThreadedResult result, pool.TakeResult());
  if (Costs& costs = result.costs; costs.upper) {
    const bool is_refuted = result.outcome != Outcome::kUnknown;
    costs.lower = is_refuted ? *costs.upper : minimizer->ProveLowerBound();
    result.outcome = costs.is_optimal() ? Outcome::kSatisfiable : Outcome::kUnknown;
    result.model = costs.model;
  }
  return result;
}

}  // namespace xnfkit::solver
