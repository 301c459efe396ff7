// The last step: having a checker confirm, against the user's own file, what the cubes came to.
#pragma once

#include <span>
#include <string>

#include "common/json.h"
#include "solver/cubes/pieces.h"
#include "solver/cubes/records.h"
#include "solver/cubes/stored_system.h"

namespace xnfkit::cluster {

struct FinalCheck {
  const solver::CubeFolder& folder;
  // A file that can be read again, and the user's --spelling.
  std::string formula;
  std::string spelling;
  solver::Checking checking;
  bool verified;
};

// All leave FOLDER/answer.txt. A merged trace that xnf-verify has accepted also leaves
// FOLDER/proof.lrup.
absl::Status VerifyRefutation(const FinalCheck& check, solver::PieceInspector& inspector,
                              Json& report);
absl::StatusOr<solver::UserModel> VerifyModel(const FinalCheck& check,
                                              std::span<const Variable> model, Json& report);
absl::StatusOr<solver::UserModel> VerifyOptimum(const FinalCheck& check,
                                                solver::PieceInspector& inspector,
                                                std::span<const Variable> model, Weight cost,
                                                Json& report);

}  // namespace xnfkit::cluster
