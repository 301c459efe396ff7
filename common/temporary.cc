#include "common/temporary.h"

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "common/text.h"

namespace xnfkit {

absl::StatusOr<std::unique_ptr<TemporaryFolder>> TemporaryFolder::Create() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string path = parent + "/xnfkit-XXXXXX";
  if (mkdtemp(path.data()) == nullptr) return IoError(parent, "create a temporary folder", errno);
  return std::unique_ptr<TemporaryFolder>(new TemporaryFolder(std::move(path)));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::PathOf(std::string_view name) const {
  return Concat(path_, "/", name);
}

}  // namespace xnfkit
