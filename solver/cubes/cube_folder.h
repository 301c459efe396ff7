// A formula split into cubes, as a folder that any number of machines work on. Every file in it
// appears by an atomic rename.
//
//   formula.xnf       a copy of the formula, or the clauses of a system (see stored_system.h)
//   manifest.xnf      clause I is the negation of cube I
//   extended          if it is there, pieces may have extended steps, as they may for bounds
//   pieces/I.piece    what became of cube I: a trace that ends in that clause, or a solver's output
//   records/I.record  the checker's word that cube I is refuted
//   model-found       the number of a cube whose piece is a model, for a driver to watch
//   models/C.model    for WCNF, a model of cost C; its pieces then only rule out cheaper ones
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/descriptor.h"
#include "common/status.h"
#include "formats/formula.h"
#include "solver/core/cube_tree.h"
#include "solver/cubes/cube_list.h"
#include "solver/driver/extension.h"
#include "solver/encoder/load.h"

namespace xnfkit::solver {

inline constexpr char kExtendedFile[] = "extended";
inline constexpr char kModelFolder[] = "models";

absl::Status MakeFolder(const std::string& path);

class CubeFolder {
 public:
  // Also makes sure that the cubes cover everything.
  static absl::StatusOr<CubeFolder> Open(const std::string& path);
  static bool Exists(const std::string& path);
  // With the empty cube alone, and no manifest until SaveManifest. `path` must be new or empty.
  static absl::StatusOr<CubeFolder> Create(const std::string& path, LoadedProblem problem,
                                           bool is_extended);

  const std::string& path() const { return path_; }
  std::string FormulaPath() const { return path_ + "/formula.xnf"; }
  std::string ManifestPath() const { return path_ + "/manifest.xnf"; }
  std::string PieceFolder() const { return results_path_ + "/pieces"; }
  std::string PiecePath(CubeNumber number) const;
  std::string RecordFolder() const { return results_path_ + "/records"; }
  std::string RecordPath(CubeNumber number) const;
  std::string ModelMarkPath() const { return results_path_ + "/model-found"; }
  std::string ModelFolder() const { return results_path_ + "/" + kModelFolder; }
  // Where other jobs' models are, even if results are diverted.
  std::string SharedModelFolder() const { return path_ + "/" + kModelFolder; }
  absl::Status MakePieceFolder() const { return MakeFolder(PieceFolder()); }
  // Puts pieces, records, models and the mark into another folder.
  void DivertResults(std::string path) { results_path_ = std::move(path); }

  const FormulaSummary& summary() const { return summary_; }
  const std::shared_ptr<const ClauseList>& clauses() const { return clauses_; }
  const std::vector<Bound>& bounds() const { return bounds_; }
  const std::optional<Objective>& objective() const { return objective_; }
  // Whether solvers may take extended steps. Their fresh variables come after the shared ones.
  bool is_extended() const { return is_extended_; }
  Variable last_shared_variable() const { return std::max<Variable>(summary_.variable_count, 1); }
  // Leaves the mark, so that every later command on the folder allows them too.
  absl::Status MakeExtended();
  // For one solver, whose fresh variables are its own.
  absl::StatusOr<Extension> NewExtension() const;
  size_t cube_count() const { return cubes_.size(); }
  const Cube& cube(CubeNumber number) const { return cubes_[number - 1]; }
  absl::Status CheckNumber(CubeNumber number) const;
  // Of the formula followed by the cube's negation. The cube's trace carries it.
  FormulaFingerprint FingerprintOf(CubeNumber number) const;

  // The cube gains `lineral`, and a new last cube its negation. Returns the new number.
  CubeNumber Split(CubeNumber number, const Lineral& lineral);
  absl::Status SaveManifest() const;

  // Puts next to each other the cubes that have most in common.
  void SortByBranches(std::vector<CubeNumber>& numbers) const;
  // Grows the case distinction in an unsplit `tree`, and returns the leaf of each cube in order.
  absl::StatusOr<std::vector<CubeTree::Node>> Plant(CubeTree& tree) const;

 private:
  CubeFolder(std::string path, Formula formula);

  std::string path_;
  std::string results_path_;
  FormulaSummary summary_;
  std::shared_ptr<const ClauseList> clauses_;
  std::vector<Bound> bounds_;
  std::optional<Objective> objective_;
  bool is_extended_;
  std::vector<Cube> cubes_;
};

// Keeps other processes from changing the manifest while it lives.
class ManifestLock {
 public:
  static absl::StatusOr<std::unique_ptr<ManifestLock>> Take(const std::string& folder);
  explicit ManifestLock(Descriptor file) : file_(std::move(file)) {}

 private:
  Descriptor file_;
};

}  // namespace xnfkit::solver
