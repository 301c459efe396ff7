// What a user has given to a solver. Each Add throws, and then changes nothing, or adds all.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/api/cardinality.h"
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
  void AddBound(const Solver::Linerals& linerals, const Solver::Weights& weights, Relation relation,
                Weight limit, const std::optional<Solver::Lineral>& only_if);
  // Returns its number of variables.
  Variable AddFile(const std::string& path, const std::string& spelling,
                   const solver::Options& options);
  Variable AddPolynomials(const std::string& text, const std::string& spelling,
                          const solver::Options& options);
  // Converts them, and counts their variables as the user's.
  std::vector<Lineral> Admit(const Solver::Linerals& linerals);
  // The soft clauses, and then one for each lineral. Counts their variables as the user's.
  Objective AdmitObjective(const Solver::Linerals& linerals, const Solver::Weights& weights);
  // Takes out the bounds, and returns clauses in their place. Not if the problem `is_extended`.
  ClauseList EncodeBounds();
  // Throws unless the polynomials vanish.
  void TestSystems(std::span<const Variable> true_variables) const;

  // Takes each clause. If it throws, it does so at the first.
  std::function<void(ClauseView)> store;
  // Comes before any other constraint is added, and likewise.
  std::function<void()> announce;
  std::vector<Bound> bounds = {};
  // Of the WCNF files.
  std::optional<Objective> soft_clauses = {};
  // The user has asked for extended proofs, or for something that needs them.
  bool is_extended = false;
  Variables variables = {};
  std::vector<std::string> input_paths = {};
  std::vector<AddedSystem> systems = {};
  Names names = {};
  // Of all files together, unsorted.
  std::optional<std::vector<Variable>> projection = {};

 private:
  void Check(ClauseView clause) const;
  void Note(ClauseView clause);
  void Store(ClauseView clause);
  void CheckWeights(const Formula& formula) const;
  void AddWeights(const Formula& formula);
  Variable Add(const solver::LoadedProblem& loaded);
  void AddSystem(const solver::LoadedProblem& loaded);
};

}  // namespace xnfkit::api
