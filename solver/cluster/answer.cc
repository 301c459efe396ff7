#include "solver/cluster/answer.h"

#include <fcntl.h>

#include <filesystem>
#include <optional>
#include <vector>

#include "common/log.h"
#include "common/resources.h"
#include "common/stop.h"
#include "common/temporary.h"
#include "common/text.h"
#include "common/utf8.h"
#include "formats/model.h"
#include "solver/cubes/merge.h"

namespace xnfkit::cluster {
namespace {

using Command = std::vector<std::string>;

constexpr int kNoVerdictExitCode = 2;

std::string AnswerPath(const solver::CubeFolder& folder) { return folder.path() + "/answer.txt"; }

// With a `cost`, the model is given as the optimum.
absl::Status WriteAnswer(const std::string& path, Verdict verdict, Variable variable_count,
                         std::span<const Variable> model,
                         std::optional<Weight> cost = std::nullopt) {
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  const auto write_line = [&output](std::string_view line) { output->Write(Concat(line, "\n")); };
  if (cost) write_line(Concat("o ", *cost));
  write_line(cost ? kOptimumLine : VerdictLine(verdict));
  if (verdict == Verdict::kSatisfiable) WriteModel(variable_count, model, write_line);
  return output->Close();
}

absl::StatusOr<Command> ToolCommand(const std::string& tool, const std::string& formula,
                                    Command arguments) {
  XNF_ASSIGN_OR_RETURN(const std::string path, FindTool(tool));
  arguments.insert(arguments.begin(), {path, "-q", formula});
  return arguments;
}

absl::Status Agreement(const Command& command, const ProcessResult& result) {
  const std::string name = std::filesystem::path(command.front()).filename();
  // The checkers also succeed if a proof falls short of the model's cost.
  if (result.output.find("s VERIFIED BOUNDS") != std::string::npos) {
    return MalformedError("xnf-cluster", Concat(name, " verified only bounds, and no optimum"));
  }
  if (result.exit_code == 0) return absl::OkStatus();
  return MalformedError("xnf-cluster", Concat(name, " did not agree: ", ComplaintOf(result)));
}

// Runs the checkers, and adds up their processor time.
class Judges {
 public:
  Judges(const FinalCheck& check, Json& report) : check_(check), report_(report) {}

  absl::Status CheckRecords() {
    const solver::CubeFolder& folder = check_.folder;
    XNF_ASSIGN_OR_RETURN(Command command,
                         RecordCheckCommand(folder, check_.formula, check_.checking));
    if (is_system()) {
      command.insert(command.end(),
                     {"--encoding", Concat(folder.path(), "/", solver::kEncodingFile)});
    }
    XNF_RETURN_IF_ERROR(Require(WithSpelling(command)));
    LogInfo("{} verified {}", check_.verified ? "xnf-verify" : "xnf-check",
            Printable(folder.RecordFolder()));
    return absl::OkStatus();
  }

  // `claim` are the checkers' further arguments.
  absl::Status MergeAndCheck(solver::PieceInspector& inspector, const Command& claim = {}) {
    const std::string trace = check_.folder.path() + "/proof.trace";
    const double start = CpuSeconds();
    XNF_ASSIGN_OR_RETURN(const solver::MergedProof proof,
                         WriteMergedProof(check_.folder, inspector, trace));
    report_.Set("proof_bytes", proof.bytes).Set("merge_cpu_seconds", CpuSeconds() - start);
    const auto with_claim = [&claim](const std::string& path) {
      Command evidence = claim;
      evidence.insert(evidence.begin(), path);
      return evidence;
    };
    XNF_ASSIGN_OR_RETURN(const Command checker, OnUsersFile("xnf-check", with_claim(trace)));
    XNF_RETURN_IF_ERROR(Require(checker));
    LogInfo("xnf-check verified {}", Printable(trace));
    if (!check_.verified) return absl::OkStatus();

    const std::string trimmed = check_.folder.path() + "/proof.lrup";
    XNF_ASSIGN_OR_RETURN(const Command trimmer,
                         OnUsersFile("xnf-trim", {trace, trimmed, "--to", "lrup-binary"}));
    XNF_RETURN_IF_ERROR(Require(trimmer));
    XNF_ASSIGN_OR_RETURN(const bool is_verified, VerifyAgainstUsersFile(with_claim(trimmed)));
    if (is_verified) return absl::OkStatus();
    XNF_ASSIGN_OR_RETURN(const auto scratch, TemporaryFolder::Create());
    const std::string copy = scratch->PathOf("formula.xnf");
    XNF_RETURN_IF_ERROR(PrintFormula(trace, copy));
    return Verify(copy, with_claim(trimmed), "the clauses that xnf-check --print-formula writes");
  }

  // `answer` is in the user's variables, and `model` in those of the folder's clauses.
  absl::Status CheckModel(const std::string& answer, std::span<const Variable> model) {
    XNF_ASSIGN_OR_RETURN(const Command checker, OnUsersFile("xnf-check", {"--model", answer}));
    XNF_RETURN_IF_ERROR(Require(checker));
    LogInfo("xnf-check verified {}", Printable(answer));
    if (!check_.verified) return absl::OkStatus();

    XNF_ASSIGN_OR_RETURN(const bool is_verified, VerifyAgainstUsersFile({"--model", answer}));
    if (is_verified) return absl::OkStatus();
    const solver::CubeFolder& folder = check_.folder;
    XNF_ASSIGN_OR_RETURN(const auto scratch, TemporaryFolder::Create());
    const std::string values = scratch->PathOf("model");
    XNF_RETURN_IF_ERROR(
        WriteAnswer(values, Verdict::kSatisfiable, folder.summary().variable_count, model));
    return Verify(folder.FormulaPath(), {"--model", values}, Printable(folder.FormulaPath()));
  }

 private:
  bool is_system() const { return solver::HasStoredSystem(check_.folder.path()); }

  Command WithSpelling(Command command) const {
    if (check_.spelling != "auto") command.insert(command.end(), {"--spelling", check_.spelling});
    return command;
  }

  absl::StatusOr<Command> OnUsersFile(const std::string& tool, const Command& arguments) const {
    XNF_ASSIGN_OR_RETURN(const Command command, ToolCommand(tool, check_.formula, arguments));
    return WithSpelling(command);
  }

  absl::StatusOr<ProcessResult> Run(const Command& command, int output_descriptor = -1) {
    XNF_ASSIGN_OR_RETURN(ProcessResult result, RunProcess({.arguments = command,
                                                           .output_descriptor = output_descriptor,
                                                           .inherited_descriptors = {}}));
    if (StopRequested()) return StoppedError();
    cpu_seconds_ += result.cpu_seconds;
    report_.Set("check_cpu_seconds", cpu_seconds_);
    return result;
  }

  absl::Status Require(const Command& command, int output_descriptor = -1) {
    XNF_ASSIGN_OR_RETURN(const ProcessResult result, Run(command, output_descriptor));
    return Agreement(command, result);
  }

  absl::Status PrintFormula(const std::string& trace, const std::string& path) {
    XNF_ASSIGN_OR_RETURN(Command command, OnUsersFile("xnf-check", {"--print-formula"}));
    if (is_system()) command.insert(command.end(), {"--encoding", trace});
    XNF_ASSIGN_OR_RETURN(const Descriptor file, OpenDescriptor(path, O_WRONLY | O_CREAT));
    return Require(command, file.number());
  }

  // The theorems speak of the bytes that xnf-verify reads, so it gets the user's own if it can.
  // False if it gives no verdict on them, as on polynomials and compressed files.
  absl::StatusOr<bool> VerifyAgainstUsersFile(const Command& evidence) {
    if (is_system()) return false;
    XNF_ASSIGN_OR_RETURN(const Command command,
                         ToolCommand("xnf-verify", check_.formula, evidence));
    XNF_ASSIGN_OR_RETURN(const ProcessResult result, Run(command));
    if (result.exit_code == kNoVerdictExitCode) {
      LogVerbose("xnf-verify gets a copy of the formula: {}", ComplaintOf(result));
      return false;
    }
    XNF_RETURN_IF_ERROR(Agreement(command, result));
    LogInfo("xnf-verify verified the answer against the formula as it was given");
    return true;
  }

  absl::Status Verify(const std::string& formula, const Command& evidence,
                      std::string_view description) {
    XNF_ASSIGN_OR_RETURN(const Command command, ToolCommand("xnf-verify", formula, evidence));
    XNF_RETURN_IF_ERROR(Require(command));
    LogInfo("xnf-verify verified the answer against {}", description);
    return absl::OkStatus();
  }

  const FinalCheck& check_;
  Json& report_;
  double cpu_seconds_ = 0;
};

}  // namespace

absl::Status VerifyRefutation(const FinalCheck& check, solver::PieceInspector& inspector,
                              Json& report) {
  Judges judges(check, report);
  if (check.checking == solver::Checking::kMerged) {
    XNF_RETURN_IF_ERROR(judges.MergeAndCheck(inspector));
  } else {
    XNF_RETURN_IF_ERROR(judges.CheckRecords());
  }
  return WriteAnswer(AnswerPath(check.folder), Verdict::kUnsatisfiable, 0, {});
}

absl::StatusOr<solver::UserModel> VerifyModel(const FinalCheck& check,
                                              std::span<const Variable> model, Json& report) {
  const solver::CubeFolder& folder = check.folder;
  XNF_ASSIGN_OR_RETURN(solver::UserModel shown,
                       solver::ModelForUser(folder.path(), folder.summary().variable_count, model));
  const std::string answer = AnswerPath(folder);
  XNF_RETURN_IF_ERROR(
      WriteAnswer(answer, Verdict::kSatisfiable, shown.variable_count, shown.true_variables));
  XNF_RETURN_IF_ERROR(Judges(check, report).CheckModel(answer, model));
  return shown;
}

absl::StatusOr<solver::UserModel> VerifyOptimum(const FinalCheck& check,
                                                solver::PieceInspector& inspector,
                                                std::span<const Variable> model, Weight cost,
                                                Json& report) {
  const Variable count = check.folder.summary().variable_count;
  const std::string answer = AnswerPath(check.folder);
  XNF_RETURN_IF_ERROR(WriteAnswer(answer, Verdict::kSatisfiable, count, model, cost));
  XNF_RETURN_IF_ERROR(Judges(check, report).MergeAndCheck(inspector, {"--model", answer}));
  return solver::ModelForUser(check.folder.path(), count, model);
}

}  // namespace xnfkit::cluster
