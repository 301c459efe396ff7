// A list of models through the installed interface, and the files that certify it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/api/controls.h"
#include "solver/api/problem.h"
#include "solver/api/proof_files.h"
#include "solver/listing/lister.h"
#include "xnfkit/solver.h"

namespace xnfkit {

class Solver::Listing::Impl {
 public:
  Impl(api::Problem problem, const solver::GivenClauses& clauses, const solver::Options& options,
       std::shared_ptr<api::Controls> controls, const ListOptions& request);

  Result Next();
  bool Value(const Lineral& lineral);
  const std::vector<int32_t>& projection() const { return projection_; }

 private:
  std::vector<Variable> ChooseProjection(const ListOptions& request);
  ProofWriter* OpenFiles(const ListOptions& request, const api::FileProblem& file);
  void WriteModel();
  void CloseFiles();

  // A copy, to which nothing is added.
  api::Problem problem_;
  const std::shared_ptr<api::Controls> controls_;
  std::vector<int32_t> projection_;
  std::optional<api::ProofFiles> files_;
  std::unique_ptr<Output> list_;
  std::optional<solver::Lister> lister_;
  Result result_ = Result::kUnknown;
  bool has_found_any_ = false;
};

}  // namespace xnfkit
