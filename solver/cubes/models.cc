#include "solver/cubes/models.h"

#include <algorithm>
#include <filesystem>
#include <system_error>
#include <utility>

#include "absl/strings/numbers.h"
#include "common/log.h"
#include "common/output.h"
#include "common/text.h"
#include "solver/driver/evaluation.h"

namespace xnfkit::solver {
namespace {

struct SortedModel {
  bool Value(Variable variable) const { return std::ranges::binary_search(ones, variable); }

  std::span<const Variable> ones;
};

absl::StatusOr<std::vector<Variable>> ReadModelOfCost(const CubeFolder& folder,
                                                      const std::string& path, Weight cost) {
  XNF_ASSIGN_OR_RETURN(const auto input, Input::Open(path));
  XNF_ASSIGN_OR_RETURN(const SolverOutput output, ReadSolverOutput(*input));
  std::optional<std::vector<Variable>> model = ModelIn(output);
  if (!model) return MalformedError(path, "not a whole model");
  if (const auto fault = FaultOf(folder, *model)) return MalformedError(path, *fault);
  const Weight real_cost = CostUnder(*folder.objective(), SortedModel{*model});
  if (real_cost != cost) return MalformedError(path, Concat("a model that costs ", real_cost));
  return *std::move(model);
}

}  // namespace

absl::Status SaveSolverOutput(const std::string& path, Verdict verdict,
                              std::span<const Variable> model) {
  XNF_RETURN_IF_ERROR(MakeFolder(std::filesystem::path(path).parent_path()));
  XNF_ASSIGN_OR_RETURN(const auto output, Output::Open(path, {.atomic = true}));
  const auto write_line = [&output](std::string_view line) { output->Write(Concat(line, "\n")); };
  write_line(VerdictLine(verdict));
  // Variables that are not listed are false, so huge numbers cost nothing.
  if (verdict == Verdict::kSatisfiable) {
    for (Variable variable : model) write_line(Concat("v ", variable));
    write_line("v 0");
  }
  return output->Close();
}

std::optional<std::vector<Variable>> ModelIn(const SolverOutput& output) {
  if (output.verdict != Verdict::kSatisfiable || !output.terminated) return std::nullopt;
  std::vector<Variable> model;
  for (int32_t literal : output.literals) {
    if (literal > 0) model.push_back(static_cast<Variable>(literal));
  }
  std::ranges::sort(model);
  model.erase(std::unique(model.begin(), model.end()), model.end());
  return model;
}

std::optional<std::string> FaultOf(const CubeFolder& folder, std::span<const Variable> model) {
  const ClauseList& clauses = *folder.clauses();
  for (size_t index = 0; index < clauses.size(); ++index) {
    if (Satisfies(SortedModel{model}, clauses[index])) continue;
    return Concat("a model that falsifies clause ", index + 1);
  }
  for (size_t index = 0; index < folder.bounds().size(); ++index) {
    if (Satisfies(SortedModel{model}, folder.bounds()[index])) continue;
    return Concat("a model that violates bound ", index + 1);
  }
  return std::nullopt;
}

void BestModel::Refresh() {
  if (!folder_.objective()) return;
  const std::string shared = folder_.SharedModelFolder();
  for (const std::string& place : std::set{shared, folder_.ModelFolder()}) {
    for (const Weight cost : ListModels(place)) {
      if (CostsAtMost(cost)) break;
      const std::string path = ModelPath(place, cost);
      const absl::StatusOr<std::vector<Variable>> model = ReadModelOfCost(folder_, path, cost);
      if (model.ok()) {
        Offer(cost, *model);
        path_ = path;
      } else if (!IsStopped(model.status()) && warned_of_.insert(path).second) {
        LogWarning(MessageOf(model.status()));
      }
    }
  }
}

void BestModel::Offer(Weight cost, std::span<const Variable> model) {
  if (CostsAtMost(cost)) return;
  cost_ = cost;
  model_.assign(model.begin(), model.end());
  path_.clear();
}

absl::Status BestModel::Store() {
  if (!cost_ || !path_.empty()) return absl::OkStatus();
  const std::string path = ModelPath(folder_.ModelFolder(), *cost_);
  XNF_RETURN_IF_ERROR(SaveSolverOutput(path, Verdict::kSatisfiable, model_));
  LogInfo("found a model of cost {}", *cost_);
  path_ = path;
  return absl::OkStatus();
}

std::set<Weight> ListModels(const std::string& path) {
  std::set<Weight> costs;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    Weight cost = 0;
    const std::filesystem::path& file = entry.path();
    if (file.extension() == ".model" && absl::SimpleAtoi(file.stem().string(), &cost)) {
      costs.insert(cost);
    }
  }
  return costs;
}

std::string ModelPath(const std::string& folder, Weight cost) {
  return Concat(folder, "/", cost, ".model");
}

}  // namespace xnfkit::solver
