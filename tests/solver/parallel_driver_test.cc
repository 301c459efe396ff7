// xnf-cluster with GNU Parallel on this machine, and with stand-ins for Slurm's commands.
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <thread>

#include "absl/strings/str_split.h"
#include "common/shell_words.h"
#include "tests/solver/parallel_fixture.h"

namespace xnfkit::solver {
namespace {

using ::testing::EndsWith;

bool ComesTrue(const std::function<bool()>& condition) {
  for (int attempt = 0; attempt < 6000 && !condition(); ++attempt) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return condition();
}

std::vector<std::string> LinesOf(const std::string& path) {
  if (!fs::exists(path)) return {};
  return absl::StrSplit(ReadFile(path), '\n', absl::SkipEmpty());
}

class Driver : public Cubes {
 protected:
  void SetUp() override {
    if (!FindOnPath("parallel")) GTEST_SKIP() << "GNU Parallel is not on PATH";
  }

  // A copy of the driver beside an xnf-cubes that notes each cube it gets. The first time, it runs
  // cube 3 with the slow engine, and kills that in the middle of its proof.
  std::string DriverWithAnUnluckyWorker() const {
    const fs::path bin = ScratchPath("bin");
    fs::create_directory(bin);
    fs::copy_file(testing::ToolPath("xnf-cluster"), bin / "xnf-cluster");
    fs::create_symlink(testing::ToolPath("xnf-check"), bin / "xnf-check");
    fs::create_symlink(testing::ToolPath("xnf-cubes"), bin / "real");
    fs::permissions(WriteScratchFile("bin/xnf-cubes", R"(#!/usr/bin/env bash
bin=$(dirname "$0")
[[ $1 == solve ]] && echo "${*: -1}" >>"$bin/solved"
[[ $1 == solve && ${*: -1} == 3 && ! -e $bin/killed ]] || exec "$bin/real" "$@"
"$bin/real" "$@" --engine=boolean &
until compgen -G "${*: -2:1}/pieces/.xnfkit-$!-*" || ! kill -0 $!; do :; done >/dev/null
kill -KILL $! && touch "$bin/killed"
wait $!
)"),
                    fs::perms::owner_all);
    return bin / "xnf-cluster";
  }
};

TEST_F(Driver, RecoversFromAKilledWorkerAndADamagedPiece) {
  Prepare(21, 125);
  Split(4);
  const std::vector<std::string> run = {
      DriverWithAnUnluckyWorker(), "--latency-wait=0", formula_, folder_, "--", "-j1"};
  const ProcessResult first = RunCommand(run);
  EXPECT_EQ(first.exit_code, 0);
  EXPECT_THAT(first.output, HasSubstr("s UNKNOWN"));
  EXPECT_THAT(first.errors, HasSubstr("cube 3: missing"));
  FlipAByteOf(1);
  const ProcessResult second = RunCommand(run);
  EXPECT_EQ(second.exit_code, 20) << second.errors;
  EXPECT_THAT(second.errors, HasSubstr("cube 1: damaged"));
  EXPECT_EQ(ReadFile(ScratchPath("bin/solved")), "1\n2\n3\n4\n1\n3\n");
  ExpectVerified(formula_, folder_ + "/proof.trace");
}

TEST_F(Driver, RefinesUntilEveryCubeIsWithinTheLimit) {
  Prepare(18, 105);
  Split(1);
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--conflict-limit", "1000", "--refine", "4",
                          "--solver-option=--solo-ticks=1", formula_, folder_}),
              HasSubstr("round 2"));
}

TEST_F(Driver, EndsTheJobAtTheFirstModel) {
  PrepareModelBehindAHardCube();
  EXPECT_THAT(Expect(10, {"xnf-cluster", formula_, folder_, "--", "-j2"}),
              AllOf(HasSubstr("s SATISFIABLE"), HasSubstr("-61")));
  EXPECT_FALSE(fs::exists(Piece(1)));
}

TEST_F(Driver, ChecksPiecesInFewJobsAndLeavesOnlyRecords) {
  Prepare(17, 100);
  Split(100);
  const std::string report = ScratchPath("report.json");
  Expect(20, {"xnf-cluster", "--check", "pieces", "--stats-json", report, formula_, folder_, "--",
              "-j1"});
  EXPECT_THAT(ReadFile(report), AllOf(HasSubstr("\"cubes\": 100"), HasSubstr("\"jobs\": 16")));
  EXPECT_TRUE(fs::is_empty(folder_ + "/pieces"));
  EXPECT_FALSE(fs::exists(folder_ + "/proof.trace"));
  fs::copy_file(Record(1), Record(2), fs::copy_options::overwrite_existing);
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--check", "pieces", formula_, folder_}),
              AllOf(HasSubstr("cube 2: foreign"), HasSubstr("round 1: 1 cubes")));
}

TEST_F(Driver, ChecksThePiecesOfAReleasedFolderAndRefinesTheRest) {
  formula_ = testing::SourcePath("tests/data/proofs/dense_k3_n12.xnf");
  fs::copy(testing::SourcePath("tests/data/cubes-version1"), folder_, fs::copy_options::recursive);
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--check=pieces", "--refine=2",
                          "--solver-option=--solo-ticks=1", formula_, folder_}),
              AllOf(HasSubstr("5 cubes"), HasSubstr("cube 1: refuted before, and checked now")));
}

TEST_F(Driver, TakesOnlyTheProvedCheckersWordWhenAskedTo) {
  if (!fs::exists(testing::ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify was not built";
  Prepare(12, 85);
  Split(4);
  Expect(0, {"xnf-cubes", "solve", "--check=pieces", folder_, "1-3"});
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--verified", "--batch=2", formula_, folder_}),
              AllOf(HasSubstr("4 cubes to solve"), HasSubstr("xnf-verify verified")));
  fs::remove_all(folder_);
  Prepare(12, 30);
  EXPECT_THAT(Expect(10, {"xnf-cluster", "--verified", formula_, folder_}),
              HasSubstr("xnf-verify verified"));
}

TEST_F(Driver, HasTheProvedCheckerVerifyAMergedTrace) {
  if (!fs::exists(testing::ToolPath("xnf-verify"))) GTEST_SKIP() << "xnf-verify was not built";
  const auto run = [this](int exit_code) {
    return Expect(exit_code, {"xnf-cluster", "--verified", "--check=merged", formula_, folder_});
  };
  const auto of_users_file = HasSubstr("xnf-verify verified the answer against the formula as it");
  const auto of_copy = HasSubstr("xnf-verify verified the answer against the clauses that");
  Prepare(12, 85);
  Split(4);
  EXPECT_THAT(run(20), of_users_file);
  EXPECT_FALSE(fs::exists(folder_ + "/records"));
  Expect(0, {"xnf-verify", formula_, folder_ + "/proof.lrup"});
  ASSERT_EQ(RunCommand({"gzip", formula_}).exit_code, 0);
  formula_ += ".gz";
  EXPECT_THAT(run(20), of_copy);

  fs::remove_all(folder_);
  formula_ = WriteScratchFile("merged.anf", "x1*x2*x3 + 1\nx1*x2 + x4\nx3*x4\n");
  EXPECT_THAT(run(20), of_copy);
  fs::remove_all(folder_);
  formula_ = WriteScratchFile("merged.anf", "x1*x2*x3 + 1\nx1*x2 + x4\n");
  EXPECT_THAT(run(10), HasSubstr("xnf-verify verified the answer against " + folder_));
  fs::remove_all(folder_);
  Prepare(12, 30);
  EXPECT_THAT(run(10), of_users_file);
}

TEST_F(Driver, GivesNoVerdictOnAMergedTraceWithoutTheProvedCheckersAssent) {
  Prepare(12, 85);
  Split(2);
  const fs::path bin = ScratchPath("doubting");
  fs::create_directory(bin);
  fs::copy_file(testing::ToolPath("xnf-cluster"), bin / "xnf-cluster");
  for (const char* tool : {"xnf-check", "xnf-cubes", "xnf-trim"}) {
    fs::create_symlink(testing::ToolPath(tool), bin / tool);
  }
  for (const char* script : {"exit 1", "exit 2", "kill -KILL $$"}) {
    fs::permissions(WriteScratchFile("doubting/xnf-verify", Concat("#!/bin/sh\n", script, "\n")),
                    fs::perms::owner_all);
    const ProcessResult result =
        RunCommand({bin / "xnf-cluster", "--verified", "--check=merged", formula_, folder_});
    EXPECT_EQ(result.exit_code, 1) << script;
    EXPECT_THAT(result.errors, HasSubstr("xnf-verify did not agree"));
    EXPECT_THAT(result.output, Not(HasSubstr("s UNSATISFIABLE")));
    EXPECT_FALSE(fs::exists(folder_ + "/answer.txt"));
  }
}

class DriverUnderShell : public Driver, public ::testing::WithParamInterface<std::string> {};

TEST_P(DriverUnderShell, RunsJobsHereAndOnAHostWithThatLoginShell) {
  const std::optional<std::string> shell = FindOnPath(GetParam());
  if (!shell) GTEST_SKIP() << GetParam() << " is not on PATH";
  // A stand-in for ssh, which runs the command on this machine.
  const std::string login = WriteScratchFile(
      "login-" + GetParam(),
      Concat("#!/bin/sh\nshift\n[ \"$1\" = -- ] && shift\nunset PARALLEL_SHELL\nexport SHELL=",
             *shell, "\nexec \"$SHELL\" -c \"$*\"\n"));
  fs::permissions(login, fs::perms::owner_all);
  const std::string folder = ScratchPath(GetParam() + R"( it's\\ !$ (a)\)");
  for (const std::string& hosts : {std::string(":"), Concat("1/", login, " host")}) {
    for (const auto& [clauses, exit_code] : {std::pair(85, 20), std::pair(30, 10)}) {
      fs::remove_all(folder);
      formula_ = WriteScratchFile("shell.xnf", FormulaText(*Dense(12, clauses), 12));
      const std::string script =
          WriteScratchFile("start", JoinWords({testing::ToolPath("xnf-cluster"), "--cubes=2",
                                               "--latency-wait=0", "--solver-option=--solo-ticks=1",
                                               formula_, folder, "--", "--sshlogin", hosts}));
      const ProcessResult result =
          RunCommand({"env", "HOME=" + ScratchPath(""), *shell, "-c",
                      Concat("env SHELL=", *shell, " PARALLEL_SHELL=", *shell, " sh ", script)});
      EXPECT_EQ(result.exit_code, exit_code) << hosts << result.output << result.errors;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shells, DriverUnderShell, ::testing::Values("fish", "tcsh"));

TEST_F(Driver, TakesPolynomialSystems) {
  const std::string equations = "a*b*c + d\na*d + b*e + 1\nc*e + a + b\n";
  formula_ = WriteScratchFile("solvable.anf", equations);
  EXPECT_THAT(Expect(10, {"xnf-cluster", formula_, folder_}), HasSubstr("c d = "));
  Expect(0, {"xnf-check", formula_, "--model", folder_ + "/answer.txt"});
  formula_ =
      WriteScratchFile("unsolvable.anf", equations + "a*e + b*d\nc*d + a*b + 1\nc + 1\ne*d + d\n");
  EXPECT_THAT(Expect(1, {"xnf-cluster", formula_, folder_}), HasSubstr("another formula"));
  fs::remove_all(folder_);
  Split(2);
  Expect(20, {"xnf-cluster", formula_, folder_});
  ExpectVerified(formula_, folder_ + "/proof.trace");
  Expect(20, {"xnf-cluster", "--check=pieces", formula_, folder_});
}

TEST_F(Driver, HasEachJobRunOnceAndLoggedAsASuccessInEveryRound) {
  Prepare(18, 105);
  Split(1);
  const std::string log = ScratchPath("joblog");
  const std::string report = ScratchPath("report.json");
  EXPECT_THAT(Expect(20, {"xnf-cluster", "--conflict-limit=1000", "--refine=4", "--stats-json",
                          report, "--solver-option=--solo-ticks=1", formula_, folder_, "--",
                          "--retries", "3", "--joblog", log, "--resume"}),
              AllOf(HasSubstr("round 2"), Not(HasSubstr("before"))));
  const std::vector<std::string> lines = LinesOf(log);
  EXPECT_THAT(ReadFile(report), HasSubstr(Concat("\"jobs\": ", lines.size() - 1, ",")));
  for (const std::string& line : std::span(lines).subspan(1)) {
    const std::vector<std::string> columns = absl::StrSplit(line, '\t');
    EXPECT_EQ(columns.at(6), "0") << line;
  }
}

TEST_F(Driver, TellsAUsageErrorFromALostJob) {
  Prepare(16, 100);
  for (const char* option : {"--time-limit=soon", "--solver-option=--engine=steam", "--cubes=0",
                             "--solver-option=--no-such-option", "--max-tasks=3"}) {
    EXPECT_THAT(Expect(1, {"xnf-cluster", option, formula_, folder_}), Not(HasSubstr("s UNKNOWN")));
  }
  EXPECT_FALSE(fs::exists(folder_));
  Split(2);
  EXPECT_THAT(Expect(1, {"xnf-cluster", formula_, folder_, "--", "--no-such-option"}),
              HasSubstr("GNU Parallel refused"));
  EXPECT_THAT(Expect(1, {"xnf-cubes", "solve", "--verified", "--check=merged", folder_, "1"}),
              HasSubstr("only in xnf-cluster"));
}

TEST_F(Driver, TakesAFolderOfAnyNameInAnyLocale) {
  Prepare(14, 95);
  const std::string folder = ScratchPath("é{} {.}{#} {= exit =} it's\n$HOME");
  const ProcessResult result =
      RunCommand({"env", "LC_ALL=C", testing::ToolPath("xnf-cluster"), "--cubes=2",
                  "--solver-option=--solo-ticks=1", formula_, folder});
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  ExpectVerified(formula_, folder + "/proof.trace");
}

TEST_F(Driver, TakesWhatAllCommandsTake) {
  Prepare(14, 95);
  const ProcessResult result = RunTool({"xnf-cluster", "-v", "--stats-json", "-", "--cubes=2",
                                        "--solver-option", "--solo-ticks=1", "-", folder_},
                                       ReadFile(formula_));
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  EXPECT_THAT(result.output, AllOf(::testing::StartsWith("{"), HasSubstr("\"UNSATISFIABLE\"")));
  EXPECT_THAT(result.errors, AllOf(HasSubstr("2 cubes, 2 missing"), HasSubstr("s UNSATISFIABLE")));
  const std::string page = ReadFile(testing::ToolPath("../man/xnf-cluster.1"));
  EXPECT_THAT(page, AllOf(HasSubstr(".SH SYNOPSIS"), HasSubstr("\\-\\-keep\\-pieces")));
}

TEST_F(Driver, LocksTheFolderBeforeItSplits) {
  Prepare(16, 100);
  fs::create_directory(folder_);
  const ProcessResult result = RunCommand(
      {"flock", folder_ + "/.driver.lock", testing::ToolPath("xnf-cluster"), formula_, folder_});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, HasSubstr("another xnf-cluster"));
  EXPECT_FALSE(fs::exists(folder_ + "/formula.xnf"));
}

TEST_F(Driver, TakesItsJobsAlongWhenItIsKilled) {
  Prepare(60, 400);
  Split(1);
  const auto driver =
      Process::Start({.arguments = {testing::ToolPath("xnf-cluster"), formula_, folder_},
                      .inherited_descriptors = {}})
          .value();
  ASSERT_TRUE(ComesTrue([this] { return !fs::is_empty(folder_ + "/pieces"); }));
  driver->Signal(SIGKILL);
  EXPECT_TRUE(ComesTrue([this] { return fs::is_empty(folder_ + "/pieces"); }));
}

// The stand-ins note their arguments. While the file "queue" exists, an array waits in it.
class SlurmDriver : public Cubes {
 protected:
  void SetUp() override {
    fs::create_directory(Slurm(""));
    Install("sbatch", R"sh(id=77
while (($# > 1)); do
  case $1 in
    --array) tasks=${2#1-} ;;
    -M) id="77;$2" ;;
    --quiet | -Q) quiet=1 ;;
  esac
  shift
done
[[ $quiet ]] || echo "$id"
[[ ! -e $here/queue ]] || echo "77 $1" >"$here/queue"
while [[ -e $here/queue ]]; do sleep 0.02; done
for task in $(seq "$tasks"); do
  SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=$tasks bash "$1" >&2
done
)sh");
    Install("scancel", "");
    Install("squeue", "cat \"$here/queue\" 2>/dev/null || true");
    Install("scontrol", "echo 'MaxArraySize            = 6'");
    Prepare(14, 95);
  }

  std::string Slurm(const std::string& name) const { return ScratchPath(name_ + " slurm/" + name); }
  void Install(const std::string& name, const std::string& body) const {
    const std::string script = Concat("#!/usr/bin/env bash\nhere=$(dirname \"$0\")\n",
                                      "echo \"$*\" >>\"$0.calls\"\n", body, "\n");
    fs::permissions(WriteScratchFile(name_ + " slurm/" + name, script), fs::perms::owner_all);
  }
  std::vector<std::string> Calls(const std::string& name) const {
    return LinesOf(Slurm(name + ".calls"));
  }
  std::unique_ptr<Process> Start(const std::vector<std::string>& more = {}) const {
    std::vector<std::string> command = {"env",
                                        "--default-signal=HUP",
                                        Concat("PATH=", Slurm(""), ":", std::getenv("PATH")),
                                        testing::ToolPath("xnf-cluster"),
                                        "--scheduler=slurm",
                                        formula_,
                                        folder_};
    command.insert(command.end(), more.begin(), more.end());
    return Process::Start({.arguments = command, .inherited_descriptors = {}}).value();
  }
  std::unique_ptr<Process> StartQueued(const std::vector<std::string>& more = {}) const {
    WriteScratchFile(name_ + " slurm/queue", "");
    std::unique_ptr<Process> driver = Start(more);
    EXPECT_TRUE(ComesTrue([this] { return !LinesOf(Slurm("queue")).empty(); }));
    return driver;
  }
};

TEST_F(SlurmDriver, CancelsItsArrayAndSaysUnknownOnEverySignal) {
  Split(2);
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
    fs::remove(Slurm("scancel.calls"));
    const auto driver = StartQueued();
    driver->Signal(signal);
    const ProcessResult result = driver->Wait();
    EXPECT_EQ(result.exit_code, 0) << result.errors;
    EXPECT_THAT(result.output, EndsWith("s UNKNOWN\n"));
    EXPECT_THAT(Calls("scancel"), ::testing::ElementsAre("77"));
    EXPECT_EQ(ReadFile(folder_ + "/slurm/job"), "77\n");
  }
}

TEST_F(SlurmDriver, WaitsForTheArrayOfAKilledDriverAndLeavesItsFilesAlone) {
  Split(2);
  const auto first = StartQueued();
  first->Signal(SIGKILL);
  first->Wait();
  Overwrite("pieces/.xnfkit-1-0", "half a piece");
  const auto second = Start();
  ASSERT_TRUE(ComesTrue([this] { return Calls("squeue").size() >= 3; }));
  EXPECT_TRUE(fs::exists(folder_ + "/pieces/.xnfkit-1-0"));
  Solve(1, 2);
  fs::remove(Slurm("queue"));
  EXPECT_EQ(second->Wait().exit_code, 20);
  EXPECT_EQ(Calls("sbatch").size(), 1);
}

TEST_F(SlurmDriver, LeavesAloneAnotherJobThatHasGotTheSameId) {
  Split(1);
  Solve(1, 1);
  fs::create_directory(folder_ + "/slurm");
  Overwrite("slurm/job", "77\n");
  Install("squeue", "echo '77 /elsewhere/slurm/task'");
  EXPECT_EQ(Start()->Wait().exit_code, 20);
}

TEST_F(SlurmDriver, AddressesTheClusterThatHasItsArrayEvenUnderQuiet) {
  Split(2);
  const auto driver = StartQueued({"--", "-M", "other", "--quiet"});
  driver->Signal(SIGTERM);
  driver->Wait();
  EXPECT_THAT(Calls("scancel"), ::testing::ElementsAre("-M other 77"));
}

TEST_F(SlurmDriver, EndsWithAModelAlthoughTheCancelledArrayFails) {
  Prepare(14, 30);
  fs::create_directory(folder_);
  Overwrite("formula.xnf", ReadFile(formula_));
  Overwrite("manifest.xnf", "p xnf 14 2\n1 0\n-1 0\n");
  std::ofstream(Slurm("sbatch"), std::ios::app) << "exit 1\n";
  const ProcessResult result = Start({"--", "-Q"})->Wait();
  EXPECT_EQ(result.exit_code, 10) << result.errors;
}

TEST_F(SlurmDriver, FitsItsArrayToTheSite) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases = {
      {{}, "--array 1-5 "},
      {{"--max-tasks=3"}, "--array 1-3 "},
      {{"--", "--array", "1-2"}, "1-2 "}};
  for (const auto& [options, array] : cases) {
    fs::remove_all(folder_);
    Split(8);
    EXPECT_EQ(Start(options)->Wait().exit_code, 20);
    EXPECT_THAT(Calls("sbatch").back(), HasSubstr(array));
  }
}

TEST_F(SlurmDriver, SolvesEveryCubeInAnArrayWithGaps) {
  Split(8);
  // Task 16 is requeued, and must not take the share of a task that has yet to start.
  Install("sbatch", R"sh(echo 77
export SLURM_ARRAY_JOB_ID=77 SLURM_ARRAY_TASK_{COUNT=5,MIN=0,MAX=21,STEP=1}
for task in 16 6 16 21 0 17; do
  SLURM_ARRAY_TASK_ID=$task bash "${*: -1}" >>"$here/log" || exit
done
)sh");
  const ProcessResult result = Start({"--latency-wait=0", "--", "--array=0,6,16-17,21"})->Wait();
  EXPECT_EQ(result.exit_code, 20) << result.errors;
  EXPECT_EQ(Calls("sbatch").size(), 1);
}

TEST_F(SlurmDriver, WaitsForAPieceThatShowsLate) {
  Split(2);
  Install("sbatch", "echo 77");
  const ProcessResult impatient = Start({"--latency-wait=0"})->Wait();
  EXPECT_THAT(impatient.output, EndsWith("s UNKNOWN\n"));
  const auto driver = Start();
  ASSERT_TRUE(ComesTrue([this] { return Calls("sbatch").size() == 2; }));
  EXPECT_FALSE(driver->AwaitExit(300));
  Solve(1, 2);
  EXPECT_EQ(driver->Wait().exit_code, 20);
  EXPECT_EQ(Calls("sbatch").size(), 2);
}

}  // namespace
}  // namespace xnfkit::solver
