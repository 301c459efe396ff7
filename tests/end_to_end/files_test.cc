// Every tool on the kept cases, on files as people save them, and on files that are something else.
#include <algorithm>
#include <filesystem>

#include "tests/end_to_end/tools.h"
#include "tests/support/file_forms.h"

namespace xnfkit::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;

void ExpectSolved(const std::string& formula, bool satisfiable) {
  const std::string trace = ScratchPath("case.trace");
  const ProcessResult solved = RunTool({"xnf-solve", formula, trace});
  EXPECT_EQ(solved.exit_code, satisfiable ? 10 : 20) << solved.errors;
  EXPECT_EQ(VerdictOf(solved), satisfiable ? "s SATISFIABLE" : "s UNSATISFIABLE");
  EXPECT_EQ(RunTool({"xnf-certify", formula}).exit_code, solved.exit_code);
  if (satisfiable) {
    EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, "--model", "-"}, solved.output)),
              "s VERIFIED SAT");
    return;
  }
  EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, trace})), "s VERIFIED UNSAT");
  const ProcessResult trimmed = RunTool({"xnf-trim", formula, trace, "-"});
  EXPECT_EQ(trimmed.exit_code, 0) << trimmed.errors;
  EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, "-"}, trimmed.output)), "s VERIFIED UNSAT");
}

void ExpectRefused(const std::string& formula, std::string_view cause) {
  for (const Use& use : UsesOf(formula)) {
    const ProcessResult result = RunTool(use.command);
    ExpectError(use, result, cause);
    EXPECT_THAT(result.errors, ContainsRegex(formula + ":[0-9]+:[0-9]+: [^ ]"));
  }
}

void ExpectProofJudged(const Case& kept, const std::string& formula) {
  const bool right = kept.expect == "verified";
  const std::string proof = WriteScratchFile("case.lrup", *kept.proof);
  const ProcessResult checked = RunTool({"xnf-check", formula, proof});
  EXPECT_EQ(checked.exit_code, right ? 0 : 1);
  EXPECT_EQ(VerdictOf(checked), right ? "s VERIFIED UNSAT" : "s NOT VERIFIED");
  EXPECT_TRUE(right || checked.errors.find("case.lrup:") != std::string::npos) << checked.errors;

  // The trimmer may drop a wrong step that nothing uses, but what it writes must be right.
  const ProcessResult trimmed = RunTool({"xnf-trim", formula, proof, "-"});
  if (right || trimmed.exit_code != 1) {
    EXPECT_EQ(trimmed.exit_code, 0) << trimmed.errors;
    EXPECT_EQ(RunTool({"xnf-check", "--strict", formula, "-"}, trimmed.output).exit_code, 0);
  }
}

TEST(Files, EveryKeptCaseHasItsOutcome) {
  for (const Case& kept : Cases()) {
    SCOPED_TRACE(kept.name);
    const std::string formula = WriteScratchFile("case.xnf", kept.formula);
    if (kept.proof) {
      ExpectProofJudged(kept, formula);
    } else if (kept.expect == "error") {
      ExpectRefused(formula, "");
    } else {
      ExpectSolved(formula, kept.expect == "sat");
    }
  }
}

TEST(Files, TheExamplesAreWhatTheySay) {
  for (const char* name : {"colouring.xnf", "lights-out.cnf", "pigeons.xnf", "tseitin.cnf"}) {
    SCOPED_TRACE(name);
    const std::string path = SourcePath(Concat("examples/", name));
    ExpectSolved(path, ReadFile(path).find(": unsatisfiable") == std::string::npos);
  }
}

TEST(Files, EveryFormOfAFormulaAndProofGivesTheSameResult) {
  const std::vector<FileForm> formulas = TextForms(kUnsatisfiable);
  const std::vector<FileForm> proofs = TextForms(kRefutation);
  const std::string trace = ScratchPath("form.trace");
  std::string clean_trace;
  std::string clean_trimmed;
  for (size_t i = 0; i < formulas.size(); ++i) {
    SCOPED_TRACE(formulas[i].name);
    const std::string formula = WriteScratchFile("form.cnf", formulas[i].bytes);
    const std::string piped =
        Concat("cat '", WriteScratchFile("form.lrup", proofs[i].bytes), "' | \"$@\"");
    const ProcessResult solved =
        RunInShell(Concat("cat '", formula, "' | \"$@\""), {"xnf-solve", "-", trace});
    const ProcessResult trimmed = RunInShell(piped, {"xnf-trim", formula, "-", "-"});
    if (i == 0) clean_trace = ReadFile(trace);
    if (i == 0) clean_trimmed = trimmed.output;
    EXPECT_EQ(solved.exit_code, 20);
    const bool draws_warning = formulas[i].name == "any bytes in comments";
    EXPECT_EQ(solved.errors, draws_warning ? "<stdin>:1:257: warning: the byte 0xFF is part of a "
                                             "comment here, but CryptoMiniSat stops reading at it\n"
                                           : "");
    EXPECT_EQ(ReadFile(trace), clean_trace);
    EXPECT_EQ(trimmed.exit_code, 0);
    EXPECT_EQ(trimmed.output, clean_trimmed);
    EXPECT_EQ(RunInShell(piped, {"xnf-check", "--strict", formula, "-"}).exit_code, 0);
    EXPECT_EQ(RunTool({"xnf-certify", "-"}, formulas[i].bytes).exit_code, 20);
  }
}

TEST(Files, EveryFormOfAModelIsVerified) {
  const std::string formula = WriteScratchFile("sat.xnf", "p xnf 3 2\n1+2 0\n-2 3 0\n");
  for (const FileForm& form : TextForms("s SATISFIABLE\nv -1 2\nv 3 0\n")) {
    EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, "--model", "-"}, form.bytes)),
              "s VERIFIED SAT")
        << form.name;
  }
}

TEST(Files, OtherKindsOfFileAreRefusedByName) {
  ExpectRefused(WriteScratchFile("other", "* #variable= 2 #constraint= 1\n+1 x1 +1 x2 >= 1 ;\n"),
                "OPB");
  ExpectRefused(WriteScratchFile("other", "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n"), "QDIMACS");
  for (const std::string& compressor : Compressors()) {
    const std::string archive = Compress(compressor, kUnsatisfiable);
    ExpectRefused(WriteScratchFile("other", archive.substr(0, archive.size() - 1)),
                  compressor + " stream is cut off");
  }
  for (const Use& use : UsesOf(ScratchPath("absent")))
    ExpectError(use, RunTool(use.command), "No such file");
}

TEST(Files, AHalfWrittenProofIsNeverAccepted) {
  const std::string formula = SourcePath("examples/pigeons.xnf");
  const std::string output = ScratchPath("never-written");
  for (const char* format : {"trace", "lrup", "lrup-binary"}) {
    const std::string proof = RunTool({"xnf-solve", formula, "-", "--proof-format", format}).output;
    ASSERT_EQ(RunTool({"xnf-check", formula, "-"}, proof).exit_code, 0);
    for (const size_t size : {size_t{1}, proof.size() / 3, proof.size() / 2, proof.size() - 2}) {
      SCOPED_TRACE(Concat(format, " cut to ", size));
      EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, "-"}, proof.substr(0, size))),
                "s NOT VERIFIED");
      EXPECT_EQ(RunTool({"xnf-trim", formula, "-", output}, proof.substr(0, size)).exit_code, 1);
      EXPECT_FALSE(std::filesystem::exists(output));
    }
  }
}

TEST(Files, AProofOnStandardOutputIsAloneThere) {
  const std::string formula = SourcePath("examples/pigeons.xnf");
  for (const char* name : {"-", "/dev/stdout"}) {
    const ProcessResult solved = RunTool({"xnf-solve", formula, name});
    EXPECT_EQ(RunTool({"xnf-check", formula, "-"}, solved.output).exit_code, 0) << name;
    EXPECT_THAT(solved.errors, HasSubstr("s UNSATISFIABLE"));
  }
}

TEST(Files, AnAmbiguousCommentIsRefusedByEveryTool) {
  ExpectRefused(WriteScratchFile("ambiguous", "p cnf 1 1\n1 0\r \nc x\rx-1 0\n"), "is ambiguous");
}

TEST(Files, AProjectionBeyondTheHeaderGivesDistinctSolutions) {
  const std::string formula = WriteScratchFile("beyond.cnf", "c ind 1 9 0\np cnf 2 1\n1 2 0\n");
  const ProcessResult result = RunTool({"xnf-solve", "-q", formula, "--solutions", "all"});
  EXPECT_THAT(result.errors, HasSubstr("warning: the projection's variable 9 is above"));
  EXPECT_EQ(std::ranges::count(result.output, 'v'), 2);
  EXPECT_THAT(result.output, ::testing::AllOf(HasSubstr("v 1 "), HasSubstr("v -1 2 0")));
  const Use strict = {{"xnf-solve", formula, "--solutions", "all", "--strict"}, 1};
  ExpectError(strict, RunTool(strict.command), "the projection's variable 9 is above");
}

TEST(Files, NoNameStartsALineOfItsOwn) {
  const std::string name = "@\ns UNSATISFIABLE\x1b[K\r";
  const std::string satisfiable = WriteScratchFile("sat" + name, "p cnf 2 2\n1 2 0\n");
  const std::string formula = WriteScratchFile("named.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile("proof" + name, kRefutation);
  const std::string absent = ScratchPath("absent/" + name);
  std::vector<Command> commands = {
      {"xnf-solve", satisfiable, ScratchPath("trace" + name + ".drat")},
      {"xnf-solve", satisfiable, absent},
      {"xnf-solve", satisfiable, satisfiable},
      {"xnf-check", proof, satisfiable},
      {"xnf-check", satisfiable, proof},
      {"xnf-check", satisfiable, "--model", proof},
      {"xnf-trim", formula, proof, ScratchPath("out" + name + ".lrat")},
      {"xnf-trim", formula, proof, satisfiable},
      {"xnf-certify", satisfiable, satisfiable, absent},
      {"xnf-certify", satisfiable, "--expect", proof},
  };
  for (const std::string& path : {satisfiable, proof, absent}) {
    for (const Use& use : UsesOf(path)) commands.push_back(use.command);
  }
  for (Command command : commands) {
    SCOPED_TRACE(::testing::PrintToString(command));
    command.emplace_back("-v");
    const ProcessResult result = RunTool(command);
    const std::string printed = result.output + result.errors;
    EXPECT_THAT(printed, ::testing::Not(HasSubstr("@\n")));
    EXPECT_EQ(printed.find_first_of("\x1b\r"), std::string::npos) << printed;
  }
  EXPECT_THAT(RunTool({"xnf-solve", absent}).errors,
              HasSubstr(R"(@\ns UNSATISFIABLE\x1b[K\r: cannot open)"));
}

TEST(Files, OutputsAreCompressedAsNamed) {
  const std::string formula = WriteScratchFile("plain.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile("plain.lrup", kRefutation);
  for (const auto& [suffix, magic] : {std::pair(".gz", "\x1f\x8b"),
                                      {".xz", "\xfd\x37zXZ"},
                                      {".bz2", "BZh"},
                                      {".zst", "\x28\xb5"}}) {
    const std::string output = ScratchPath(Concat("packed", suffix));
    for (const Command& command :
         {Command{"xnf-solve", formula, output}, Command{"xnf-trim", formula, proof, output}}) {
      std::filesystem::remove(output);
      RunTool(command);
      EXPECT_THAT(ReadFile(output), ::testing::StartsWith(magic));
      EXPECT_EQ(VerdictOf(RunTool({"xnf-check", formula, output})), "s VERIFIED UNSAT");
    }
    for (Use use : UsesOf(formula)) {
      std::filesystem::remove(output);
      use.command.insert(use.command.end(), {"--stats-json", output});
      RunTool(use.command);
      EXPECT_THAT(ReadFile(output), ::testing::StartsWith(magic)) << use.command[0];
    }
  }
}

TEST(Files, NoOutputOverwritesAnInput) {
  const std::string formula = WriteScratchFile("kept.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile("kept.lrup", kRefutation);
  const std::string link = ScratchPath("link.cnf");
  const std::string fresh = ScratchPath("fresh");
  std::filesystem::create_symlink(formula, link);
  std::vector<Use> uses = {
      {{"xnf-solve", formula, link, "--force"}, 1},
      {{"xnf-check", formula, proof, "--stats-json", proof}, 2},
      {{"xnf-trim", formula, proof, link, "--force"}, 2},
      {{"xnf-trim", formula, proof, proof}, 2},
      {{"xnf-trim", formula, proof, fresh, "--core", link}, 2},
      {{"xnf-trim", formula, proof, fresh, "--to", "lrat", "--cnf", link}, 2},
      {{"xnf-trim", "--encode", "cnf", formula, link}, 2},
  };
  for (Use& use : UsesOf(formula)) {
    use.command.insert(use.command.end(), {"--stats-json", link});
    uses.push_back(use);
  }
  for (const Use& use : uses) ExpectError(use, RunTool(use.command), "would overwrite the input");
  const Use redirected = {{"xnf-solve", "-", formula, "--force"}, 1};
  ExpectError(redirected, RunInShell(Concat("\"$@\" <'", formula, "'"), redirected.command),
              "overwrite");
  EXPECT_EQ(ReadFile(formula), kUnsatisfiable);
  EXPECT_EQ(ReadFile(proof), kRefutation);
}

TEST(Files, AProofReplacesAFormulaOnlyByForce) {
  const std::string formula = WriteScratchFile("first.cnf", kUnsatisfiable);
  const std::string proof = WriteScratchFile("first.lrup", kRefutation);
  const std::string second = ScratchPath("second.cnf.gz");
  const std::string content = Compress("gzip", "c another formula\np cnf 1 1\n1 0\n");
  for (Use use :
       {Use{{"xnf-solve", formula, second}, 1}, Use{{"xnf-trim", formula, proof, second}, 2}}) {
    WriteScratchFile("second.cnf.gz", content);
    ExpectError(use, RunTool(use.command), "--force");
    EXPECT_EQ(ReadFile(second), content);
    use.command.emplace_back("--force");
    RunTool(use.command);
    EXPECT_THAT(RunTool({"xnf-check", formula, second}).output, HasSubstr("s VERIFIED UNSAT"));
  }
}

}  // namespace
}  // namespace xnfkit::testing
