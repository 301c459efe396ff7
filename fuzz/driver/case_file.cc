#include "fuzz/driver/case_file.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/shell_words.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/problem.h"
#include "fuzz/driver/oracle.h"
#include "fuzz/driver/shrinker.h"

namespace xnfkit::fuzz {
namespace {

constexpr const char* kOptionsComment = "c options: ";
constexpr const char* kAnswerComment = "c answer: ";
constexpr const char* kAssumeComment = "c assume: ";
constexpr size_t kHeadBytes = 16384;
constexpr size_t kMaxSystemBytes = size_t{1} << 20;

std::string AnswerName(Verdict verdict) {
  return absl::AsciiStrToLower(std::string(VerdictLine(verdict).substr(2)));
}

std::string CommentIn(const std::string& head, const std::string& prefix) {
  for (absl::string_view line : absl::StrSplit(head, '\n')) {
    if (absl::ConsumePrefix(&line, prefix)) return std::string(absl::StripAsciiWhitespace(line));
  }
  return "";
}

std::string Comment(const std::string& prefix, const std::string& text) {
  return prefix + absl::StrReplaceAll(text, {{"\n", " "}, {"\r", " "}}) + "\n";
}

// The equations of a system, or the lines of a formula.
size_t SizeOf(const Instance& instance) {
  if (instance.system) return instance.system->equations.size();
  return instance.clauses.size() + instance.bounds.size() +
         (instance.objective ? instance.objective->clauses.size() : 0);
}

WcnfDialect DialectIn(const std::string& head) {
  const std::vector<std::string> numbers =
      absl::StrSplit(CommentIn(head, "p wcnf"), ' ', absl::SkipEmpty());
  if (numbers.size() < 3) return numbers.empty() ? WcnfDialect::kNoHeader : WcnfDialect::kAllSoft;
  return numbers[2] == absl::StrCat(UINT64_MAX) ? WcnfDialect::kLargestTop : WcnfDialect::kTop;
}

bool IsToolFault(Fault fault) { return fault == Fault::kChecker || fault == Fault::kTrimmer; }

// An error only ends the shrinking, so that the finding is not lost.
TestCase ShrinkFinding(const Setup& setup, double seconds, TestCase test_case, Finding& finding) {
  absl::StatusOr<Runner> runner = Runner::Create(setup);
  if (!runner.ok()) return test_case;
  runner->TrustTimeouts();
  const Depth depth = IsToolFault(finding.fault) ? Depth::kEveryFormat : Depth::kCheck;
  const double deadline = WallSeconds() + seconds;
  return Shrink(std::move(test_case), [&](const TestCase& candidate) {
    if (WallSeconds() >= deadline) return Attempt::kGiveUp;
    const Judgement judgement = Oracle(*runner, candidate, depth).Judge(finding.solver);
    if (!judgement.ok()) return Attempt::kGiveUp;
    if (!judgement->has_value() || (*judgement)->fault != finding.fault) return Attempt::kPasses;
    finding = **judgement;
    ShowProgress(absl::StrCat("shrinking: ", SizeOf(candidate.instance), " clauses"));
    return Attempt::kStillFails;
  });
}

// Without an extension. Earlier findings are never overwritten.
absl::StatusOr<std::string> UnusedStem(const std::string& folder, const std::string& name) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) return IoError(folder, "create", error.value());
  const std::string base = (std::filesystem::path(folder) / name).string();
  for (int copy = 1;; ++copy) {
    const std::string stem = copy == 1 ? base : absl::StrCat(base, "-", copy);
    const auto taken = [&](const char* end) { return std::filesystem::exists(stem + end, error); };
    if (std::ranges::none_of(std::array{".xnf", ".cnf", ".knf", ".wcnf", ".anf", ".sh"}, taken))
      return stem;
  }
}

std::string ReplayCommand(const Setup& setup, const TestCase& test_case, const Finding& finding,
                          const std::string& path) {
  // A replay takes its polynomials from the reader, and cannot tell that they are misread.
  if (finding.fault == Fault::kReader) return JoinWords({setup.checker, "--print-formula", path});
  const std::string program = FindTool("xnf-fuzz").value_or("xnf-fuzz");
  std::vector<std::string> words = {program, "replay", path.starts_with('-') ? "./" + path : path,
                                    "--solver", setup.solvers[finding.solver].text()};
  const bool needs_witnesses =
      finding.fault == Fault::kWrongVerdict || finding.fault == Fault::kChecker;
  for (size_t other = 0; needs_witnesses && other < setup.solvers.size(); ++other) {
    if (other != finding.solver)
      words.insert(words.end(), {"--solver", setup.solvers[other].text()});
  }
  if (const auto& options = test_case.options[finding.solver];
      test_case.instance.system && !options.empty()) {
    words.push_back("--options=" + JoinWords(options));
  }
  if (finding.fault == Fault::kHang) words.push_back(absl::StrCat("--timeout=", setup.timeout));
  if (!setup.cake_lpr.empty()) words.emplace_back("--cake-lpr");
  return JoinWords(words);
}

std::string CaseText(const TestCase& test_case, const Finding& finding, const std::string& origin) {
  // Not every spelling has comments.
  if (test_case.instance.system) return TextOf(test_case.instance);
  std::string text = Comment("c " + NameOf(finding.fault) + ": ", finding.detail) +
                     Comment("c shrunk from: ", origin);
  const std::vector<std::string>& options = test_case.options[finding.solver];
  if (!options.empty()) text += Comment(kOptionsComment, JoinWords(options));
  if (const std::vector<Lineral>& assumed = test_case.instance.assumptions; !assumed.empty()) {
    text += Comment(kAssumeComment, ToText(ClauseOf(assumed)));
  }
  const Verdict answer = test_case.instance.answer;
  if (answer != Verdict::kUnknown) text += Comment(kAnswerComment, AnswerName(answer));
  return text + TextOf(test_case.instance);
}

absl::StatusOr<Instance> InstanceOfFile(const PolynomialSystem& system, const std::string& text,
                                        const std::string& path) {
  if (system.variable_count() < 1 || system.variable_count() > kMaxSystemVariables ||
      text.size() >= kMaxSystemBytes) {
    return LimitError(path, absl::StrCat("a system is judged by brute force, and needs 1 to ",
                                         kMaxSystemVariables, " variables in less than ",
                                         kMaxSystemBytes, " bytes"));
  }
  WrittenSystem written = {system.variable_count(), {}, system.spelling, 0, text};
  for (size_t index = 0; index < system.polynomials.size(); ++index) {
    written.equations.push_back(EquationOf(system.polynomials[index]));
  }
  Instance instance = InstanceOf(std::move(written));
  instance.shown = system.projection.value_or(std::vector<Variable>());
  return instance;
}

}  // namespace

absl::StatusOr<TestCase> ReadCase(const std::string& path, size_t solver_count) {
  assert(solver_count > 0);
  XNF_ASSIGN_OR_RETURN(const std::unique_ptr<Input> input, Input::Open(path));
  const std::string start(input->Peek(kMaxSystemBytes));
  const std::string head = start.substr(0, kHeadBytes);
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblem(*input, {.takes_weights = true}));
  TestCase test_case;
  test_case.options.resize(solver_count);
  XNF_ASSIGN_OR_RETURN(test_case.options[0], SplitWords(CommentIn(head, kOptionsComment)));
  if (const auto* system = std::get_if<PolynomialSystem>(&problem)) {
    XNF_ASSIGN_OR_RETURN(test_case.instance, InstanceOfFile(*system, start, path));
    return test_case;
  }
  Instance& instance = test_case.instance = InstanceOf(std::get<Formula>(std::move(problem)));
  instance.x_lines =
      instance.has_weights() ? absl::StrContains(start, "\nx") : CommentIn(head, "p xnf").empty();
  instance.dialect = DialectIn(head);
  XNF_ASSIGN_OR_RETURN(instance.assumptions, ParseAssumptions(CommentIn(head, kAssumeComment)));
  for (const Variable assumed : OccurringVariables(Packed({instance.assumptions}))) {
    instance.variable_count = std::max(instance.variable_count, assumed);
  }
  for (const Verdict verdict : {Verdict::kSatisfiable, Verdict::kUnsatisfiable}) {
    if (CommentIn(head, kAnswerComment) == AnswerName(verdict)) instance.answer = verdict;
  }
  return test_case;
}

absl::StatusOr<Json> KeepFinding(const Setup& setup, const CaseSettings& settings,
                                 TestCase test_case, Finding finding, const std::string& label,
                                 const std::string& origin) {
  const std::string fault = NameOf(finding.fault);
  const std::string& solver = setup.solvers[finding.solver].text();
  const size_t original_clauses = SizeOf(test_case.instance);
  ClearProgress();
  LogInfo("{} with {} on {}; shrinking", fault, Printable(solver), Printable(origin));
  test_case = ShrinkFinding(setup, settings.shrink_seconds, std::move(test_case), finding);
  ClearProgress();

  XNF_ASSIGN_OR_RETURN(const std::string stem, UnusedStem(settings.folder, fault + "-" + label));
  const std::string path = stem + ExtensionOf(test_case.instance);
  const std::string command = ReplayCommand(setup, test_case, finding, path);
  XNF_RETURN_IF_ERROR(WriteFile(path, CaseText(test_case, finding, origin)));
  XNF_RETURN_IF_ERROR(WriteFile(stem + ".sh", command + "\n"));
  PrintResult(fmt::format("c {}: {}\nc   shrunk from {} to {} clauses: {}\nc   reproduce: {}",
                          fault, Printable(finding.detail), original_clauses,
                          SizeOf(test_case.instance), Printable(path), Printable(command)));
  return Json::Object()
      .Set("kind", fault)
      .Set("detail", finding.detail)
      .Set("solver", solver)
      .Set("options", JoinWords(test_case.options[finding.solver]))
      .Set("origin", origin)
      .Set("original_clauses", original_clauses)
      .Set("clauses", SizeOf(test_case.instance))
      .Set("file", path)
      .Set("command", command);
}

Json FindingsSummary(uint64_t runs, const std::vector<Json>& findings) {
  Json list = Json::Array();
  for (const Json& finding : findings) list.Append(finding);
  return Json::Object().Set("runs", runs).Set("seconds", WallSeconds()).Set("findings", list);
}

}  // namespace xnfkit::fuzz
