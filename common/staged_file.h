// The new content of a regular file, kept under another name until it is complete. Until then, and
// if it never is, an older file stays as it was.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "common/descriptor.h"
#include "common/status.h"
#include "common/temporary.h"

namespace xnfkit {

// The absolute path after all symbolic links, even of a file that does not exist yet.
std::string ResolveLinks(const std::string& path);

class StagedFile {
 public:
  static absl::StatusOr<std::unique_ptr<StagedFile>> Create(const std::string& path);
  // Discards what was not published.
  ~StagedFile();

  // For writing the content. To be closed before Publish.
  Descriptor TakeDescriptor() { return std::move(descriptor_); }
  absl::Status Publish();

 private:
  explicit StagedFile(const std::string& path) : path_(path), target_(ResolveLinks(path)) {}

  absl::Status CreateIn(const std::string& folder);
  absl::Status CopyIntoTarget() const;

  // As the user gave it, for messages.
  std::string path_;
  std::string target_;
  std::string staging_path_;
  Descriptor descriptor_;
  // Holds the content if the target's own folder takes no new file.
  std::unique_ptr<TemporaryFolder> elsewhere_;
};

}  // namespace xnfkit
