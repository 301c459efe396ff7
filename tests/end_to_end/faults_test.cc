// Every tool at its limits, when told to stop, and when the machine fails it.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <thread>

#include "common/descriptor.h"
#include "common/output.h"
#include "formats/limits.h"
#include "tests/end_to_end/tools.h"
#include "tests/support/sanitizers.h"

namespace xnfkit::testing {
namespace {

using ::testing::HasSubstr;

class Limits : public ::testing::Test {
 protected:
  void SetUp() override {
    if (kHasSanitizer) GTEST_SKIP() << "sanitizers do not run under a cap on memory";
  }

  static ProcessResult RunCapped(int megabytes, const Command& command) {
    return RunInShell(Concat("ulimit -v ", megabytes * 1024, "; ulimit -t 20; exec \"$@\""),
                      command);
  }

  // A small compressed file that holds `start` and then `piece` at least `count` times.
  static std::string WriteRepeated(std::string_view start, std::string_view piece, size_t count) {
    constexpr size_t kPiecesInMember = size_t{1} << 18;
    const auto compress = [](std::string_view text, size_t times) {
      std::string member;
      const auto output = Output::ToString(&member, {.compress = true});
      for (size_t i = 0; i < times; ++i) output->Write(text);
      EXPECT_TRUE(output->Close().ok());
      return member;
    };
    std::string bytes = compress(start, 1);
    const std::string member = compress(piece, kPiecesInMember);
    for (size_t done = 0; done < count; done += kPiecesInMember) bytes += member;
    return WriteScratchFile("repeated.zst", bytes);
  }
};

TEST_F(Limits, MemoryFollowsTheContentNotTheNumbers) {
  for (const std::string& text : {Concat("p cnf 2000000000 2000000000000\n",
                                         kUnsatisfiable.substr(kUnsatisfiable.find('\n'))),
                                  std::string("p xnf 2 4\n1 2147483647 0\n1 -2147483647 0\n-1 "
                                              "2+2000000000 0\n-1 -2+2000000000 0\n")}) {
    const std::string formula = WriteScratchFile("huge-numbers.xnf", text);
    const std::string trace = ScratchPath("huge-numbers.trace");
    EXPECT_EQ(RunCapped(128, {"xnf-solve", formula, trace}).exit_code, 20);
    EXPECT_EQ(RunCapped(128, {"xnf-check", formula, trace}).exit_code, 0);
    EXPECT_EQ(RunCapped(128, {"xnf-trim", formula, trace, "-"}).exit_code, 0);
    EXPECT_EQ(RunCapped(256, {"xnf-certify", formula}).exit_code, 20);
  }
  const std::string formula =
      WriteScratchFile("huge-header.cnf", "p cnf 2000000000 1\n2000000000 0\n");
  EXPECT_EQ(RunCapped(128, {"xnf-solve", "-n", formula}).exit_code, 10);
  const std::string model = WriteScratchFile("huge-model", "s SATISFIABLE\nv 2000000000 0\n");
  EXPECT_EQ(RunCapped(128, {"xnf-check", formula, "--model", model}).exit_code, 0);
}

TEST_F(Limits, MemoryDoesNotFollowTheIds) {
  const std::string formula = WriteScratchFile("small.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile(
      "huge-ids.lrup", "4000000000 1 0 1 2 0\n18446744073709551615 0 4000000000 3 4 0\n");
  EXPECT_EQ(RunCapped(128, {"xnf-check", formula, proof}).exit_code, 0);
  EXPECT_EQ(RunCapped(128, {"xnf-trim", formula, proof, "-"}).exit_code, 0);
}

TEST_F(Limits, PastALimitEveryToolSaysWhich) {
  const auto expect_refused = [](const std::string& formula, std::string_view cause) {
    for (const Use& use : UsesOf(formula)) ExpectError(use, RunCapped(400, use.command), cause);
  };
  expect_refused(WriteScratchFile("past", "p cnf 2147483648 1\n"),
                 "variables exceeds the limit of 2147483647");
  expect_refused(WriteScratchFile("past", "p cnf 1 1\n2147483648 0\n"),
                 "variable exceeds the limit of 2147483647");
  expect_refused(WriteScratchFile("past", {"\x28\xb5\x2f\xfd\x00\xf8\x01\x00\x00", 9}),
                 "window above the limit");
  expect_refused(WriteRepeated("p xnf 1 1\n", "1+", 100 * kMaxLineralLength),
                 "lineral exceeds the limit of 16777216");
}

TEST_F(Limits, AnEndlessClauseIsRefused) {
  const Use use = {{"xnf-solve", WriteRepeated("p xnf 1 1\n", "1 ", 10 * kMaxClauseLength)}, 1};
  ExpectError(use, RunCapped(1200, use.command), "clause exceeds the limit of 67108864");
}

TEST_F(Limits, TheMemoryLimitEndsInUnknown) {
  const std::string formula = WriteRepeated("p cnf 3 1\n", "1 2 3 0\n", 1'000'000'000);
  const ProcessResult result = RunCapped(1000, {"xnf-solve", formula, "--memory-limit", "32"});
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(VerdictOf(result), "s UNKNOWN");
  EXPECT_THAT(result.output, HasSubstr("memory limit"));
  EXPECT_EQ(VerdictOf(RunCapped(1000, {"xnf-check", formula, "/dev/null", "--memory-limit", "32"})),
            "s UNKNOWN");
}

TEST_F(Limits, AFailedAllocationIsAnError) {
  for (const Use& use : UsesOf(WriteRepeated("p cnf 3 1\n", "1 2 3 0\n", 1'000'000'000))) {
    ExpectError(use, RunCapped(64, use.command), "out of memory");
  }
}

std::string MakeFifo(std::string_view name) {
  std::string path = ScratchPath(name);
  unlink(path.c_str());
  EXPECT_EQ(mkfifo(path.c_str(), 0600), 0);
  return path;
}

// Runs `command`, gives it `content` through `fifo`, and then sends `signal`. Unless `finish`, the
// command is left waiting for more.
ProcessResult Interrupt(Command command, const std::string& fifo, std::string_view content,
                        bool finish, int signal) {
  ProcessOptions options;
  command[0] = ToolPath(command[0]);
  options.arguments = command;
  options.time_limit = 60;
  const auto process = Process::Start(options).value();
  Descriptor descriptor = OpenDescriptor(fifo, O_WRONLY).value();
  EXPECT_TRUE(WriteAll(descriptor.number(), fifo, content).ok());
  if (finish) descriptor.Close();
  std::this_thread::sleep_for(std::chrono::milliseconds(finish ? 150 : 20));
  process->Signal(signal);
  return process->Wait();
}

void ExpectUnknownWithStatistics(const ProcessResult& result) {
  EXPECT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_EQ(VerdictOf(result), "s UNKNOWN");
  EXPECT_THAT(result.output, HasSubstr("conflicts"));
}

TEST(Stops, ASignalEndsEveryToolThatWaitsForInput) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const std::string fifo = MakeFifo("slow-formula");
    for (const Use& use : UsesOf(fifo)) {
      SCOPED_TRACE(use.command[0]);
      const ProcessResult result =
          Interrupt(use.command, fifo, "p cnf 2 4\n1 2 0\n", false, signal);
      EXPECT_EQ(result.exit_code, use.error_code == 1 ? 0 : 2) << result.errors;
      EXPECT_EQ(VerdictOf(result), "s UNKNOWN");
    }
  }
}

TEST(Stops, ASignalEndsTheSearchAndLeavesNoValidProof) {
  const std::string text = HardFormula();
  const std::string trace = ScratchPath("stopped.trace");
  for (const char* option : {"--threads=1", "--threads=2", "--plain", "--proof-format=lrup"}) {
    SCOPED_TRACE(option);
    const std::string fifo = MakeFifo("hard-formula");
    ExpectUnknownWithStatistics(
        Interrupt({"xnf-solve", fifo, trace, option}, fifo, text, true, SIGINT));
    EXPECT_EQ(VerdictOf(RunTool({"xnf-check", "-", trace}, text)), "s NOT VERIFIED");
  }
}

TEST(Stops, TheTimeLimitEndsEveryPhaseOfTheSolver) {
  const std::string formula = WriteScratchFile("hard.cnf", HardFormula());
  const std::string unopened = MakeFifo("unopened");
  const std::string unread = MakeFifo("unread");
  const int idle_end = open(unread.c_str(), O_RDWR | O_CLOEXEC);
  for (Command command : {Command{"xnf-solve", unopened}, Command{"xnf-solve", formula},
                          Command{"xnf-solve", formula, unopened},
                          Command{"xnf-solve", formula, unread, "--proof-format=lrup"}}) {
    SCOPED_TRACE(command.back());
    command.emplace_back("--time-limit=0.2");
    ExpectUnknownWithStatistics(RunTool(command));
  }
  close(idle_end);
  ExpectUnknownWithStatistics(RunInShell("yes c | \"$@\"", {"xnf-solve", "--time-limit=0.1"}));
  EXPECT_EQ(VerdictOf(RunTool({"xnf-certify", formula, "--time-limit=0.2"})), "s UNKNOWN");
}

TEST(Stops, TheTimeLimitEndsAHugeModel) {
  const Command command = {"xnf-solve", WriteScratchFile("wide.cnf", "p cnf 2000000000 0\n"),
                           "--time-limit=0.1"};
  const ProcessResult result = RunInShell("ulimit -t 10; exec \"$@\" >/dev/null", command);
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, HasSubstr("time limit"));
}

TEST(Faults, AFullDiskGivesAnErrorAndNoVerdict) {
  const std::string formula = WriteScratchFile("small.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile("small.lrup", kRefutation);
  const std::string hard = WriteScratchFile("hard.cnf", HardFormula());
  std::vector<Use> uses = {{{"xnf-solve", formula, "/dev/full"}, 1},
                           {{"xnf-solve", hard, "/dev/full"}, 1},
                           {{"xnf-solve", hard, "/dev/full", "--threads=2"}, 1},
                           {{"xnf-solve", hard, "/dev/full", "--proof-format=lrup"}, 1},
                           {{"xnf-trim", formula, proof, "/dev/full"}, 2},
                           {{"xnf-trim", "--encode=cnf", formula, "/dev/full"}, 2}};
  for (Use use : UsesOf(formula)) {
    ExpectError(use, RunInShell("exec \"$@\" >/dev/full", use.command), "No space left");
    use.command.emplace_back("--stats-json=/dev/full");
    uses.push_back(use);
  }
  for (const Use& use : uses) ExpectError(use, RunTool(use.command), "/dev/full: cannot write");
}

TEST(Faults, AnOutputThatDoesNotFitLeavesTheOldFile) {
  const std::string output = WriteScratchFile("old.lrup", "old");
  const std::string start = SourcePath("tests/data/proofs/dense_k3_n12");
  const Use use = {{"xnf-trim", start + ".xnf", start + ".lrup", output}, 2};
  ExpectError(use, RunInShell("ulimit -f 8; exec \"$@\"", use.command), "File too large");
  EXPECT_EQ(ReadFile(output), "old");
}

TEST(Faults, AStagingNameThatIsTakenLeavesTheOldFile) {
  const std::string output = WriteScratchFile("old.lrup", "old");
  const Command command = {"xnf-trim", WriteScratchFile("small.cnf", kUnsatisfiable),
                           WriteScratchFile("wrong.lrup", "5 0 1 0\n"), output};
  const std::string script = Concat("touch '", ScratchPath(".xnfkit-"), "'$$-0; exec \"$@\"");
  EXPECT_EQ(RunInShell(script, command).exit_code, 1);
  EXPECT_EQ(ReadFile(output), "old");
}

TEST(Faults, AClosedPipeGivesAnErrorAndNoVerdict) {
  const std::string formula = WriteScratchFile("small.cnf", kUnsatisfiable);
  std::vector<Use> uses = UsesOf(formula);
  uses.push_back({{"xnf-solve", formula, "-"}, 1});
  uses.push_back({{"xnf-solve", WriteScratchFile("hard.cnf", HardFormula()), "-"}, 1});
  uses.push_back({{"xnf-solve", WriteScratchFile("wide.cnf", "p cnf 2000000000 0\n")}, 1});
  uses.push_back({{"xnf-trim", formula, WriteScratchFile("small.lrup", kRefutation), "-"}, 2});
  for (const Use& use : uses) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
    close(ends[0]);
    ProcessOptions options;
    options.arguments = use.command;
    options.arguments[0] = ToolPath(use.command[0]);
    options.output_descriptor = ends[1];
    options.time_limit = 20;
    const ProcessResult result = RunProcess(options).value();
    close(ends[1]);
    ExpectError(use, result, "Broken pipe");
    EXPECT_THAT(result.errors, ::testing::Not(HasSubstr("s UNSATISFIABLE")));
  }
}

}  // namespace
}  // namespace xnfkit::testing
