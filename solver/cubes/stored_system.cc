#include "solver/cubes/stored_system.h"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "common/text.h"
#include "formats/model.h"
#include "formats/proof_reader.h"
#include "formats/proof_writer.h"
#include "formats/system_writer.h"

namespace xnfkit::solver {

absl::Status StoreSystem(const std::string& folder, const LoadedProblem& problem) {
  if (problem.source == nullptr) return absl::OkStatus();
  XNF_ASSIGN_OR_RETURN(const auto system,
                       Output::Open(Concat(folder, "/", kSystemFile), {.atomic = true}));
  WriteSystem(*system, problem.source->system);
  XNF_RETURN_IF_ERROR(system->Close());
  XNF_ASSIGN_OR_RETURN(const auto trace, Output::Open(Concat(folder, "/", kEncodingFile),
                                                      {.compress = true, .atomic = true}));
  MakeProofWriter(*trace, ProofFormat::kTrace, problem.formula.summary.fingerprint,
                  problem.encoding());
  return trace->Close();
}

bool HasStoredSystem(const std::string& folder) {
  std::error_code error;
  return std::filesystem::exists(Concat(folder, "/", kSystemFile), error);
}

absl::StatusOr<std::optional<PolynomialSystem>> ReadStoredSystem(const std::string& folder) {
  if (!HasStoredSystem(folder)) return std::nullopt;
  const std::string path = Concat(folder, "/", kSystemFile);
  XNF_ASSIGN_OR_RETURN(Problem problem, ReadProblemFile(path));
  if (auto* system = std::get_if<PolynomialSystem>(&problem)) return std::move(*system);
  return MalformedError(path, "not a polynomial system");
}

absl::StatusOr<std::optional<SystemEncoding>> ReadStoredEncoding(const std::string& folder) {
  if (!HasStoredSystem(folder)) return std::nullopt;
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(Concat(folder, "/", kEncodingFile)));
  XNF_ASSIGN_OR_RETURN(const auto reader, OpenProof(*input, {.format = ProofFormat::kTrace}));
  std::optional<SystemEncoding> encoding = reader->TakeEncoding();
  if (!encoding) return MalformedError(input->name(), "this trace has no encoding");
  return encoding;
}

absl::Status UserModel::Print() const {
  XNF_RETURN_IF_ERROR(PrintModel(variable_count, true_variables));
  return names ? PrintModelByName(*names, true_variables) : absl::OkStatus();
}

absl::StatusOr<UserModel> ModelForUser(const std::string& folder, Variable variable_count,
                                       std::span<const Variable> model) {
  XNF_ASSIGN_OR_RETURN(const std::optional<PolynomialSystem> system, ReadStoredSystem(folder));
  if (!system) return UserModel{variable_count, {model.begin(), model.end()}, std::nullopt};
  XNF_RETURN_IF_ERROR(TestModel(*system, model));
  const auto products = std::ranges::upper_bound(model, system->variable_count());
  return UserModel{system->variable_count(), {model.begin(), products}, system->names};
}

}  // namespace xnfkit::solver
