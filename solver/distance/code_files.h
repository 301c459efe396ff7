// The user's files, copied once, so that this program and every checker read the same bytes even if
// a file is a pipe or changes during a long run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/json.h"
#include "common/snapshot.h"
#include "formats/codes/code_reader.h"

namespace xnfkit::distance {

// A code as a checker is given it.
struct CodeCopy {
  // One file; or HX and HZ; or H and L.
  std::vector<Snapshot> files = {};
  bool has_observables = false;
  bool symplectic = false;

  std::vector<std::string> Words() const;
  std::vector<int> Descriptors() const;
};

class CodeFiles {
 public:
  static absl::StatusOr<CodeFiles> Read(const CodeArguments& arguments);

  const Code& code() const { return code_; }
  const CodeCopy& copy() const { return copy_; }
  // For messages: the first file.
  const std::string& name() const { return names_.front(); }
  // Puts the user's names in the place of those of `copy`, which is the one above or made from it.
  std::string WithUsersNames(std::string_view message, const CodeCopy& copy) const;

  bool AreMatrixMarket() const;
  bool AreStoredPlainly() const;
  absl::StatusOr<CodeCopy> Decompressed() const;
  absl::StatusOr<CodeCopy> AsMatrixMarket() const;

  // The name, SHA-256 and format of each.
  Json ToJson() const;

 private:
  Code code_;
  CodeCopy copy_;
  std::vector<std::string> names_;
};

}  // namespace xnfkit::distance
