// A job's results as one file, since GNU Parallel makes two connections for each that it fetches.
// It exists only on the way: after a first line, each result is a line "KIND CUBE SIZE" and its
// bytes.
#pragma once

#include <span>
#include <string>

#include "solver/cubes/cube_folder.h"

namespace xnfkit::solver {

// Moves the results for these cubes, and the mark of a model or the best model of WCNF, from
// `folder` into the file `path`.
absl::Status PackResults(const CubeFolder& folder, std::span<const CubeNumber> numbers,
                         const std::string& path);
absl::Status UnpackResults(const std::string& path, const CubeFolder& folder);

}  // namespace xnfkit::solver
