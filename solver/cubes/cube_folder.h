// A formula split into cubes, as a folder that any number of machines work on. Every file in it
// appears by an atomic rename.
//
//   formula.xnf       a copy of the formula
//   manifest.xnf      clause I is the negation of cube I
//   pieces/I.piece    what became of cube I: a trace that ends in that clause, or a solver's output
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "common/descriptor.h"
#include "common/status.h"
#include "formats/formula.h"
#include "solver/core/cube_tree.h"

namespace xnfkit::solver {

// From 1.
using CubeNumber = size_t;

class CubeFolder {
 public:
  // Also makes sure that the cubes cover everything.
  static absl::StatusOr<CubeFolder> Open(const std::string& path);
  static bool Exists(const std::string& path);
  // With the empty cube alone, and no manifest until SaveManifest. `path` must be new or empty.
  static absl::StatusOr<CubeFolder> Create(const std::string& path, Formula formula);

  const std::string& path() const { return path_; }
  std::string FormulaPath() const { return path_ + "/formula.xnf"; }
  std::string ManifestPath() const { return path_ + "/manifest.xnf"; }
  std::string PiecePath(CubeNumber number) const;
  absl::Status MakePieceFolder() const;

  const FormulaSummary& summary() const { return summary_; }
  const std::shared_ptr<const ClauseList>& clauses() const { return clauses_; }
  size_t cube_count() const { return cubes_.size(); }
  const Cube& cube(CubeNumber number) const { return cubes_[number - 1]; }
  absl::Status CheckNumber(CubeNumber number) const;
  // Of the formula followed by the cube's negation. The cube's trace carries it.
  FormulaFingerprint FingerprintOf(CubeNumber number) const;

  // The cube gains `lineral`, and a new last cube its negation. Returns the new number.
  CubeNumber Split(CubeNumber number, const Lineral& lineral);
  absl::Status SaveManifest() const;

  // Grows the case distinction in an unsplit `tree`, and returns the leaf of each cube in order.
  absl::StatusOr<std::vector<CubeTree::Node>> Plant(CubeTree& tree) const;

 private:
  CubeFolder(std::string path, Formula formula);

  std::string path_;
  FormulaSummary summary_;
  std::shared_ptr<const ClauseList> clauses_;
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
