// The models in a folder of cubes: writing and testing them, and sharing the best under WCNF.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "formats/model.h"
#include "solver/cubes/cube_folder.h"

namespace xnfkit::solver {

// Here a model is its true variables, sorted.
absl::Status SaveSolverOutput(const std::string& path, Verdict verdict,
                              std::span<const Variable> model);
// Nothing unless the output has a whole model.
std::optional<std::vector<Variable>> ModelIn(const SolverOutput& output);
// Why it is no model of the folder's formula, if it is none.
std::optional<std::string> FaultOf(const CubeFolder& folder, std::span<const Variable> model);

// The best model that this process knows, which only ever improves. Each cost has a file of its
// own, so jobs need no lock and never replace a better model.
class BestModel {
 public:
  explicit BestModel(const CubeFolder& folder) : folder_(folder) {}

  // Takes the folder's best, if that is better. Warns of bad files, and passes over them.
  void Refresh();
  // Takes a solver's model, if that is better.
  void Offer(Weight cost, std::span<const Variable> model);
  // Puts into the folder what was offered.
  absl::Status Store();

  const std::optional<Weight>& cost() const { return cost_; }
  bool CostsAtMost(Weight most) const { return cost_ && *cost_ <= most; }
  const std::vector<Variable>& model() const { return model_; }
  // Its file, once it is stored.
  const std::string& path() const { return path_; }

 private:
  const CubeFolder& folder_;
  std::optional<Weight> cost_;
  std::vector<Variable> model_;
  std::string path_;
  std::set<std::string> warned_of_;
};

// The costs that name the models in the folder `path`.
std::set<Weight> ListModels(const std::string& path);
std::string ModelPath(const std::string& folder, Weight cost);

}  // namespace xnfkit::solver
