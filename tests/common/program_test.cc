#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "common/command_line.h"
#include "common/hash_map.h"
#include "common/input.h"
#include "common/log.h"
#include "common/output.h"
#include "common/process.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "tests/support/sanitizers.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::ExitedWithCode;
using ::testing::HasSubstr;

ProcessOptions Shell(const std::string& script) {
  ProcessOptions options;
  options.arguments = {"sh", "-c", script};
  return options;
}

TEST(Process, CapturesStreamsAndTheEnd) {
  const ProcessResult result =
      RunProcess(Shell("head -c 300000 /dev/zero; echo bad >&2; exit 3")).value();
  EXPECT_EQ(result.output.size(), 300'000U);
  EXPECT_EQ(result.errors, "bad\n");
  EXPECT_EQ(result.exit_code, 3);
  EXPECT_GT(result.peak_memory_bytes, 0U);

  const ProcessResult killed = RunProcess(Shell("kill -TERM $$")).value();
  EXPECT_EQ(killed.exit_code, -1);
  EXPECT_EQ(killed.signal, SIGTERM);
}

TEST(Process, TimeLimitEndsTheWholeGroup) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
  ProcessOptions options = Shell(Concat("sleep 100 & echo x >/dev/fd/", ends[1], "; wait"));
  options.inherited_descriptors = {ends[1]};
  options.time_limit = 0.05;
  const auto process = Process::Start(options).value();
  close(ends[1]);
  std::array<char, 8> bytes{};
  EXPECT_EQ(read(ends[0], bytes.data(), bytes.size()), 2);
  EXPECT_TRUE(process->Wait().timed_out);
  pollfd hang_up{.fd = ends[0], .events = POLLIN, .revents = 0};
  EXPECT_EQ(poll(&hang_up, 1, 20'000), 1) << "the grandchild still holds the pipe";
  close(ends[0]);
}

TEST(Process, ReportsAMissingProgram) {
  ProcessOptions options;
  options.arguments = {ScratchPath("absent")};
  EXPECT_THAT(MessageOf(RunProcess(options).status()), HasSubstr("absent: cannot run"));
  EXPECT_TRUE(FindOnPath("sh"));
  EXPECT_FALSE(FindOnPath(options.arguments[0]));
  EXPECT_FALSE(FindTool("xnf-absent").ok());
}

struct Arguments {
  Arguments() : line("tool", "Summary", "  tool FILE") {
    line.AddOption("FILE", "", &file, "");
    line.AddOption("REST", "", &rest, "");
    line.AddOption("--name", "NAME", &names, "");
    line.AddOption("--count", "N", &count, "");
    line.AddOption("--seconds", "S", &seconds, "");
    line.AddChoice("--colour", {"red", "green"}, &colour, "");
    line.AddFlag("-n,--no", &no, "");
  }
  std::optional<int> Parse(std::vector<const char*> words) {
    words.insert(words.begin(), "tool");
    return line.Parse(static_cast<int>(words.size()), words.data(), 2);
  }

  CommandLine line;
  std::string file;
  std::vector<std::string> rest;
  std::vector<std::string> names = {"default"};
  uint64_t count = 7;
  double seconds = 0;
  std::string colour = "red";
  bool no = false;
};

TEST(CommandLine, StoresValuesAndKeepsDefaults) {
  Arguments arguments;
  EXPECT_EQ(arguments.Parse({"--name", "a", "-", "-qn", "--name=b", "--seconds", "9",
                             "--seconds=1.5", "x", "y"}),
            std::nullopt);
  EXPECT_EQ(arguments.file, "-");
  EXPECT_THAT(arguments.rest, ElementsAre("x", "y"));
  EXPECT_THAT(arguments.names, ElementsAre("a", "b"));
  EXPECT_EQ(arguments.seconds, 1.5);
  EXPECT_EQ(arguments.count, 7U);
  EXPECT_TRUE(arguments.no);
  EXPECT_TRUE(arguments.line.WasGiven("--seconds"));
  EXPECT_FALSE(arguments.line.WasGiven("--count"));
  EXPECT_EQ(CurrentVerbosity(), Verbosity::kQuiet);
}

TEST(CommandLine, RefusesBadValues) {
  for (const char* word :
       {"--count=-1", "--count=18446744073709551616", "--count=1.5", "--seconds=-1",
        "--seconds=nan", "--seconds=inf", "--colour=blue", "--unknown", "--count"}) {
    ::testing::internal::CaptureStderr();
    EXPECT_EQ(Arguments().Parse({word}), 2) << word;
    EXPECT_THAT(::testing::internal::GetCapturedStderr(), HasSubstr("See 'tool --help'"));
  }
}

// The tests below change the state of the whole process, so each runs in a child.
[[noreturn]] void RunAndExit(const std::function<int()>& body) { std::_Exit(RunProgram(9, body)); }

int ExitCodeIfStopped(const absl::Status& status) {
  LogError(MessageOf(status));
  return IsStopped(status) ? 0 : 1;
}

TEST(ProgramDeathTest, FaultsBecomeAMessageAndTheErrorCode) {
  EXPECT_EXIT(RunAndExit([]() -> int { throw std::bad_alloc(); }), ExitedWithCode(9),
              "out of memory");
  const auto print_to_full_disk = [] {
    dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO);
    PrintResult("s SATISFIABLE");
    return 10;
  };
  EXPECT_EXIT(RunAndExit(print_to_full_disk), ExitedWithCode(9), "No space left");
}

TEST(ProgramDeathTest, HashTablesSurviveAFailedAllocation) {
  if (kHasSanitizer) GTEST_SKIP() << "sanitizers do not run under a cap on memory";
  const auto fill = [] {
    EXPECT_TRUE(LimitMemory(64).ok());
    FlatHashMap<uint64_t, std::string> table;
    for (uint64_t key = 0; key < 100'000'000; ++key) table[key] = "x";
    return 0;
  };
  EXPECT_EXIT(RunAndExit(fill), ExitedWithCode(9), "out of memory");
}

TEST(ProgramDeathTest, LogsAreCommentLinesThatFollowTheVerbosity) {
  const auto log = [] {
    ReserveStandardOutput();
    SetVerbosity(Verbosity::kNormal);
    LogInfo("one {}\ntwo");
    LogVerbose("hidden");
    LogInfo("{:.1f}{}", 0.5, "\r\n\ns UNKNOWN");
    PrintResult("v 1");
    LogWarning("careful");
    return 0;
  };
  EXPECT_EXIT(RunAndExit(log), ExitedWithCode(0),
              ::testing::Eq("c one {}\nc two\nc 0.5\\x0d\nc\nc s UNKNOWN\nv 1\ncareful\n"));
}

TEST(ProgramDeathTest, AStopEndsWaitingForAPipe) {
  const std::string fifo = ScratchPath("fifo");
  ASSERT_EQ(mkfifo(fifo.c_str(), 0600), 0);
  const auto open_without_writer = [&] {
    StopOnSignals();
    raise(SIGTERM);
    return ExitCodeIfStopped(Input::Open(fifo).status());
  };
  EXPECT_EXIT(RunAndExit(open_without_writer), ExitedWithCode(0), "terminated");

  const int idle_end = open(fifo.c_str(), O_RDWR);
  const auto read_nothing = [&] {
    StopAfter(0.02);
    const auto input = Input::Open(fifo).value();
    input->Peek();
    return ExitCodeIfStopped(input->status());
  };
  EXPECT_EXIT(RunAndExit(read_nothing), ExitedWithCode(0), "time limit reached");

  const auto write_on_another_thread = [&] {
    StopAfter(0.02);
    const auto output = Output::Open(fifo).value();
    std::thread([&] { output->Write(std::string(1 << 22, 'x')); }).join();
    return ExitCodeIfStopped(output->Close());
  };
  EXPECT_EXIT(RunAndExit(write_on_another_thread), ExitedWithCode(0), "time limit reached");
  close(idle_end);
}

}  // namespace
}  // namespace xnfkit::testing
