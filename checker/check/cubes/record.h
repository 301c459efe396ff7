// The file that says that a cube of a formula was refuted, and who checked that.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/status.h"
#include "formats/formula.h"

namespace xnfkit::check {

// SHA-256 in hexadecimal, of the clause lines and k lines as --print-formula writes them. The
// formula must have no objective.
std::string HashOf(ClauseView clause);
std::string HashOf(const Formula& formula);

struct CubeRecord {
  std::string formula_hash;
  // Of the clause that negates the cube.
  std::string cube_hash;
  // Its name and version.
  std::string checker;
};

// Cubes are numbered from 1.
std::string RecordPath(const std::string& folder, uint64_t cube);
// The file appears whole or not at all.
absl::Status WriteRecord(const std::string& path, const CubeRecord& record);
// Absent unless the file holds exactly what WriteRecord writes.
std::optional<CubeRecord> ReadRecord(const std::string& path);

}  // namespace xnfkit::check
