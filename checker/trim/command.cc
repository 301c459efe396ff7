#include "checker/trim/command.h"

#include <memory>
#include <string>

#include "checker/trim/bound_clauses.h"
#include "checker/trim/encode.h"
#include "checker/trim/gate_encoding.h"
#include "checker/trim/input_proof.h"
#include "checker/trim/refutation.h"
#include "checker/trim/systems.h"
#include "checker/trim/trim.h"
#include "common/command_line.h"
#include "common/json.h"
#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/assumptions.h"
#include "formats/problem.h"
#include "formats/proof_suffix.h"

namespace xnfkit::trim {
namespace {

constexpr char kSummary[] =
    "Trims a proof and translates it for other checkers, or encodes a formula for other solvers.";
constexpr char kExamples[] = R"(Strict standard LRUP(⊕), without the unused steps:
  xnf-trim f.xnf f.trace f.lrup
LRAT for 'cake_lpr f.cnf f.lrat', from a CNF and from a formula with parities:
  xnf-trim f.cnf f.trace f.lrat --to lrat
  xnf-trim f.xnf f.trace f.lrat --to lrat --cnf f.cnf
LRAT from the DRAT proof of another solver:
  xnf-trim f.cnf f.drat f.lrat --to lrat
Only the clauses that the proof uses:
  xnf-trim f.xnf f.trace --core core.xnf
A formula for a CNF solver:
  xnf-trim --encode cnf --cut 5 f.xnf f.cnf
Bounds as clauses, and plain WCNF for a MaxSAT solver:
  xnf-trim --encode cnf --cut 5 f.knf f.cnf
  xnf-trim --encode cnf f.wcnf plain.wcnf
A polynomial system as XNF, and a standard proof with the XNF that it refutes:
  xnf-trim --encode xnf f.anf f.xnf
  xnf-trim f.anf f.trace f.lrup --xnf f.xnf

Exit code: 0 written; 1 the proof is wrong; 2 usage, I/O or interruption.)";

struct Arguments {
  std::string formula;
  std::string proof;
  std::string output;
  std::string format = "auto";
  std::string to = "lrup";
  std::string spelling = "auto";
  std::string assume;
  std::string cnf;
  std::string xnf;
  std::string core;
  std::string encode;
  uint64_t cut = 0;
  bool force = false;
};

void Declare(CommandLine& line, Arguments& arguments) {
  line.AddOption("FORMULA", "FILE", &arguments.formula,
                 "XNF, CNF, CNF-XOR, KNF, WCNF or polynomials; - is standard input");
  line.AddOption("PROOF", "FILE", &arguments.proof,
                 "A trace, or a proof in LRUP(⊕), LRAT or DRAT; left out with --encode");
  line.AddOption("OUTPUT", "FILE", &arguments.output,
                 "Compressed if named .gz, .xz, .bz2 or .zst; - is standard output");
  line.AddChoice("--spelling", SpellingChoices(), &arguments.spelling, kSpellingHelp);
  line.BeginGroup("Proofs");
  line.AddChoice(
      "--format",
      {"auto", "trace", "lrup", "lrup-binary", "lrat", "lrat-binary", "drat", "drat-binary"},
      &arguments.format, "The format of PROOF (default: auto, by its content)");
  line.AddChoice("--to",
                 {"lrup", "lrup-binary", "trace", "lrat", "lrat-binary", "drat", "drat-binary"},
                 &arguments.to, "The format of OUTPUT (default: lrup)");
  line.AddOption("--cnf", "FILE", &arguments.cnf, "Write the CNF that LRAT or DRAT output refutes");
  line.AddOption("--xnf", "FILE", &arguments.xnf,
                 "Write the XNF, KNF or WCNF that LRUP(⊕) output refutes");
  line.AddOption("--assume", "LINERALS", &arguments.assume,
                 "PROOF is under these assumptions, which become the formula's last clauses");
  line.AddOption("--core", "FILE", &arguments.core,
                 "Write the clauses, bounds or polynomials that the proof uses");
  line.AddFlag("--force", &arguments.force,
               "Write the proof even over a file that looks like a formula");
  line.BeginGroup("Formulas");
  line.AddChoice("--encode", {"xnf", "cnf", "cnf-xor", "2xnf"}, &arguments.encode,
                 "Convert FORMULA to OUTPUT, with no proof");
  line.AddOption("--cut", "K", &arguments.cut,
                 Concat("With --encode cnf, cut XORs into pieces of K variables (", kMinCut, " to ",
                        kMaxCut, ") instead of naming them by gates"));
}

absl::Status UsageError(std::string_view cause) {
  return MalformedError("xnf-trim", Concat(cause, "\nSee 'xnf-trim --help'."));
}

absl::Status CheckUsage(const CommandLine& line, const Arguments& arguments) {
  if (line.WasGiven("--cut")) {
    if (arguments.encode != "cnf") return UsageError("--cut goes with --encode cnf");
    if (arguments.cut < kMinCut || arguments.cut > kMaxCut) {
      return UsageError(Concat("--cut takes a number from ", kMinCut, " to ", kMaxCut));
    }
  }
  if (!arguments.encode.empty()) {
    for (const char* option : {"--format", "--to", "--cnf", "--xnf", "--assume", "--core"}) {
      if (line.WasGiven(option)) return UsageError(Concat(option, " does not go with --encode"));
    }
    if (arguments.proof.empty() || !arguments.output.empty()) {
      return UsageError("--encode takes two files, FORMULA and OUTPUT");
    }
  } else if (arguments.proof.empty() ||
             (arguments.output.empty() &&
              ((arguments.core.empty() && arguments.xnf.empty()) || line.WasGiven("--to")))) {
    return UsageError("expected three files, FORMULA, PROOF and OUTPUT");
  }
  return absl::OkStatus();
}

// Null for an empty path.
absl::StatusOr<std::unique_ptr<Output>> OpenOutput(const std::string& path, bool compress = false) {
  if (path.empty()) return std::unique_ptr<Output>();
  return Output::Open(path, {.compress = compress, .atomic = true});
}

absl::StatusOr<Problem> ReadUsersProblem(const Arguments& arguments) {
  XNF_ASSIGN_OR_RETURN(
      Problem problem,
      ReadProblemFile(arguments.formula,
                      {.spelling = SpellingNamed(arguments.spelling), .takes_weights = true}));
  if (const auto* system = std::get_if<PolynomialSystem>(&problem)) LogInfo(Describe(*system));
  return problem;
}

absl::Status RunEncoding(const Arguments& arguments, Json& statistics) {
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadUsersProblem(arguments));
  if (auto* read = std::get_if<Formula>(&problem)) {
    if (read->objective && arguments.encode != "cnf") {
      return MalformedError(arguments.formula,
                            Concat("it is WCNF, which --encode ", arguments.encode,
                                   " cannot express; --encode cnf writes plain WCNF"));
    }
    if (const size_t bound_count = read->bounds.size(); bound_count > 0) {
      const size_t clause_count = read->clauses.size();
      XNF_RETURN_IF_ERROR(ReplaceBoundsByClauses(*read));
      LogInfo("replaced {} bounds by {} clauses", bound_count, read->clauses.size() - clause_count);
    }
  }
  XNF_ASSIGN_OR_RETURN(const auto output, OpenOutput(arguments.output));
  Encoding encoding = Encoding::kCnf;
  if (arguments.encode == "cnf-xor") encoding = Encoding::kCnfXor;
  if (arguments.encode == "2xnf") encoding = Encoding::kTwoXnf;
  if (arguments.encode == "xnf") encoding = Encoding::kXnf;
  if (const auto* system = std::get_if<PolynomialSystem>(&problem)) {
    XNF_ASSIGN_OR_RETURN(const SystemEncoding clauses, EncodeSystem(*system));
    if (encoding == Encoding::kXnf) WriteNames(system->names, *output);
    problem = FormulaFor(*system, clauses);
  }
  const Formula& formula = std::get<Formula>(problem);
  XNF_RETURN_IF_ERROR(Encode(formula, encoding, arguments.cut, *output));
  XNF_RETURN_IF_ERROR(output->Close());
  LogInfo("encoded {} clauses as {} in {} bytes", formula.clauses.size(), arguments.encode,
          output->stored_bytes());
  statistics.Set("written", Json::Object().Set("bytes", output->stored_bytes()));
  return absl::OkStatus();
}

Json ToJson(const ProofSize& size) {
  return Json::Object().Set("lemmas", size.lemmas).Set("hints", size.hints);
}

std::string ToText(const ProofSize& size) {
  return Concat(size.lemmas, " lemmas, ", size.hints, " hints");
}

void ReportExtendedSteps(const Formula& formula, const TrimReport& report, Json& kept) {
  const Core& core = report.core;
  if (report.extended_steps > 0) {
    LogInfo("        {} of those lemmas are extended steps", report.extended_steps);
  }
  if (!formula.bounds.empty()) {
    LogInfo("        {} of {} bounds", core.bounds.size(), formula.bounds.size());
  }
  if (core.least_limit) {
    LogInfo("        the proof claims that no model costs less than {}", *core.least_limit);
  }
  kept.Set("extended_steps", report.extended_steps)
      .Set("input_bounds", core.bounds.size())
      .Set("least_limit", core.least_limit ? Json(*core.least_limit) : Json());
}

void ReportResult(const Formula& formula, const TrimReport& report, const Output* output,
                  Json& statistics) {
  LogInfo("kept    {}, {} of {} input clauses", ToText(report.kept), report.core.clauses.size(),
          formula.clauses.size());
  if (report.rat_lemmas > 0) LogInfo("        {} of those lemmas are RAT", report.rat_lemmas);
  Json kept = ToJson(report.kept);
  kept.Set("rat_lemmas", report.rat_lemmas).Set("input_clauses", report.core.clauses.size());
  ReportExtendedSteps(formula, report, kept);
  statistics.Set("kept", std::move(kept));
  if (report.helpers.lemmas > 0) LogInfo("added   {} for level-0 units", ToText(report.helpers));
  statistics.Set("added", ToJson(report.helpers));
  if (output != nullptr) {
    const WrittenSize& size = report.written;
    LogInfo("written {}, {}{} lines, {} bytes", ToText(size.steps),
            size.gates > 0 ? Concat(size.gates, " gates, ") : "", size.lines,
            output->stored_bytes());
    statistics.Set("written", ToJson(size.steps)
                                  .Set("gates", size.gates)
                                  .Set("lines", size.lines)
                                  .Set("bytes", output->stored_bytes()));
  }
  LogInfo("checked only the steps that the refutation uses{}; xnf-check checks them all",
          report.extended_steps > 0 ? ", and not the extended ones" : "");
}

void WarnIfMisnamed(const std::string& path, ProofFormat format) {
  if (const std::optional<ProofFormat> suggested = OtherFormatSuggestedBy(path, format)) {
    LogWarning("{}: warning: this will hold the format {}, whatever its name; for {}, use --to {}",
               Printable(path), NameOf(format), NameOf(*suggested), NameOf(*suggested));
  }
}

absl::StatusOr<std::vector<Lineral>> AssumptionsFor(const PolynomialSystem* system,
                                                    const Arguments& arguments) {
  XNF_ASSIGN_OR_RETURN(std::vector<Lineral> assumptions,
                       ParseAssumptions(arguments.assume, system ? &system->names : nullptr));
  for (const Lineral& assumed : assumptions) {
    if (system != nullptr && !assumed.variables.empty() &&
        assumed.variables.back() > system->variable_count()) {
      return UsageError(Concat("--assume names variable ", assumed.variables.back(),
                               ", and the system has only ", system->variable_count()));
    }
  }
  return assumptions;
}

// The LRAT or DRAT of anything but a CNF refutes a file that the user does not have.
absl::Status CheckCnfIsKept(const Problem& problem, ProofFormat format, const Arguments& arguments,
                            std::span<const Lineral> assumptions) {
  if (!IsClausal(format) || !arguments.cnf.empty()) return absl::OkStatus();
  const auto* formula = std::get_if<Formula>(&problem);
  if (formula != nullptr && formula->summary.plain_cnf && assumptions.empty())
    return absl::OkStatus();
  if (formula != nullptr && formula->summary.has_weights) {
    return UsageError(Concat(Printable(arguments.formula), " has bounds or weights, so ",
                             arguments.to,
                             " output can refute only its hard clauses; add --cnf FILE to write "
                             "those, or use --to lrup"));
  }
  const char* cause = assumptions.empty() ? " has parities" : " is under assumptions";
  return UsageError(Concat(Printable(arguments.formula),
                           formula == nullptr ? " has polynomials" : cause, ", so ", arguments.to,
                           " output refutes its CNF encoding; add --cnf FILE to write that"));
}

// A CNF has no room for bounds and soft clauses, so it is refuted only if the proof needs none.
absl::Status WriteRefutedCnf(const Formula& formula, const Core& core, Output& output) {
  if (!core.bounds.empty() || core.least_limit) {
    return absl::UnimplementedError(
        "xnf-trim: the refutation needs the formula's bounds or weights, which --cnf cannot "
        "express; --xnf FILE and --core FILE keep them");
  }
  if (formula.summary.has_weights) {
    LogInfo("the CNF leaves out the bounds and soft clauses, since the refutation uses none");
  }
  return WriteGateEncoding(formula, output);
}

absl::Status RunTrimming(const Arguments& arguments, Json& statistics) {
  const ProofFormat format = ProofFormatNamed(arguments.to).value_or(ProofFormat::kLrup);
  if (!arguments.force) XNF_RETURN_IF_ERROR(CheckNotFormula(arguments.output));
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadUsersProblem(arguments));
  const auto* system = std::get_if<PolynomialSystem>(&problem);
  XNF_ASSIGN_OR_RETURN(const std::vector<Lineral> assumptions, AssumptionsFor(system, arguments));
  XNF_RETURN_IF_ERROR(CheckCnfIsKept(problem, format, arguments, assumptions));
  WarnIfMisnamed(arguments.output, format);
  XNF_ASSIGN_OR_RETURN(auto input, Input::Open(arguments.proof));
  XNF_ASSIGN_OR_RETURN(const auto cnf, OpenOutput(arguments.cnf));
  XNF_ASSIGN_OR_RETURN(const auto xnf, OpenOutput(arguments.xnf));
  XNF_ASSIGN_OR_RETURN(const auto core, OpenOutput(arguments.core));
  XNF_ASSIGN_OR_RETURN(const auto output,
                       OpenOutput(arguments.output, format == ProofFormat::kTrace));
  absl::StatusOr<Refutation> refutation =
      OpenRefutation(problem, assumptions, std::move(input), ProofFormatNamed(arguments.format));
  TrimJob job = {
      .format = format, .proof = output.get(), .core = system == nullptr ? core.get() : nullptr};
  TrimReport report;
  absl::Status status = refutation.status();
  if (status.ok()) {
    if (system != nullptr && assumptions.empty()) job.encoding = &*refutation->encoding;
    status = Trim(refutation->formula, refutation->proof, job, report);
  }
  ClearProgress();
  const uint64_t bytes = refutation.ok() ? refutation->input->stored_bytes_read() : 0;
  LogInfo("read    {}, {} bytes", ToText(report.read), bytes);
  statistics.Set("read", ToJson(report.read).Set("bytes", bytes));
  XNF_RETURN_IF_ERROR(status);

  const Formula& formula = refutation->formula;
  if (cnf != nullptr) XNF_RETURN_IF_ERROR(WriteRefutedCnf(formula, report.core, *cnf));
  if (system != nullptr && xnf != nullptr) WriteNames(system->names, *xnf);
  if (xnf != nullptr) XNF_RETURN_IF_ERROR(Encode(formula, Encoding::kXnf, 0, *xnf));
  if (system != nullptr && core != nullptr) {
    WriteSystemCore(*system, *refutation->encoding, assumptions, report.core.clauses, *core);
  }
  // The proof comes last, so that where it exists, the rest does too.
  for (Output* file : {cnf.get(), xnf.get(), core.get(), output.get()}) {
    if (file != nullptr) XNF_RETURN_IF_ERROR(file->Close());
  }
  ReportResult(formula, report, output.get(), statistics);
  if (report.extended_steps > 0 && output != nullptr && format != ProofFormat::kTrace) {
    LogInfo("the output is not standard LRUP(⊕): only xnf-verify and xnf-check can check it");
  }
  if (system != nullptr && output != nullptr && xnf == nullptr && format != ProofFormat::kTrace &&
      !IsClausal(format)) {
    LogInfo("the output refutes the encoding in the trace, which --xnf FILE writes");
  }
  return absl::OkStatus();
}

int Conclude(absl::Status status, Json& statistics, const std::string& statistics_path) {
  LogInfo("{:.2f} s, {:.1f} MB", CpuSeconds(), PeakMegabytes());
  statistics.Set("seconds", WallSeconds()).Set("cpu_seconds", CpuSeconds());
  statistics.Set("peak_memory_bytes", PeakMemoryBytes());
  if (IsStopped(status)) {
    LogError("xnf-trim: {}", StopReason());
    PrintResult("s UNKNOWN");
  } else if (!status.ok()) {
    LogError(MessageOf(status));
  }
  if (!statistics_path.empty()) {
    const absl::Status written = statistics.WriteFile(statistics_path);
    if (!written.ok()) LogError(MessageOf(written));
    status.Update(written);
  }
  if (status.ok()) return kExitWritten;
  return IsWrongProof(status) ? kExitWrongProof : kExitError;
}

}  // namespace

int RunCommand(int argc, const char* const* argv) {
  CommandLine line("xnf-trim", kSummary, kExamples);
  Arguments arguments;
  Declare(line, arguments);
  if (const auto exit_code = line.Parse(argc, argv, kExitError)) return *exit_code;
  absl::Status status = CheckUsage(line, arguments);
  if (!arguments.encode.empty()) arguments.output.swap(arguments.proof);
  const std::vector<std::string> outputs = {arguments.output, arguments.cnf, arguments.xnf,
                                            arguments.core, line.stats_json_path()};
  status.Update(CheckDistinctFiles({arguments.formula, arguments.proof}, outputs));
  if (!status.ok()) {
    LogError(MessageOf(status));
    return kExitError;
  }
  for (const std::string& path : outputs) {
    if (path == "-" || path == "/dev/stdout") ReserveStandardOutput();
  }
  StopOnSignals();
  Json statistics = Json::Object();
  status = arguments.encode.empty() ? RunTrimming(arguments, statistics)
                                    : RunEncoding(arguments, statistics);
  return Conclude(status, statistics, line.stats_json_path());
}

}  // namespace xnfkit::trim
