#include "solver/distance/rung_runner.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <utility>
#include <vector>

#include "absl/strings/numbers.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "formats/codes/distance_formula.h"
#include "formats/formula_writer.h"
#include "formats/model.h"
#include "solver/distance/algebra.h"

namespace xnfkit::distance {
namespace {

constexpr int kPollMilliseconds = 50;
constexpr int kLastBytesMilliseconds = 500;
// A rung that is so far along is finished, however long it has taken.
constexpr double kShareWorthFinishing = 0.4;

double CpuSecondsOf(const Process& process) {
  constexpr double kSecondsPerNanosecond = 1e-9;
  clockid_t clock = 0;
  timespec time{};
  if (clock_getcpuclockid(process.id(), &clock) != 0 || clock_gettime(clock, &time) != 0) return 0;
  return static_cast<double>(time.tv_sec) +
         static_cast<double>(time.tv_nsec) * kSecondsPerNanosecond;
}

// From the last of the solver's progress lines, if that has a percentage.
std::optional<double> ShareDone(const Descriptor& log) {
  std::array<char, 128> bytes{};
  struct stat file {};
  if (fstat(log.number(), &file) != 0) return std::nullopt;
  const off_t start = std::max<off_t>(0, file.st_size - static_cast<off_t>(bytes.size()));
  const ssize_t count = pread(log.number(), bytes.data(), bytes.size(), start);
  std::string_view text(bytes.data(), static_cast<size_t>(std::max<ssize_t>(count, 0)));
  const size_t end = text.rfind(" % ");
  if (end == std::string_view::npos) return std::nullopt;
  text = text.substr(0, end);
  double percent = 0;
  if (!absl::SimpleAtod(ToAbsl(text.substr(text.rfind(' ') + 1)), &percent)) return std::nullopt;
  return percent > 0 && percent <= 100 ? std::optional(percent / 100) : std::nullopt;
}

// The vector that a model of the claim's formula stands for.
absl::StatusOr<SparseRow> ReadVector(const std::string& path, const RungTask& task) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  XNF_ASSIGN_OR_RETURN(const SolverOutput output, ReadSolverOutput(*input));
  const uint32_t width = task.side.columns();
  const uint32_t y_count = task.claim.encoding == QubitEncoding::kLetters ? width / 2 : 0;
  BitRow vector(width);
  for (const int32_t literal : output.literals) {
    if (literal <= 0) continue;
    const auto index = static_cast<uint32_t>(literal - 1);
    if (index < width) {
      vector.Flip(index);
    } else if (index - width < y_count) {
      vector.Flip(index - width);
      vector.Flip(index - y_count);
    }
  }
  return ToSparse(vector);
}

// The proof passes through this process, so that both children end if it is killed.
class LocalRung {
 public:
  LocalRung(const RungTask& task, double patience, Output* copy)
      : task_(task), patience_(patience), copy_(copy) {}

  absl::StatusOr<RungResult> Run() {
    XNF_RETURN_IF_ERROR(Start());
    while (from_solver_.is_open() ||
           (solver_->id() != 0 && !solver_->AwaitExit(kPollMilliseconds))) {
      if (from_solver_.is_open()) XNF_RETURN_IF_ERROR(Relay());
      XNF_RETURN_IF_ERROR(Poll());
      if (IsOutOfPatience()) return RungResult{.cpu_seconds = seconds_};
    }
    const ProcessResult solved = solver_->Wait();
    if (StopRequested()) return StoppedError();
    solver_seconds_ = solved.cpu_seconds;
    if (solved.exit_code == ExitCodeOf(Verdict::kSatisfiable)) {
      XNF_ASSIGN_OR_RETURN(SparseRow vector, ReadVector(Concat("/dev/fd/", log_.number()), task_));
      return RungResult{.vector = std::move(vector), .cpu_seconds = solver_seconds_};
    }
    if (solved.exit_code != ExitCodeOf(Verdict::kUnsatisfiable)) {
      return MalformedError("xnf-solve", Concat("no answer: ", ComplaintOf(solved)));
    }
    to_checker_.Close();
    while (!is_checked_ && !check_.process->AwaitExit(kPollMilliseconds)) {
      XNF_RETURN_IF_ERROR(Poll());
    }
    XNF_ASSIGN_OR_RETURN(const Bounds confirmed, task_.judge.Finish(check_));
    const double checker_seconds = check_.process->Wait().cpu_seconds;
    LogVerbose("{:.2f} s of CPU to solve and {:.2f} s to check {} bytes of proof", solver_seconds_,
               checker_seconds, proof_bytes_);
    return RungResult{.confirmed = confirmed, .cpu_seconds = solver_seconds_ + checker_seconds};
  }

 private:
  absl::Status Start() {
    XNF_ASSIGN_OR_RETURN(const std::string program, FindTool("xnf-solve"));
    XNF_ASSIGN_OR_RETURN(const Snapshot formula, FormulaFile(task_.side, task_.claim));
    Descriptor log(memfd_create("log", MFD_CLOEXEC));
    if (!log.is_open()) return IoError(program, "capture its output", errno);
    XNF_ASSIGN_OR_RETURN(log_, AvoidStandardStreams(std::move(log), program));
    XNF_ASSIGN_OR_RETURN(PipeEnds proof, OpenPipe("xnf-solve"));
    const std::vector<std::string> command = {
        program,
        formula.path(),
        Concat("/dev/fd/", proof.writing.number()),
        Concat("--proof-format=", task_.judge.is_verified() ? "lrup-binary" : "trace"),
        Concat("--threads=", task_.arguments.threads),
        Concat("--seed=", task_.arguments.seed)};
    XNF_ASSIGN_OR_RETURN(
        solver_,
        Process::Start({.arguments = command,
                        .output_descriptor = log_.number(),
                        .inherited_descriptors = {formula.descriptor(), proof.writing.number()}}));
    from_solver_ = std::move(proof.reading);
    XNF_ASSIGN_OR_RETURN(PipeEnds relayed, OpenPipe(task_.judge.checker()));
    XNF_ASSIGN_OR_RETURN(check_,
                         task_.judge.Start(task_.side, task_.claim, relayed.reading.number()));
    to_checker_ = std::move(relayed.writing);
    return absl::OkStatus();
  }

  absl::Status Relay() {
    pollfd request{.fd = from_solver_.number(), .events = POLLIN, .revents = 0};
    if (poll(&request, 1, kPollMilliseconds) <= 0) return absl::OkStatus();
    XNF_ASSIGN_OR_RETURN(const size_t count, ReadSome(from_solver_.number(), "the proof",
                                                      block_.data(), block_.size()));
    if (count == 0) from_solver_.Close();
    proof_bytes_ += count;
    const std::string_view bytes(block_.data(), count);
    if (to_checker_.is_open() && !WriteAll(to_checker_.number(), "the proof", bytes).ok()) {
      XNF_RETURN_IF_ERROR(OnCheckerGone());
    }
    if (copy_ == nullptr) return absl::OkStatus();
    copy_->Write(bytes);
    return copy_->status();
  }

  // Unless it has seen enough, the solver need not go on. But the checker may also have been
  // quicker than the last bytes of a run that found a model.
  absl::Status OnCheckerGone() {
    to_checker_.Close();
    is_checked_ = true;
    absl::Status status = task_.judge.Finish(check_).status();
    if (status.ok() || !solver_->AwaitExit(kLastBytesMilliseconds)) return status;
    return solver_->Wait().exit_code == ExitCodeOf(Verdict::kSatisfiable) ? absl::OkStatus()
                                                                          : status;
  }

  absl::Status Poll() {
    if (StopRequested()) return StoppedError();
    if (WallSeconds() < next_look_ || is_checked_) return absl::OkStatus();
    next_look_ = WallSeconds() + kPollMilliseconds / 1000.0;
    if (solver_->id() != 0) solver_seconds_ = CpuSecondsOf(*solver_);
    seconds_ = solver_seconds_ + CpuSecondsOf(*check_.process);
    share_done_ = ShareDone(log_);
    task_.report(share_done_);
    return absl::OkStatus();
  }

  bool IsOutOfPatience() const {
    return from_solver_.is_open() && seconds_ > patience_ &&
           share_done_.value_or(0) < kShareWorthFinishing;
  }

  const RungTask& task_;
  const double patience_;
  Output* const copy_;
  Descriptor log_;
  Descriptor from_solver_;
  Descriptor to_checker_;
  std::unique_ptr<Process> solver_;
  Check check_;
  bool is_checked_ = false;
  std::array<char, 1 << 16> block_{};
  uint64_t proof_bytes_ = 0;
  double next_look_ = 0;
  double solver_seconds_ = 0;
  double seconds_ = 0;
  std::optional<double> share_done_;
};

// On a stop it is asked to end, so that it cancels its jobs.
absl::StatusOr<ProcessResult> AwaitCluster(Process& cluster, const RungTask& task) {
  while (!StopRequested() && !cluster.AwaitExit(kPollMilliseconds)) task.report(std::nullopt);
  if (!StopRequested()) return cluster.Wait();
  cluster.Signal(SIGTERM);
  while (!cluster.AwaitExit(kPollMilliseconds)) continue;
  return StoppedError();
}

}  // namespace

absl::StatusOr<RungResult> RunOnThisMachine(const RungTask& task, double patience, Output* copy) {
  return LocalRung(task, patience, copy).Run();
}

absl::StatusOr<RungResult> RunOnCluster(const RungTask& task, const std::string& job_folder) {
  XNF_ASSIGN_OR_RETURN(const std::string program, FindTool("xnf-cluster"));
  // It reads the formula again by its real path, which a file in memory does not have.
  XNF_ASSIGN_OR_RETURN(const auto scratch, TemporaryFolder::Create());
  const std::string path = scratch->PathOf("formula.knf");
  XNF_ASSIGN_OR_RETURN(const auto file, Output::Open(path));
  WriteFormula(*file, DistanceFormula(task.side, task.claim));
  XNF_RETURN_IF_ERROR(file->Close());

  std::vector<std::string> command = task.arguments.cluster_options;
  command.insert(command.begin(), {program, "--check=merged", "--no-model", path, job_folder});
  XNF_ASSIGN_OR_RETURN(const auto cluster,
                       Process::Start({.arguments = command, .inherited_descriptors = {}}));
  XNF_ASSIGN_OR_RETURN(const ProcessResult result, AwaitCluster(*cluster, task));
  LogVerbose("xnf-cluster said:\n{}", result.output);
  RungResult rung;
  if (result.exit_code == ExitCodeOf(Verdict::kSatisfiable)) {
    XNF_ASSIGN_OR_RETURN(rung.vector, ReadVector(job_folder + "/answer.txt", task));
  } else if (result.exit_code == ExitCodeOf(Verdict::kUnsatisfiable)) {
    Claim claim = task.claim;
    claim.proof = kMergedTrace;
    XNF_ASSIGN_OR_RETURN(rung.confirmed, task.judge.ConfirmStored(task.side, claim, job_folder));
  } else if (result.exit_code == ExitCodeOf(Verdict::kUnknown)) {
    LogWarning(ComplaintOf(result));
  } else {
    return MalformedError("xnf-cluster", Concat("no answer: ", ComplaintOf(result)));
  }
  return rung;
}

}  // namespace xnfkit::distance
