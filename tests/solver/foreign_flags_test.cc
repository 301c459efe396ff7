// xnf-solve in place of Kissat, CaDiCaL and CryptoMiniSat.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <regex>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/text.h"
#include "tests/end_to_end/tools.h"
#include "tests/solver/solve_program.h"
#include "tests/support/support.h"

namespace xnfkit::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

TEST(ForeignFlags, SetOurLimits) {
  const std::string hard = HardFormula();
  for (const Command& flags :
       std::vector<Command>{{"--conflicts=50"}, {"-c", "5e1"}, {"--maxconfl", "50"}}) {
    const ProcessResult result = Solve(flags, hard);
    EXPECT_EQ(VerdictOf(result), "s UNKNOWN") << flags[0];
    EXPECT_THAT(result.output, ::testing::ContainsRegex("conflicts +50 ")) << flags[0];
  }
  for (const Command& flags :
       std::vector<Command>{{"-t", "0.1"}, {"--time=0.1"}, {"--maxtime", "0.1"}}) {
    EXPECT_THAT(Solve(flags, hard).output, HasSubstr("time limit reached")) << flags[0];
  }
  for (const Command& flags : std::vector<Command>{{"-d", "100"}, {"--decisions=100"}}) {
    EXPECT_EQ(VerdictOf(Solve(flags, hard)), "s UNKNOWN") << flags[0];
  }
  EXPECT_EQ(Solve({"--conflicts=-1"}).exit_code, 20);
  EXPECT_EQ(Solve({"--conflicts=0", "--conflict-limit", "1000"}).exit_code, 20);
}

TEST(ForeignFlags, ShapeTheOutput) {
  const std::string three_models = "p cnf 2 1\n1 2 0\n";
  EXPECT_EQ(Solve({"--verb", "0", "--printsol", "0"}, three_models).output, "s SATISFIABLE\n");
  EXPECT_EQ(Solve({"--quiet=true", "--no-witness"}, three_models).output, "s SATISFIABLE\n");
  EXPECT_THAT(Solve({"--maxsol", "9"}, three_models).output, HasSubstr("3 solutions"));
  EXPECT_EQ(Solve({"--maxsol", "1", ScratchPath("proof")}).exit_code, 20);
  EXPECT_EQ(Solve({"--relaxed"}, "p cnf 1 5\n2 0\n").exit_code, 10);
  EXPECT_EQ(Solve({"--relaxed=false"}, "p cnf 1 5\n2 0\n").exit_code, 1);
}

TEST(ForeignFlags, ThatOnlyTuneAreIgnoredAloud) {
  const ProcessResult result = Solve({"--unsat", "--shrink=0", "--no-factor", "-O2", "--sls", "0"});
  EXPECT_EQ(result.exit_code, 20);
  EXPECT_THAT(result.output, HasSubstr("tuning flags: -O --unsat --shrink --no-factor --sls\n"));
}

// One that is also a flag of ours, or in the table of those with a meaning, cannot be declared.
TEST(ForeignFlags, ThatAreListedAsTuningAreAllTaken) {
  std::ifstream list(SourcePath("solver/cli/tuning_flags.cc"));
  std::vector<std::string> flags = {"--embedded=0", "--no-embedded"};
  for (std::string line; std::getline(list, line);) {
    if (!line.starts_with("    \" ")) continue;
    for (const auto name : absl::StrSplit(line, absl::ByAnyChar(" \";"), absl::SkipEmpty()))
      flags.push_back(Concat("--", ToStd(name), "=0"));
  }
  EXPECT_GT(flags.size(), 400U);
  const ProcessResult result = Solve(flags);
  EXPECT_EQ(result.exit_code, 20) << result.errors;
}

TEST(ForeignFlags, ThatWeCannotHonourNameTheNearestOption) {
  ExpectRefused({"--timelimit", "3"}, "the nearest option is --time-limit");
  ExpectRefused({"--thread=2"}, "the nearest option is --threads");
  ExpectRefused({"--frat=1"}, "--frat asks for a proof format that we do not write");
  ExpectRefused({"--time=soon"}, "--time: expected a number");
  ExpectRefused({"--binary=perhaps"}, "--binary: expected true or false");
  ExpectRefused({"--maxsol", "0"}, "a positive number");
  ExpectRefused({ScratchPath("p"), "--lrat", "--proof-format", "drat"}, "contradicts");
  ExpectRefused({ScratchPath("p"), "--lrat", "--engine=parity"}, "rules out the parity engine");
}

TEST(ForeignFlags, ThatWouldChangeTheProblemOrTheOutputAreRefused) {
  ExpectRefused({"--assump", "units"}, "the nearest option is --assume");
  ExpectRefused({"--sampling", "1,2"}, "'c ind'");
  ExpectRefused({"--maxsol", "2", "--nobansol"}, "repeats models");
  ExpectRefused({"--debuglib", "name"}, "comments");
  ExpectRefused({"-o", ScratchPath("simplified")}, "simplified formula");
  ExpectRefused({"--no-status"}, "no s line");
  ExpectRefused({"--range"}, "--list-options");
  ExpectRefused({"-d", "proof.frat"}, "-d: expected a whole number");
  ExpectRefused({"-d", "5", "--threads", "2"}, "one thread");
  ExpectRefused({"--vivifyeffrt=3"}, "the nearest option is");
  ExpectRefused({"--phase", "sideways"}, "falsify|satisfy|random");
}

// Each of these is a switch to one solver, and takes a value in another.
TEST(ForeignFlags, NeverTakeAValueForTheFormulaNorTheFormulaForAValue) {
  const std::string formula = WriteScratchFile("formula.cnf", "p cnf 1 1\n1 0\n");
  const auto answer = [&](Command flags) {
    flags.insert(flags.begin(), {"xnf-solve", "-q"});
    flags.push_back(formula);
    const ProcessResult result = RunTool(flags);
    return result.output + result.errors;
  };
  for (const Command& flags : std::vector<Command>{{"--restart", "luby"},
                                                   {"--restart"},
                                                   {"--restart=false"},
                                                   {"--transred", "0"},
                                                   {"--transred"},
                                                   {"-s"},
                                                   {"-s", "1"},
                                                   {"-n", "1"},
                                                   {"-r", "7"},
                                                   {"-r", "model.txt"},
                                                   {"-m", "2.5"},
                                                   {"--phase"},
                                                   {"--phase=false"},
                                                   {"--no-phase"},
                                                   {"--phase", "random"},
                                                   {"--gluehist", "40"},
                                                   {"--gluehist=40"},
                                                   {"--tier1=3"},
                                                   {"--sweep", "--no-sweep"}}) {
    EXPECT_EQ(answer(flags), "s SATISFIABLE\nv 1 0\n") << ::testing::PrintToString(flags);
  }
  EXPECT_EQ(answer({"-s", "0"}), "s SATISFIABLE\n");
  EXPECT_EQ(answer({"-s0"}), "s SATISFIABLE\n");

  WriteScratchFile("luby", kUnsatisfiable);
  const Command in_doubt = {"xnf-solve", "--restart", "luby"};
  ExpectError({in_doubt, 1}, RunInShell("cd '" + ScratchPath("") + "' && \"$@\"", in_doubt),
              "write ./luby or --restart=luby");
}

// Passes every option that the peer's help lists, with a value as the peer would take it.
void ExpectEveryOptionKnown(const Command& help, const std::string& pattern, bool joins_value) {
  if (!FindOnPath(help[0])) GTEST_SKIP() << help[0] << " is not on PATH";
  ProcessOptions options;
  options.arguments = help;
  const std::string text = RunProcess(options).value().output;
  const std::set<std::string> left_out = {"--debuglib", "--dumpresult", "--sampling",
                                          "--assump",   "--threads",    "--maxsol",
                                          "--maxconfl", "--conflicts",  "--decisions"};
  Command command = {"xnf-solve"};
  const std::regex option(pattern);
  for (auto match = std::sregex_iterator(text.begin(), text.end(), option);
       match != std::sregex_iterator(); ++match) {
    const std::string name = (*match)[1];
    if (left_out.contains(name)) continue;
    command.push_back(joins_value ? name + "=0" : name);
    if (!joins_value) command.push_back(name == "--restart" ? "geom" : "0");
  }
  EXPECT_GT(command.size(), 100);
  command.push_back(WriteScratchFile("formula.cnf", kUnsatisfiable));
  const ProcessResult result = RunTool(command);
  EXPECT_EQ(result.exit_code, 20) << result.errors;
}

TEST(ForeignFlags, IncludeAllOfKissat) {
  ExpectEveryOptionKnown({"kissat", "--help"}, "\n  (--[a-z0-9]+)=", true);
}

TEST(ForeignFlags, IncludeAllOfCadical) {
  ExpectEveryOptionKnown({"cadical", "--help"}, "\n  (--[a-z0-9]+)=", true);
}

TEST(ForeignFlags, IncludeAllOfCryptoMiniSat) {
  ExpectEveryOptionKnown({"cryptominisat5", "--hhelp"}, "(--[a-z0-9]+)(?: \\])? arg", false);
}

TEST(ForeignFlags, SwitchOurTechniques) {
  const auto counters = [](Command flags) {
    flags.insert(flags.end(), {"-v", "--engine=boolean", "--conflict-limit=12000"});
    const std::string log = Solve(flags, HardFormula()).output;
    std::smatch match;
    EXPECT_TRUE(std::regex_search(log, match, std::regex("c ticks +[0-9]+"))) << log;
    return match.str();
  };
  const std::string usual = counters({});
  EXPECT_NE(counters({"--no-vivify"}), usual);
  EXPECT_EQ(counters({"--no-vivify"}), counters({"--boolean-vivify=false"}));
  EXPECT_EQ(counters({"--vivify=0", "--boolean-vivify"}), usual);
  EXPECT_EQ(Solve({"--no-elim", "--no-eliminate", "--no-rephase", "--walk=0"}).exit_code, 20);

  // Two AND gates of the same inputs.
  const std::string twins = "p cnf 4 6\n-3 1 0\n-3 2 0\n3 -1 -2 0\n-4 1 0\n-4 2 0\n4 -1 -2 0\n";
  EXPECT_THAT(Solve({"-v"}, twins).output, HasSubstr("merged"));
  EXPECT_THAT(Solve({"-v", "--no-congruence"}, twins).output, Not(HasSubstr("merged")));
}

TEST(ForeignFlags, PlainBesideLratIsCadicals) {
  EXPECT_EQ(Solve({ScratchPath("proof"), "--plain", "--lrat"}, Pigeons(4)).exit_code, 20);
  EXPECT_EQ(CheckerSays({}), "s VERIFIED UNSAT");
}

TEST(ForeignFlags, LratNeedsNoNewVariableForEqualGates) {
  const std::string twins =
      "p cnf 4 8\n1 -3 0\n2 -3 0\n-1 -2 3 0\n1 -4 0\n2 -4 0\n-1 -2 4 0\n3 4 0\n-3 -4 0\n";
  const ProcessResult run = Solve({ScratchPath("proof"), "--lrat", "-v"}, twins);
  EXPECT_EQ(run.exit_code, 20);
  EXPECT_THAT(run.output, ::testing::Not(::testing::HasSubstr("merged_gates")));
  EXPECT_THAT(Solve({"-v", "--no-recover-xors"}, twins).output,
              ::testing::HasSubstr("merged_gates"));
}

TEST(ForeignFlags, ListModelsAsCryptoMiniSat) {
  const std::string four_models = "p cnf 2 0\n";
  const std::string sat = "s SATISFIABLE\n";
  const ProcessResult all = Solve({"--verb", "0", "--maxsol", "10", "-s", "0"}, four_models);
  EXPECT_EQ(all.output, sat + sat + sat + sat + "s UNSATISFIABLE\n");
  EXPECT_EQ(all.exit_code, 20);
  const ProcessResult some = Solve({"--verb", "0", "--maxsol", "4", "-s", "0"}, four_models);
  EXPECT_EQ(some.output, sat + sat + sat + sat);
  EXPECT_EQ(some.exit_code, 10);
  EXPECT_EQ(Solve({"-q", "--maxsol", "10"}).output, "s UNSATISFIABLE\n");
  EXPECT_EQ(Solve({"-q", "-n", "--maxsol", "2", "--solutions", "all"}, four_models).output, sat);

  const ProcessResult shown =
      Solve({"-q", "--maxsol", "10", ScratchPath("proof")}, "c ind 2 0\np cnf 3 1\n2 0\n");
  EXPECT_EQ(shown.output, sat + "v 2 0\ns UNSATISFIABLE\n");
  EXPECT_EQ(CheckerSays({"--solutions", WriteScratchFile("list", shown.output)}),
            "s VERIFIED 1 SOLUTIONS");

  const ProcessResult cut =
      Solve({"-q", "-n", "--maxsol", "1e15", "--maxtime", "0.1"}, "p cnf 60 0\n");
  EXPECT_THAT(cut.output, ::testing::EndsWith("s UNKNOWN\n"));
  EXPECT_EQ(cut.exit_code, 0);
}

TEST(ForeignFlags, WriteTheAnswerToFiles) {
  const std::string one_model = "p cnf 2 2\n1 0\n-2 0\n";
  const std::string file = ScratchPath("result");
  EXPECT_EQ(Solve({"--dumpresult", file}).exit_code, 20);
  EXPECT_EQ(ReadFile(file), "UNSAT\n");
  EXPECT_EQ(Solve({"--dumpresult", file, "-s", "0", "--maxsol", "5"}, one_model).exit_code, 20);
  EXPECT_EQ(ReadFile(file), "SAT\n1 -2 0\nUNSAT\n");
  EXPECT_EQ(Solve({"-w", file, "--zero-exit-status"}, one_model).exit_code, 0);
  EXPECT_EQ(ReadFile(file), "s SATISFIABLE\nv 1 -2 0\n");
  EXPECT_EQ(Solve({"--dumpresult", file}, "p cnf 100 0\n").exit_code, 10);
  EXPECT_THAT(ReadFile(file), ::testing::MatchesRegex("SAT\n(-?[0-9]+ ){100}0\n"));
  ExpectRefused({"-w", WriteScratchFile("other.cnf", one_model)}, "holds a formula");
  ExpectRefused({"--dumpresult", "/dev/full", "--zero-exit-status"}, "No space left");
}

TEST(SolveProgram, GivesTimeAndMemoryUnderThePeersLabels) {
  const std::string log = Solve({"--verb=1"}).output;
  for (const char* line :
       {"c Total time \\(this thread\\) +[0-9.]+ ", "process-time +[0-9.]+ seconds",
        "real time +[0-9.]+ ", "c Max Memory \\(rss\\) +[0-9]+ kB",
        "maximum-resident-set-size +[0-9]+ bytes", "size of process +[0-9.]+ MB"}) {
    EXPECT_THAT(log, ::testing::ContainsRegex(line));
  }
}

TEST(ForeignFlags, ChooseTheProofFormatAsTheirSolversDo) {
  const auto proof_with = [](Command flags) {
    flags.push_back(ScratchPath("proof"));
    EXPECT_EQ(Solve(flags, Pigeons(3)).exit_code, 20);
    return ReadFile(flags.back());
  };
  const auto in_format = [&](const std::string& format) {
    return proof_with({"--proof-format", format});
  };
  EXPECT_EQ(proof_with({"--no-binary"}), in_format("drat"));
  EXPECT_EQ(proof_with({"--binary=true"}), in_format("drat-binary"));
  EXPECT_EQ(proof_with({"--binary=0", "--proof-format", "lrup-binary"}), in_format("lrup"));
  EXPECT_THAT(proof_with({"--lrat"}), StartsWith("a"));
  EXPECT_THAT(proof_with({"--lrat", "--no-binary"}), ::testing::EndsWith(" 0\n"));
}

}  // namespace
}  // namespace xnfkit::testing
