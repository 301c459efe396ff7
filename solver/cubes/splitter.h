// Splits cubes where a short search would make its first decision.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "solver/core/options.h"
#include "solver/cubes/cube_folder.h"

namespace xnfkit::solver {

inline constexpr uint64_t kMaxParts = 1000000;
inline constexpr char kExtendedFolderHelp[] =
    "Allow extended steps in the folder's proofs from now on; bounds imply it";

// `spelling` is as in --spelling.
absl::StatusOr<LoadedProblem> LoadProblemToSplit(const std::string& path, std::string_view spelling,
                                                 const Options& options);

// Makes a folder of at most `parts` cubes at `path`, or opens the one that has this formula
// already.
absl::StatusOr<CubeFolder> SplitFormula(LoadedProblem problem, const std::string& path,
                                        size_t parts, const Options& options, bool is_extended);

// Turns each of the cubes `numbers` into at most `parts`, and saves the manifest, whose lock the
// caller holds. A cube that the short search refutes is not split further, and one that it
// satisfies ends the splitting and gets its piece. For WCNF the search minimises instead, and its
// best model is stored.
absl::Status SplitCubes(CubeFolder& folder, std::span<const CubeNumber> numbers, size_t parts,
                        const Options& options);

}  // namespace xnfkit::solver
