#include "common/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"

namespace xnfkit {
namespace {

constexpr int kExitPollMilliseconds = 20;

Descriptor CreateCaptureFile() {
  Descriptor file(memfd_create("captured", MFD_CLOEXEC));
  if (file.is_open()) fcntl(file.number(), F_SETFL, O_APPEND);
  return file;
}

std::string ReadCaptureFile(const Descriptor& file) {
  std::string bytes;
  std::array<char, 1 << 14> block;
  while (file.is_open()) {
    const ssize_t count =
        pread(file.number(), block.data(), block.size(), static_cast<off_t>(bytes.size()));
    if (count <= 0) break;
    bytes.append(block.data(), static_cast<size_t>(count));
  }
  return bytes;
}

// Returns 0 or an error number.
int Spawn(const ProcessOptions& options, int output, int errors, pid_t& id) {
  std::vector<char*> arguments;
  arguments.reserve(options.arguments.size() + 1);
  for (const std::string& argument : options.arguments) {
    arguments.push_back(const_cast<char*>(argument.c_str()));
  }
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (options.input_descriptor >= 0) {
    posix_spawn_file_actions_adddup2(&actions, options.input_descriptor, STDIN_FILENO);
  } else {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  }
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  for (const int descriptor : options.inherited_descriptors) {
    // Duplicating a descriptor onto itself clears its close-on-exec flag.
    posix_spawn_file_actions_adddup2(&actions, descriptor, descriptor);
  }

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  for (const int signal : {SIGINT, SIGPIPE, SIGTERM, SIGXFSZ}) sigaddset(&signals, signal);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);

  const int error =
      posix_spawnp(&id, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// Kills the group while its leader is unreaped, so that the id cannot belong to another process.
int KillAndReap(pid_t id, rusage& usage) {
  kill(-id, SIGKILL);
  kill(id, SIGKILL);
  int status = 0;
  while (wait4(id, &status, 0, &usage) < 0) {
    if (errno != EINTR) return W_EXITCODE(0, SIGKILL);
  }
  return status;
}

double SecondsOf(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
}

bool IsProgram(const std::string& path) {
  struct stat file {};
  return stat(path.c_str(), &file) == 0 && S_ISREG(file.st_mode) && access(path.c_str(), X_OK) == 0;
}

}  // namespace

absl::StatusOr<std::unique_ptr<Process>> Process::Start(const ProcessOptions& options) {
  if (options.arguments.empty()) return IoError("the empty command", "run", ENOENT);
  const std::string& program = options.arguments[0];
  // If SIGCHLD came ignored from our own parent, children would vanish without an exit code.
  std::signal(SIGCHLD, SIG_DFL);
  std::unique_ptr<Process> process(new Process());
  int output = options.output_descriptor;
  if (output < 0) {
    process->output_descriptor_ = CreateCaptureFile();
    output = process->output_descriptor_.number();
  }
  int errors = options.error_descriptor;
  if (output >= 0 && errors < 0) {
    process->error_descriptor_ = CreateCaptureFile();
    errors = process->error_descriptor_.number();
  }
  if (output < 0 || errors < 0) return IoError(program, "capture its output", errno);
  process->start_seconds_ = WallSeconds();
  process->time_limit_ = options.time_limit;
  pid_t id = 0;
  if (const int error = Spawn(options, output, errors, id); error != 0) {
    return IoError(program, "run", error);
  }
  process->id_ = id;
  process->exit_descriptor_ = Descriptor(static_cast<int>(syscall(SYS_pidfd_open, id, 0)));
  return process;
}

Process::~Process() {
  rusage usage{};
  if (id_ != 0) KillAndReap(id_, usage);
}

// NOLINTNEXTLINE(readability-make-member-function-const)
void Process::Signal(int signal) {
  if (id_ != 0) kill(-id_, signal);
}

bool Process::AwaitExit(int milliseconds) const {
  pollfd request{.fd = exit_descriptor_.number(), .events = POLLIN, .revents = 0};
  poll(&request, 1, exit_descriptor_.is_open() ? milliseconds : 1);
  siginfo_t info{};
  if (waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
    return errno != EINTR;
  }
  return info.si_pid != 0;
}

ProcessResult Process::Wait() {
  if (id_ == 0) return result_;
  while (!AwaitExit(kExitPollMilliseconds)) {
    result_.timed_out = time_limit_ > 0 && WallSeconds() - start_seconds_ >= time_limit_;
    if (result_.timed_out || StopRequested()) break;
  }
  rusage usage{};
  const int status = KillAndReap(std::exchange(id_, 0), usage);
  result_.wall_seconds = WallSeconds() - start_seconds_;
  if (WIFEXITED(status)) result_.exit_code = WEXITSTATUS(status);
  if (WIFSIGNALED(status)) result_.signal = WTERMSIG(status);
  result_.cpu_seconds = SecondsOf(usage.ru_utime) + SecondsOf(usage.ru_stime);
  result_.peak_memory_bytes = static_cast<uint64_t>(usage.ru_maxrss) * 1024;
  result_.output = ReadCaptureFile(output_descriptor_);
  result_.errors = ReadCaptureFile(error_descriptor_);
  return result_;
}

absl::StatusOr<ProcessResult> RunProcess(const ProcessOptions& options) {
  XNF_ASSIGN_OR_RETURN(const auto process, Process::Start(options));
  return process->Wait();
}

std::optional<std::string> FindOnPath(const std::string& program) {
  if (program.find('/') != std::string::npos) {
    return IsProgram(program) ? std::optional(program) : std::nullopt;
  }
  const char* folders = std::getenv("PATH");
  for (const absl::string_view folder : absl::StrSplit(folders != nullptr ? folders : "", ':')) {
    std::string path = Concat(folder.empty() ? "." : folder, "/", program);
    if (IsProgram(path)) return path;
  }
  return std::nullopt;
}

absl::StatusOr<std::string> FindTool(const std::string& program) {
  std::error_code error;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", error);
  std::string beside = self.parent_path() / program;
  if (!error && IsProgram(beside)) return beside;
  if (std::optional<std::string> path = FindOnPath(program)) return *std::move(path);
  return IoError(program, "find it beside this program or on PATH", ENOENT);
}

std::string ComplaintOf(const ProcessResult& result) {
  if (result.signal != 0) return Concat("it was ended by signal ", result.signal);
  const std::string errors(absl::StripAsciiWhitespace(result.errors));
  return errors.empty() ? Concat("its exit code was ", result.exit_code) : errors;
}

}  // namespace xnfkit
