// What a user has given to a solver. Each Add throws, and then changes nothing, or adds all.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/api/names.h"
#include "solver/api/variables.h"
#include "solver/encoder/load.h"

namespace xnfkit::api {

struct AddedSystem {
  std::shared_ptr<const solver::EncodedSystem> source;
  Names::Placement placement;
};

struct Problem {
  void AddClause(const Solver::Linerals& linerals);
  void AddClauses(std::span<const int32_t> literals);
  void AddAtMost(const Solver::Linerals& linerals, size_t bound);
  // Returns its number of variables.
  Variable AddFile(const std::string& path, const std::string& spelling,
                   const solver::Options& options);
  Variable AddPolynomials(const std::string& text, const std::string& spelling,
                          const solver::Options& options);
  // Converts them, and counts their variables as the user's.
  std::vector<Lineral> Admit(const Solver::Linerals& linerals);
  // Throws unless the polynomials vanish.
  void TestSystems(std::span<const Variable> true_variables) const;

  // Takes each clause. If it throws, it does so at the first.
  std::function<void(ClauseView)> store;
  Variables variables = {};
  std::vector<std::string> input_paths = {};
  std::vector<AddedSystem> systems = {};
  Names names = {};
  // Of all files together, unsorted.
  std::optional<std::vector<Variable>> projection = {};

 private:
  void Check(ClauseView clause) const;
  void Store(ClauseView clause);
  Variable Add(const solver::LoadedProblem& loaded);
  void AddSystem(const solver::LoadedProblem& loaded);
};

}  // namespace xnfkit::api
