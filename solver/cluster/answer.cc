#include "solver/cluster/answer.h"

#include <filesystem>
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

std::string AnswerPath(const solver::CubeFolder& folder) { return folder.path() + "/answer.txt"; }

absl::Status WriteAnswer(const std::string& path, Verdict verdict, Variable variable_count,
                         std::span<const Variable> model) {
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  const auto write_line = [&output](std::string_view line) { output->Write(Concat(line, "\n")); };
  write_line(VerdictLine(verdict));
  if (verdict == Verdict::kSatisfiable) WriteModel(variable_count, model, write_line);
  return output->Close();
}

// Returns the processor time that the checker took.
absl::StatusOr<double> RunChecker(const std::vector<std::string>& command) {
  XNF_ASSIGN_OR_RETURN(const ProcessResult result,
                       RunProcess({.arguments = command, .inherited_descriptors = {}}));
  if (StopRequested()) return StoppedError();
  if (result.exit_code == 0) return result.cpu_seconds;
  const std::string name = std::filesystem::path(command.front()).filename();
  return MalformedError("xnf-cluster",
                        Concat(name, " did not agree: ", solver::ComplaintOf(result)));
}

absl::Status RunFinalChecker(const FinalCheck& check, std::vector<std::string> command,
                             Json& report) {
  if (check.spelling != "auto") command.insert(command.end(), {"--spelling", check.spelling});
  XNF_ASSIGN_OR_RETURN(const double seconds, RunChecker(command));
  report.Set("check_cpu_seconds", seconds);
  return absl::OkStatus();
}

// xnf-verify reads neither compressed files nor polynomials, so it gets the folder's clauses.
absl::Status VerifyModelOfClauses(const solver::CubeFolder& folder,
                                  std::span<const Variable> model) {
  XNF_ASSIGN_OR_RETURN(const std::string verifier, FindTool("xnf-verify"));
  XNF_ASSIGN_OR_RETURN(const auto scratch, TemporaryFolder::Create());
  const std::string values = scratch->PathOf("model");
  XNF_RETURN_IF_ERROR(
      WriteAnswer(values, Verdict::kSatisfiable, folder.summary().variable_count, model));
  XNF_RETURN_IF_ERROR(
      RunChecker({verifier, "-q", folder.FormulaPath(), "--model", values}).status());
  LogInfo("xnf-verify verified the model against {}", Printable(folder.FormulaPath()));
  return absl::OkStatus();
}

}  // namespace

absl::Status VerifyRefutation(const FinalCheck& check, solver::PieceInspector& inspector,
                              Json& report) {
  const solver::CubeFolder& folder = check.folder;
  std::string evidence = folder.RecordFolder();
  std::vector<std::string> command;
  if (check.checking == solver::Checking::kMerged) {
    evidence = folder.path() + "/proof.trace";
    const double start = CpuSeconds();
    XNF_ASSIGN_OR_RETURN(const solver::MergedProof proof,
                         WriteMergedProof(folder, inspector, evidence));
    report.Set("proof_bytes", proof.bytes).Set("merge_cpu_seconds", CpuSeconds() - start);
    XNF_ASSIGN_OR_RETURN(const std::string checker, FindTool("xnf-check"));
    command = {checker, "-q", check.formula, evidence};
  } else {
    XNF_ASSIGN_OR_RETURN(command, RecordCheckCommand(folder, check.formula, check.checking));
    if (solver::HasStoredSystem(folder.path())) {
      command.insert(command.end(),
                     {"--encoding", Concat(folder.path(), "/", solver::kEncodingFile)});
    }
  }
  XNF_RETURN_IF_ERROR(RunFinalChecker(check, command, report));
  LogInfo("{} verified {}",
          check.checking == solver::Checking::kVerified ? "xnf-verify" : "xnf-check",
          Printable(evidence));
  return WriteAnswer(AnswerPath(folder), Verdict::kUnsatisfiable, 0, {});
}

absl::StatusOr<solver::UserModel> VerifyModel(const FinalCheck& check,
                                              std::span<const Variable> model, Json& report) {
  const solver::CubeFolder& folder = check.folder;
  XNF_ASSIGN_OR_RETURN(solver::UserModel shown,
                       solver::ModelForUser(folder.path(), folder.summary().variable_count, model));
  const std::string answer = AnswerPath(folder);
  XNF_RETURN_IF_ERROR(
      WriteAnswer(answer, Verdict::kSatisfiable, shown.variable_count, shown.true_variables));
  XNF_ASSIGN_OR_RETURN(const std::string checker, FindTool("xnf-check"));
  XNF_RETURN_IF_ERROR(
      RunFinalChecker(check, {checker, "-q", check.formula, "--model", answer}, report));
  LogInfo("xnf-check verified {}", Printable(answer));
  if (check.checking == solver::Checking::kVerified)
    XNF_RETURN_IF_ERROR(VerifyModelOfClauses(folder, model));
  return shown;
}

}  // namespace xnfkit::cluster
